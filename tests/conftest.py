import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
