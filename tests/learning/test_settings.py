from pathlib import Path

import numpy as np
import pytest
from scipy.special import expit

pytest.importorskip("jax", reason="needs the learn extra")

from jondo._learning import settings
from jondo._learning.agreement import sung_pitches
from jondo._learning.hearing import hear_curve
from jondo._learning.material import Piece, Take
from jondo._learning.network import Network
from jondo._transcription.models import find_model

OLD, WHOLE = find_model().weights, [(0, slice(None))]


@pytest.fixture(scope="module")
def heard(song):
    return hear_curve(np.random.default_rng(0), song(3, phrases=10).hz, tracked=False)


def pieces_of(heard, notes):
    return [Piece(Path(), notes, [Take(heard, np.ones(len(heard.midi), bool))], False)]


@pytest.mark.parametrize(("ours", "sign"), [(150, 1), (100, 0), (80, -1)])
def test_a_note_costs_more_where_the_person_writes_fewer(ours, sign):
    assert np.sign(settings.cost_change(np.array([[50, 100, ours]]), 120)) == sign


@pytest.mark.parametrize(("change", "taken"), [(0.03, 0.03), (300, 0)])
def test_a_cost_that_would_lose_taught_notes_is_not_taken(heard, change, taken):
    old = Network.from_bytes(OLD)
    new = settings.with_note_cost(old, change, pieces_of(heard, heard.notes(OLD)), WHOLE)
    assert new.settings["note_cost"] - old.settings["note_cost"] == pytest.approx(taken, abs=1e-4)


def test_pitches_at_the_median_of_the_curve_are_told_from_the_models_own(heard):
    notes = heard.notes(OLD)
    assert not settings.writes_the_middle(pieces_of(heard, notes), WHOLE, OLD)
    notes[:, 2] = sung_pitches(notes, heard.midi)
    assert settings.writes_the_middle(pieces_of(heard, notes), WHOLE, OLD)


def test_the_mean_confidence_becomes_the_share_of_right_notes(heard):
    half = pieces_of(heard, heard.notes(OLD)[::2])
    weights = settings.with_confidence(Network.from_bytes(OLD), half, WHOLE).settings["confidence"]
    signs = np.array(heard.in_core().decode(OLD)["signs"])
    assert expit(signs @ weights).mean() == pytest.approx(0.5, abs=0.08)
