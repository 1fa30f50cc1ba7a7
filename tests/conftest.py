import io
import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from isokit.plugins.cli import main

os.environ["MPLBACKEND"] = "agg"
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of public graphs with known answers."""
    folder = os.environ.get("ISOKIT_CORPUS")
    if not folder:
        pytest.skip("ISOKIT_CORPUS is not set")
    return Path(folder)


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """Run a command in a scratch folder; returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, given=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
        return main(arguments), *capfd.readouterr()

    return run
