import os
import subprocess
import sys

import numpy as np
import pytest
from study.melodies import joined, melody, moved, phrase, result, sung_by_another

import jondo
from benchmarks.study import mean_average_precision
from jondo import _core
from jondo._study.distance import melody_distances
from jondo._study.frames import Costs
from jondo._study.melody import Melody

WITH_OTHER_KERNELS = """
import sys, numpy as np, jondo._study.distance as d
melodies = [d.Melody(rows) for rows in np.load(sys.argv[1]).values()]
sys.stdout.buffer.write(d.melody_distances(melodies).tobytes())
"""


@pytest.fixture(scope="module")
def versions():
    """Four singers of each of five melodies."""
    return [result(sung_by_another(melody(m), 10 * m + s)) for m in range(5) for s in range(4)]


@pytest.mark.parametrize("context", [True, False])
def test_versions_of_a_melody_are_nearest(versions, context):
    matrix = jondo.distances(versions, context=context)
    assert np.array_equal(matrix, matrix.T)
    assert not matrix.diagonal().any()
    melodies = np.arange(20) // 4
    same = melodies[:, None] == melodies
    assert 0 < matrix[same].max() < matrix[~same].min()


def test_key_and_pace_do_not_count():
    rows = melody(1)
    takes = [rows, moved(rows, -11.63, 0.7, 4), melody(2)]
    matrix = jondo.distances(map(result, takes))
    assert matrix[0, 1] < 0.1 * matrix[0, 2]


def test_a_repeated_line_counts_for_little():
    rows = melody(1)
    repeated = joined(*(rows[phrase(index)] for index in (0, 1, 1, 2, 3, 2, 3)))
    matrix = jondo.distances(map(result, [rows, repeated, melody(2)]), context=False)
    assert matrix[0, 1] < 0.4 * matrix[0, 2]


def test_order_changes_nothing_and_company_nothing_without_context(versions):
    some = versions[::2]
    assert np.allclose(jondo.distances(some[::-1])[::-1, ::-1], jondo.distances(some), atol=1e-4)
    whole = jondo.distances(versions, context=False)
    assert np.array_equal(jondo.distances(some, context=False), whole[::2, ::2])


@pytest.mark.parametrize("count", [0, 1, 2, 3, 12])
def test_copies_are_at_zero_in_a_collection_of_any_size(count):
    assert np.array_equal(jondo.distances([result(melody(1))] * count), np.zeros((count, count)))


def test_one_note_and_paths_will_do(tmp_path):
    path = result(melody(1)).save(tmp_path / "a.notes.csv")
    matrix = jondo.distances([path, str(path), result([(0, 1, 60)])])
    assert matrix[0, 1] == 0 < matrix[0, 2] < np.inf


def test_melodies_of_any_lengths_side_by_side_cost_what_each_pair_does_alone():
    rng = np.random.default_rng(0)
    costs = Costs(warp=0.625, jump=3.0, edge=0.25)  # all numbers here need no rounding
    frames = []
    for count in (1, 2, 3, *rng.integers(4, 70, 34)):
        values, weights = (
            rng.integers(-64, 64, (4, count)) / 32,
            rng.integers(0, 32, (4, count)) / 64,
        )
        values[0] = 60  # so that the best key is known
        frames.append(np.array([values, weights + 1 / 8], np.float32))
    shapes = _core.Shapes(frames, costs)
    for one in (0, 2, 5, 20):
        there = [_core.follow_cost(frames[one], other, 0, costs) for other in frames]
        back = [_core.follow_cost(other, frames[one], 0, costs) for other in frames]
        found = shapes.distances([(one, other) for other in range(len(frames))], 2)
        assert found == pytest.approx(np.add(there, back) / 2, abs=1e-6)


@pytest.mark.parametrize("kernels", ["avx2", "portable"])
def test_every_processor_and_either_order_give_the_same(versions, kernels, tmp_path):
    melodies = [*map(Melody.of, versions), *(Melody(melody(7)[:count]) for count in (1, 2, 3))]
    np.savez(tmp_path / "rows.npz", *(each.rows for each in melodies))
    command = [sys.executable, "-c", WITH_OTHER_KERNELS, tmp_path / "rows.npz"]
    printed = subprocess.check_output(command, env=os.environ | {"JONDO_KERNELS": kernels})
    assert printed == melody_distances(melodies[::-1])[::-1, ::-1].tobytes()


def test_progress_rises_to_one_over_many_pairs():
    shares = []
    matrix = melody_distances([Melody(melody(seed % 3, 1)) for seed in range(180)], shares.append)
    assert np.array_equal(matrix, np.tile(matrix[:3, :3], (60, 60)))
    assert len(shares) > 1
    assert shares == sorted(set(shares))
    assert shares[-1] == 1


def test_ctrl_c_stops_many_long_melodies(ctrl_c):
    shapes = _core.Shapes([np.ones((2, 1, 3000), np.float32)], Costs(jump=9.0))
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        shapes.distances([(0, 0)] * 100_000, 2)  # minutes of work


def test_what_is_no_melody_is_named():
    with pytest.raises(jondo.FormatError, match="falseta: has no notes"):
        jondo.distances([result(melody(1)), result([], "falseta")])
    for wrong in ("a.json", result(melody(1)), [3]):
        with pytest.raises(jondo.OptionError, match="must be"):
            jondo.distances(wrong)


def test_styles_of_solea_are_found_among_other_singers(data):
    styles = ("la_serneta_4", "manuel_cagancho_1", "enrique_el_mellizo_1", "josé_yllanda_1")
    paths = [p for s in styles for p in sorted(data.glob(f"flamenco/historic/solea-{s}-*"))]
    labels, singers = np.array([path.stem.split("-")[1:3] for path in paths]).T
    assert mean_average_precision(jondo.distances(paths), labels, singers, singers)[0] > 0.85
