import numpy as np
import pytest
from study.melodies import joined, melody, result

import jondo
from benchmarks.corpus import planted, planted_rank

FIGURE = np.column_stack([np.full(9, 0.2), [60, 62, 63, 67, 65, 63, 62, 58, 60]])
INTERVALS = (2, 1, 4, -2, -2, -1, -4, 2)


def corpus_of(melodies):
    names = [f"{'ab'[n % 2]}-{n}" for n in range(len(melodies))]
    return jondo.Corpus(list(map(result, melodies, names)), pattern="{style}-{}")


def test_a_figure_is_found_in_any_key_and_at_any_pace_with_its_counts():
    rng, melodies, middles = np.random.default_rng(1), list(map(melody, range(30))), {}
    for host in (*range(0, 18, 2), 1, 3, 5):
        melodies[host], middles[f"{'ab'[host % 2]}-{host}"] = planted(melodies[host], FIGURE, rng)
    first, *others = corpus_of(melodies).patterns(by="style")
    assert (first.intervals, first.verses, first.counts) == (INTERVALS, 12, {"a": 9, "b": 3})
    assert first.expected < 0.1
    assert all(it.start < middles[it.name] < it.end for it in first.occurrences)
    assert all(it.score < first.score / 3 for it in others)  # and none is a piece of it


def test_a_repeated_note_and_one_a_semitone_off_are_the_same_figure():
    rng, melodies = np.random.default_rng(2), list(map(melody, range(20)))
    figures = [FIGURE] * 8 + [np.repeat(FIGURE, 1 + (np.arange(9) == 4), axis=0)]
    figures += [FIGURE + np.outer(np.arange(9) == note, [0, 1]) for note in (3, 4)]
    for host, figure in enumerate(figures):
        melodies[host], _ = planted(melodies[host], figure, rng)
    first = corpus_of(melodies).patterns()[0]
    assert [it.exact for it in first.occurrences] == [True] * 9 + [False] * 2


def test_a_figure_is_not_lost_to_the_places_that_go_on_alike():
    rng, melodies = np.random.default_rng(3), list(map(melody, range(30)))
    for host in range(12):
        figure = np.r_[FIGURE, [[0.2, 71]]] if host < 9 else FIGURE
        melodies[host], _ = planted(melodies[host], figure, rng)
    first = corpus_of(melodies).patterns()[0]
    assert (first.intervals, first.verses) == (INTERVALS, 12)


def test_a_cadence_is_a_figure_that_ends_at_a_rest():
    close = np.column_stack([np.arange(6) / 4, np.full(6, 0.25), [65, 61, 62, 61, 58, 57]])
    melodies = [
        joined(melody(n, 3), joined(melody(50 + n, 1)[:9], close, rest=0)) for n in range(9)
    ]
    cadence = next(it for it in corpus_of(melodies).patterns() if it.kind == "cadence")
    assert (cadence.intervals, cadence.verses) == ((-4, 1, -1, -3, -1), 9)
    ends = [rows[-1, :2].sum() for rows in melodies]
    assert [it.end for it in cadence.occurrences] == pytest.approx(ends, abs=0.001)


def test_what_one_singer_repeats_or_two_copies_share_is_no_pattern():
    own = joined(*[melody(1, 1)] * 8)
    assert corpus_of([own, own]).patterns() == corpus_of([[(0, 1, 60)]]).patterns() == []


def test_melodies_that_share_only_a_scale_give_nothing_telling():
    assert all(it.score < 10 for it in corpus_of(list(map(melody, range(40)))).patterns())


def test_a_figure_is_found_among_real_soleas(serneta):
    melodies = [take.melody.rows for take in serneta._takes]
    assert {planted_rank(melodies, np.random.default_rng(seed)) for seed in range(3)} <= {1, 2, 3}
