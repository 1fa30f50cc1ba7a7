"""Importing an optional dependency."""

from importlib import import_module
from typing import Any


def require(package: str, purpose: str) -> Any:
    """The package, or an error that says how to install it."""
    try:
        return import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from None
