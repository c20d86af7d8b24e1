"""A note that a person moves keeps the `hz` of the curve, and must count as moved."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from signals import sung
from study.melodies import melody, phrase, result

import jondo
from jondo._study.melody import Melody

ROWS = melody(2)[phrase(1)]


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "a.wav"
    soundfile.write(path, sung(ROWS[:, :0:-1], 16000, vibrato=0.2), 16000)
    return jondo.transcribe(path)


def relabelled(draft, steps):
    rows = [(n.onset, n.duration, n.midi + steps.get(i, 0)) for i, n in enumerate(draft.notes)]
    return jondo.transcribe(draft.source, notes=rows)


@pytest.mark.parametrize("suffix", [".json", ".table.csv", ".svl"])
def test_a_moved_note_is_compared_and_searched_where_it_was_put(draft, suffix, tmp_path):
    path = relabelled(draft, {3: 1, 8: -12}).save(tmp_path / f"a{suffix}")
    differences = [d for p in jondo.compare(draft, path).phrases for d in p.differences]
    assert {d.b_note for d in differences} - {None} == {3, 8}
    assert jondo.distances([draft, path])[0, 1] > 0.05
    assert jondo.search(path, tmp_path)[0].distance < 0.05
    assert jondo.search(draft, tmp_path)[0].distance > 0.1


def test_an_edited_note_keeps_its_intonation_and_follows_a_drift():
    plain = result(melody(2))
    sharp = np.linspace(0, 0.9, len(plain.notes))
    notes = [replace(n, hz=n.hz * 2 ** (s / 12)) for n, s in zip(plain.notes, sharp, strict=True)]
    notes[20] = replace(notes[20], edited=True)
    notes[44] = replace(notes[44], edited=True)
    notes[46] = replace(notes[46], midi=notes[46].midi + 2, edited=True)
    moved = Melody.of(replace(plain, notes=notes)).pitches - melody(2)[:, 2] - sharp
    assert np.flatnonzero(abs(moved) > 1e-6).tolist() == [46]
    assert moved[46] == pytest.approx(2, abs=0.05)


def test_notes_out_of_order_get_a_message(draft):
    with pytest.raises(jondo.OptionError, match="out of order"):
        jondo.compare(replace(draft, notes=draft.notes[::-1]), draft)
