import numpy as np
import pytest
from study.melodies import joined, melody, moved, phrase, result, sung_by_another

import jondo
from benchmarks.study import mean_average_precision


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
