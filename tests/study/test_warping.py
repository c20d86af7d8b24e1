"""The compiled loops, against their definitions."""

import numpy as np
import pytest

import jondo._core as _core
from jondo._study.frames import Costs


def frames(pitches):
    return np.array([[pitches], [np.ones(len(pitches))]], np.float32)


@pytest.mark.parametrize("costs", [Costs(), Costs(jump=2.0, edge=0.2)])
@pytest.mark.parametrize("length", [1, 7, 40])
def test_following_finds_the_cheapest_path(costs, length):
    rng = np.random.default_rng(length)
    a, b = rng.uniform(55, 60, 25), rng.uniform(56, 61, length)
    cost = np.minimum(abs(a[:, None] + 1 - b), costs.cap)
    step = np.arange(length) - np.arange(length)[:, None]
    move = np.where((step >= 0) & (step <= 3), costs.warp * abs(step - 1), np.inf).clip(
        0, costs.jump
    )
    edge = np.minimum(costs.edge * np.arange(length), costs.jump)
    total = cost[0] + edge
    for row in cost[1:]:
        total = row + (total[:, None] + move).min(axis=0)
    least = (total + edge[::-1]).min()
    mean, path = _core.follow_path(frames(a), frames(b), 1, costs)
    assert mean == _core.follow_cost(frames(a), frames(b), 1, costs) == pytest.approx(least / 25)
    along = cost[np.arange(25), path].sum() + move[path[:-1], path[1:]].sum()
    assert along + edge[path[0]] + edge[::-1][path[-1]] == pytest.approx(least)


def test_aligning_passes_over_what_one_side_lacks():
    a = np.arange(20) * 3.0
    b = np.r_[a[:10], np.full(30, 99), a[10:]]
    score, pairs = _core.align_frames(frames(a), frames(b), 0, Costs(jump=2.0), 1)
    assert pairs.tolist() == [[i, i + 30 * (i >= 10)] for i in range(20)]
    assert score == 18


def test_the_scan_gives_the_melody_the_end_and_the_key():
    joined = np.random.default_rng(0).integers(1700, 2100, 300).astype(np.int16)
    places = _core.scan_outlines(joined[150:170] - np.int16(77), joined, [100, 0, 200])
    assert places[places[:, 2].argmin()].tolist() == [2, 69, 0, 77]


def test_shapes_that_do_not_fit_are_refused():
    outline = np.zeros(300, np.int16)
    for phrase, lengths in ((outline, [300]), (outline[:0], [300]), (outline[:9], [200, 101])):
        with pytest.raises(ValueError, match=r"phrase|lengths"):
            _core.scan_outlines(phrase, outline, lengths)
    for wrong in (frames([]), np.zeros((2, 3, 4)), np.zeros((1, 1, 4)), np.zeros(4)):
        with pytest.raises(ValueError, match="frames"):
            _core.follow_cost(frames([60]), wrong, 0, Costs())


def test_takes_that_do_not_fit_are_refused():
    rows, whole = np.array([(0, 1, 60), (1, 1, 62.0)]), [(0, 2, [0, 1])]
    for wrong, words in (
        ((rows[:0], [], []), "needs a note"),
        ((rows[:, :2], whole, whole), "shape"),
        ((rows * [1, 1, np.nan], whole, whole), "out of range"),
        ((rows[::-1], whole, whole), "B's notes are out of order"),
        ((rows, whole, [(0, 2, [0, 2])]), "each note once"),
        ((rows, whole * 2, whole), "each note once"),
    ):
        with pytest.raises(ValueError, match=words):
            _core.compare((rows, whole, whole, []), (*wrong, []))
    for labels, words in (([60], "needs a label"), ([60, np.nan], "out of range")):
        with pytest.raises(ValueError, match=words):
            _core.compare((rows, whole, whole, []), (rows, whole, whole, labels))
    with pytest.raises(IndexError, match="no such note"):
        _core.anchors_of(rows, rows, np.array([[0, 2]]))
    with pytest.raises(IndexError, match="no such note"):
        _core.frames_of(rows, np.array([-1]), 1)
