from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

# Hypothesis also draws the constants that it finds in the modules imported so far. Its examples
# would then depend on which tests a worker has run before.
providers._get_local_constants = lambda: providers._local_constants
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_graphs():
    """Other people's graph files, which are kept beside the project and not in it."""
    folder = Path(__file__).parents[2] / "shared" / "graphs"
    if not folder.is_dir():
        pytest.skip("the public graph files are not in ../shared/graphs")
    return folder
