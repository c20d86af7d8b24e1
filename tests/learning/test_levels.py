"""What the decoder hears of a curve with no recording: dips in level must still mark notes."""

import numpy as np
import pytest

from jondo._learning.material import gather
from jondo._transcription.models import find_model

TIMES = np.arange(900) / 100
HZ = np.where((TIMES >= 0.5) & (TIMES < 8.5), 220.0, 0)
NOTES = np.array([(0.5 + 0.5 * n, 0.5, 57) for n in range(16)])  # one pitch, with no rests
CUTS = np.arange(100, 850, 50)  # frames
LEVEL_DB = -20 - 6 * np.exp(-0.5 * ((TIMES[:, None] - CUTS / 100) / 0.03) ** 2).sum(axis=1)
AMPLITUDE = 10 ** (LEVEL_DB / 20)


def heard_db(folder, header, columns, name="a.f0.csv"):
    """The level of each take, and the warnings."""
    np.savetxt(folder / name, np.column_stack(columns), "%.6g", ",", header=header, comments="")
    np.savetxt(folder / "a.notes.csv", NOTES, "%.2f", ",")
    said = []
    [piece] = gather([folder], find_model().weights, 0, lambda share: None, said.append)
    return [20 * np.log10(take.hearing.level + 1e-9) for take in piece.takes], "\n".join(said)


def depths(level_db, at):
    """How far the lowest point near each frame lies under the level 0.14 s on each side."""
    lowest = np.min([level_db[at + lag] for lag in range(-6, 3)], axis=0)
    return (level_db[at - 14] + level_db[at + 14]) / 2 - lowest


@pytest.mark.parametrize(
    ("header", "columns", "name"),
    [
        ("time,hz,level", (TIMES, HZ, AMPLITUDE), "a.f0.csv"),
        ("time,hz,level", (TIMES, HZ, LEVEL_DB), "a.f0.csv"),
        ("time,Intensity (dB),hz", (TIMES, LEVEL_DB + 90, HZ), "a.f0.csv"),
        ("time (ms),hz,energy", (1000 * TIMES[::2], HZ[::2], AMPLITUDE[::2] ** 2), "a.f0.csv"),
        ("", (TIMES, AMPLITUDE**2, HZ, HZ), "a.f0.Corrected"),
    ],
)
def test_every_voice_keeps_the_dips_of_given_levels(header, columns, name, tmp_path):
    takes, said = heard_db(tmp_path, header, columns, name)
    assert not said
    for level_db in takes:
        # The window of the level fills in a part of the 6 dB.
        assert 3.5 < np.median(depths(level_db, CUTS)) < 6
        assert depths(level_db, CUTS).min() > depths(level_db, CUTS + 25).max()


def test_without_levels_some_voices_dip_between_notes_and_none_within_them(tmp_path):
    takes, _ = heard_db(tmp_path, "", (TIMES, HZ))
    between = [np.median(depths(level_db, CUTS)) for level_db in takes]
    assert between[0] < 0.5  # the take that is scored must not give the notes away
    assert max(between) > 3
    assert max(depths(level_db, CUTS + 22).max() for level_db in takes) < 2


def test_blank_and_zero_levels_do_no_harm(tmp_path):
    level = np.where(HZ > 0, AMPLITUDE, 0)
    level[::7] = np.nan
    takes, _ = heard_db(tmp_path, "time,hz,rms", (TIMES, HZ, level))
    assert np.isfinite(takes).all()
    assert np.median(depths(takes[0], CUTS)) > 4


@pytest.mark.parametrize(
    ("header", "third", "warning"),
    [
        ("", AMPLITUDE, "column 3 is not used"),
        ("time,hz,level", np.full(len(TIMES), np.nan), "column 3 holds no levels"),
        ("time,hz,confidence", 5 * AMPLITUDE + 0.4, ""),
    ],
)
def test_another_column_is_not_taken_for_the_level(header, third, warning, tmp_path):
    takes, said = heard_db(tmp_path, header, (TIMES, HZ, third))
    assert warning in said
    assert bool(said) == bool(warning)
    assert depths(takes[0], CUTS).max() < 0.5
