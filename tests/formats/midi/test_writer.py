from dataclasses import replace

import numpy as np
import pretty_midi
import pytest
from formats.examples import ROWS, make_result


def voice(path):
    (instrument,) = pretty_midi.PrettyMIDI(str(path)).instruments
    return instrument


def sounding_hz(instrument, time):
    """What a synthesiser that obeys the file plays at that time."""
    controls = [(change.number, change.value) for change in instrument.control_changes]
    assert controls[:2] == [(101, 0), (100, 0)]
    bend_range = dict(controls)[6]
    time += 1e-6
    (key,) = (note.pitch for note in instrument.notes if note.start <= time < note.end)
    bend = [bend.pitch for bend in instrument.pitch_bends if bend.time <= time][-1]
    return pretty_midi.note_number_to_hz(
        key + pretty_midi.pitch_bend_to_semitones(bend, bend_range)
    )


def test_notes_keep_their_times_and_a_repeated_note_stays_two(result, tmp_path):
    notes = voice(result.save(tmp_path / "x.mid")).notes
    np.testing.assert_allclose(
        [(n.start, n.duration, n.pitch) for n in notes], [r[:3] for r in ROWS]
    )


@pytest.mark.parametrize("tuning_hz", [380, 431.5, 440, 446, 500])
def test_the_file_plays_in_the_tuning_of_the_recording(result, tmp_path, tuning_hz):
    instrument = voice(replace(result, tuning_hz=tuning_hz).save(tmp_path / "x.mid"))
    assert sounding_hz(instrument, 0.3) == pytest.approx(tuning_hz / 2, rel=1e-4)
    assert len(instrument.pitch_bends) == 1


@pytest.mark.parametrize("gain_db", [0, -40])
def test_velocities_follow_loudness_whatever_the_level_of_the_recording(tmp_path, gain_db):
    result = make_result([(*row[:4], row[4] + gain_db) for row in ROWS])
    assert [n.velocity for n in voice(result.save(tmp_path / "x.mid")).notes] == [120, 85, 60, 120]


@pytest.mark.parametrize("scoop", [0, 10, 15])
def test_bends_play_the_sung_curve(result, tmp_path, scoop):
    result.pitch.hz[30:36] *= 2 ** (np.linspace(-scoop, 0, 6) / 12)
    instrument = voice(result.save(tmp_path / "x.mid", bends=True))
    sung = result.pitch.hz > 0
    played = [sounding_hz(instrument, time) for time in result.pitch.times[sung]]
    np.testing.assert_allclose(played, result.pitch.hz[sung], rtol=2e-4)  # a third of a cent


def test_a_note_that_starts_unvoiced_does_not_inherit_the_last_bend(result, tmp_path):
    result.pitch.hz[180:185] = 0
    instrument = voice(result.save(tmp_path / "x.mid", bends=True))
    assert sounding_hz(instrument, 1.8) == pytest.approx(result.notes[3].hz, rel=2e-4)
