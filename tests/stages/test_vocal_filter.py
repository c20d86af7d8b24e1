"""The paper's contour filter."""

import numpy as np
import pytest
from paper_signals import (
    RATE,
    TUNE,
    cante_with_interlude,
    guitar,
    labels,
    notes_within,
    paper,
    sing,
)

from jondo import _core

INTERLUDE = (13.7, 23)


@pytest.fixture(scope="module")
def samples():
    return cante_with_interlude()


def test_a_guitar_interlude_gives_no_notes(samples):
    assert labels(paper(samples)) == [midi for midi, _ in TUNE] * 6


@pytest.mark.parametrize("options", [{"vocal_filter": False}, {"a_cappella": True}])
def test_without_the_filter_it_does(samples, options):
    result = paper(samples, **options)
    assert len(notes_within(result, *INTERLUDE)) >= 4
    np.testing.assert_array_equal(result.pitch.hz, result.curves["melody"])


def test_voicing_is_high_only_where_someone_sings(samples):
    result = paper(samples)
    voicing = result.curves["voicing"]
    assert result.curves["melody"][1450:1650].any()
    assert voicing[1450:1650].mean() < 0.2
    assert voicing[50:400].mean() > 0.8
    np.testing.assert_array_equal(voicing > 0.5, result.pitch.hz > 0)


@pytest.mark.parametrize(("role", "filtered"), [("melody", True), ("pitch", False)])
def test_a_given_melody_is_filtered_and_a_given_pitch_is_not(samples, role, filtered):
    given = paper(samples).curves["melody"]
    core = _core.Transcriber(RATE, 1, {"method": 1}, **{role: given})
    core.push(samples[:, None].astype(np.float32))
    curves = core.finish()["curves"]
    np.testing.assert_array_equal(curves["melody"], given)
    assert curves["pitch"][1450:1650].any() != filtered


def test_a_voice_without_vibrato_is_not_taken_for_a_string():
    voice = np.pad(np.tile(sing(TUNE), 2), 4 * RATE)
    assert labels(paper(voice + 2 * guitar(len(voice) / RATE))) == [midi for midi, _ in TUNE] * 2


def test_short_notes_between_rests_are_kept():
    samples = np.tile(sing([(60, 0.25)], rest=0.6), 10)
    samples += np.random.default_rng(0).normal(0, 1e-3, len(samples))
    assert labels(paper(samples)) == [60] * 10


def test_a_track_with_nothing_but_melody_keeps_it():
    assert labels(paper(sing(TUNE, rest=0))) == [midi for midi, _ in TUNE]
