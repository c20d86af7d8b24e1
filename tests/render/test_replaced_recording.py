"""A recording is known by its content: under a new name it is found, and another is not played."""

import numpy as np
import pytest
import soundfile
from signals import sung

import jondo

RATE = 8000
SAMPLES = sung([(midi, 0.4) for midi in (57, 60, 62, 64, 62, 58, 57)], RATE)
PAGES = {
    "editor": lambda stored: jondo.load(stored),
    "compare": lambda stored: jondo.compare(stored, stored),
    "search": lambda stored: jondo.search(stored, stored.parent),
}


@pytest.fixture
def stored(tmp_path):
    soundfile.write(tmp_path / "a.wav", SAMPLES, RATE)
    return jondo.transcribe(tmp_path / "a.wav").save(tmp_path / "results/a.json")


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("samples", [SAMPLES[::-1], np.tile(SAMPLES, 2)], ids=["as long", "longer"])
def test_a_page_warns_and_holds_no_sound(stored, tmp_path, page, samples):
    def has_sound():
        return b'class="sound"' in PAGES[page](stored).save(tmp_path / "page.html").read_bytes()

    assert has_sound()
    soundfile.write(tmp_path / "a.wav", samples, RATE)
    with pytest.warns(jondo.JondoWarning, match=r"a\.wav: has changed since it was transcribed"):
        assert not has_sound()


def test_a_renamed_recording_is_found_among_others_of_its_size(stored, tmp_path):
    renamed = (tmp_path / "a.wav").rename(tmp_path / "c.wav")
    soundfile.write(tmp_path / "b.wav", SAMPLES[::-1], RATE)
    assert jondo.load(stored.rename(stored.with_name("c.json"))).source == renamed
