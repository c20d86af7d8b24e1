from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from web.browsing import chromium

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.name not in ("test_sanitised.py", "test_library.py"))


@pytest.fixture(scope="session")
def data():
    """The real recordings, which lie beside the checkout and not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the real recordings in ../shared/data, which may not be passed on")
    return folder


@pytest.fixture(scope="session")
def track_regions(data):
    """Rows of start and end, for the "guitar" and the "sung" passages of track.mp3."""
    rows = np.loadtxt(data / "flamenco" / "track.regions.csv", str, delimiter=",")
    return {kind: rows[rows[:, 2] == kind, :2].astype(float) for kind in ("guitar", "sung")}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched
