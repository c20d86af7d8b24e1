import pytest
import soundfile
from formats.examples import RATE, make_result, make_samples


@pytest.fixture
def result(tmp_path):
    """A known result, whose recording is `solea.wav` in the test's folder."""
    soundfile.write(tmp_path / "solea.wav", make_samples(), RATE)
    return make_result(source=tmp_path / "solea.wav")


@pytest.fixture
def saved(tmp_path):
    """Saves text or bytes, and gives the path."""

    def save(content, name="take.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save
