import numpy as np
import pytest

pytest.importorskip("jax", reason="needs the learn extra")

from jondo._learning import aside
from jondo._learning.clips import Clips, clip
from jondo._learning.hearing import hear_curve
from jondo._learning.loss import CORRECTION, CORRECTION_WEIGHT, SOUNDING, WEIGHT
from jondo._learning.material import Piece, Take, starting_in

SUNG = 5  # the decoder's input that is 1 where there is a pitch


@pytest.fixture(scope="module")
def piece(song, tmp_path_factory):
    one = song(3, phrases=10)
    hearing = hear_curve(np.random.default_rng(0), one.hz, tracked=False)
    take = Take(hearing, np.ones(len(hearing.midi), bool))
    return Piece(tmp_path_factory.getbasetemp(), one.notes, [take], False)


@pytest.mark.parametrize("seed", range(5))
def test_notes_stay_on_the_curve_at_any_tempo_and_intervals(piece, seed):
    inputs, wanted = clip(np.random.default_rng(seed), piece.takes[0], piece.notes, 500 * seed)
    assert np.mean(inputs[:, SUNG] == wanted[:, SOUNDING]) > 0.98
    assert np.median(np.abs(wanted[wanted[:, CORRECTION_WEIGHT] > 0, CORRECTION])) < 0.2


@pytest.mark.parametrize("count", [1, 2, 10])
def test_about_a_fifth_is_kept_aside_and_never_taught(piece, count):
    pieces = [piece] * count
    kept = aside.set_aside(pieces, np.random.default_rng(0))
    clips = Clips.of(pieces, kept)
    taught = sum(len(starting_in(p.notes, p.takes[0].known)) for p in clips.pieces)
    assert 0.65 <= taught / (count * len(piece.notes)) <= 0.9
    assert not any(passage in kept for passage in aside.sample_of_taught(pieces, kept))
    for number, part in kept:
        its = clips.pieces[number]
        assert not its.takes[0].known[part].any()
        middle = (part.start + part.stop) // 2
        assert clip(np.random.default_rng(0), its.takes[0], its.notes, middle)[1][200, WEIGHT] == 0
    if count == 10:
        assert sum(not p.takes[0].known.any() for p in clips.pieces) == 2  # whole pieces
