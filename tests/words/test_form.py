"""Verses and lines, found with no text."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from signals import sung

import jondo
import jondo._core as _core
from jondo._synth import cante, demo
from training import corpus

RATE = 16000


@pytest.fixture(scope="module")
def song():
    return demo()


@pytest.fixture(scope="module")
def result(song):
    return jondo.transcribe(song.samples, song.sample_rate)


def test_the_demo_has_two_verses_of_several_lines(song, result):
    onsets = song.notes[:, 0]
    wanted = onsets[0], onsets[np.diff(onsets).argmax() + 1]
    assert [verse.start for verse in result.verses] == pytest.approx(wanted, abs=0.2)
    for number in (1, 2):
        assert 2 <= len({note.line for note in result.notes if note.verse == number}) <= 6
    assert None not in {note.line for note in result.notes}
    assert {(it.tonic, it.mode) for it in result.verses} == {(result.tonic, "phrygian")}
    assert result.words == []


@pytest.mark.parametrize("layer", ["verses", "lines"])
def test_the_plugin_gives_the_same(song, result, layer):
    events = jondo.collect(song.samples.T, song.sample_rate, "jondo:pitch", layer)["list"]
    spans = getattr(result, layer)
    assert [float(it["timestamp"]) for it in events] == pytest.approx([it.start for it in spans])
    assert events[0]["label"] == {"verses": "1", "lines": "1.1"}[layer]
    assert events[-1]["label"].startswith("2")


def test_each_piece_on_a_tape_has_its_own_key_and_tuning(song, result):
    first = song.samples[: 20 * song.sample_rate].mean(axis=1)
    semitones = 3.4
    faster = np.interp(np.arange(0, len(first), 2 ** (semitones / 12)), range(len(first)), first)
    tape = np.concatenate([first, np.zeros(15 * song.sample_rate), faster])
    a, b = jondo.transcribe(tape, song.sample_rate).verses
    apart = b.tonic - a.tonic + 12 * np.log2(b.tuning_hz / a.tuning_hz)
    assert apart % 12 == pytest.approx(semitones, abs=0.15)
    assert a.mode == b.mode == "phrygian"


def test_a_chosen_key_and_tuning_hold_for_every_verse(song):
    chosen = jondo.transcribe(song.samples, song.sample_rate, tonic="D", mode="minor", tuning=430)
    assert [(it.tonic, it.mode, it.tuning_hz) for it in chosen.verses] == [(2, "minor", 430)] * 2


def test_a_short_cry_by_itself_is_in_no_verse():
    voice = cante(3, 20, RATE, guitar=False).samples.mean(axis=1)
    cry = voice[round(0.4 * RATE) : round(1.2 * RATE)]
    result = jondo.transcribe(np.concatenate([cry, np.zeros(4 * RATE), voice]), RATE)
    assert result.verses[0].start > 4.8
    assert {(note.verse, note.line) for note in result.notes if note.onset < 4} == {(None, None)}


@pytest.mark.parametrize("rest_s", [0.6, 4])
def test_a_few_short_lines_on_one_vowel_are_not_taken_for_an_ay(rest_s):
    tunes = [(57, 60, 62), (64, 61, 59), (62, 65, 64), (60, 58, 57)]
    lines = [sung([(midi, 0.5) for midi in tune], RATE, vibrato=0.2) for tune in tunes]
    take = np.concatenate([*lines[:2], np.zeros(round(rest_s * RATE)), *lines[2:]])
    notes = jondo.transcribe(take, RATE).notes
    assert len(notes) == 12 and all(note.verse and note.line for note in notes)


def test_an_ay_before_a_real_verse_is_in_no_line(data):
    ay = sung([(57, 1), (59, 0.5), (58, 0.5), (57, 1)], RATE, vibrato=0.2)
    paths = [it for it in corpus.historic_paths(data, "test") if "tomás_pavón-1947" in it.name][:3]
    for verse in map(corpus.read, paths):
        tape = np.concatenate([ay * verse.std() / ay.std(), np.zeros(2 * RATE), verse])
        result = jondo.transcribe(tape, RATE)
        assert result.notes[0].onset < 1 and result.lines[0].start > 5


_NOTES = st.tuples(
    st.floats(0, 200), st.floats(0, 30), st.integers(0, 127), st.floats(1, 2e4), st.floats(-200, 9)
)


@given(st.lists(_NOTES, max_size=60), st.integers(0, 3000))
def test_any_notes_get_lines_inside_verses(notes, frames):
    pitch = np.full(frames, 220, np.float32)
    verses = _core.find_verses(notes, pitch)
    lines = _core.find_lines(notes, pitch, verses)
    assert bool(verses) == bool(notes)
    for spans in (verses, lines):
        times = [time for start, end, _ in spans for time in (start, end)]
        assert times == sorted(times)
    for start, end, _ in lines:
        assert any(first <= start and end <= last + 2e-6 for first, last, _ in verses)


def test_real_verses_stay_whole_and_are_told_apart(data):
    paths = [it for it in corpus.historic_paths(data, "test") if "tomás_pavón-1947" in it.name][:5]
    verses = [np.pad(corpus.read(path), (0, 4 * RATE)) for path in paths]
    alone = [jondo.transcribe(verse, RATE) for verse in verses]
    assert [len(result.verses) for result in alone] == [1] * 5
    assert all(4 <= len(result.lines) <= 10 for result in alone)
    offsets = np.cumsum([0, *map(len, verses[:-1])]) / RATE
    wanted = offsets + [result.verses[0].start for result in alone]
    found = jondo.transcribe(np.concatenate(verses), RATE).verses
    assert [verse.start for verse in found] == pytest.approx(wanted, abs=1.5)
