import shutil

import music21
import numpy as np
import pytest
from corpus.archives import rows_of, with_curve
from hypothesis import given
from hypothesis import strategies as st
from render.scores import in_musescore
from study.melodies import (
    PHRASE,
    by_breaths,
    joined,
    melody,
    moved,
    phrase,
    result,
    sung_by_another,
    with_form,
)

import jondo
from benchmarks.corpus import typical_likeness
from jondo._study.corpus.aligned import MIXED

ROWS = melody(3, phrases=5)


def align(takes):
    return jondo.Corpus([by_breaths(result(rows, f"t{n}")) for n, rows in enumerate(takes)]).align()


def labels(found):
    return np.array([note.midi for note in found.typical.notes])


@pytest.mark.parametrize("seed", range(4))
def test_nine_faulty_copies_give_back_the_original(seed):
    assert typical_likeness(melody(seed, phrases=6), np.random.default_rng(seed)) >= 0.93


def test_it_has_every_line_though_each_take_lacks_one():
    parts = [ROWS[phrase(index)] for index in range(5)]
    found = align(moved(joined(*parts[:n], *parts[n + 1 :]), n - 2, 1 + n / 10) for n in range(5))
    assert labels(found).tolist() == ROWS[:, 2].tolist()
    assert [note.line for note in found.typical.notes] == (1 + np.arange(70) // PHRASE).tolist()
    assert {note.confidence for note in found.typical.notes} == {0.8}
    for number, take in enumerate(found.takes):
        assert (take.transposition, take.matched) == (number - 2, round(2 * 56 / 126, 3))
        assert take.pace == pytest.approx((1 + number / 10) / 1.2, abs=0.01)
        assert [(it.kind, it.line, it.notes) for it in take.departures] == [
            ("missing", number + 1, PHRASE)
        ]


@pytest.fixture(scope="module")
def found():
    """The first take changes a note, and the second sings a line of its own."""
    changed = ROWS.copy()
    changed[20, 2] += 2
    longer = joined(ROWS[: 2 * PHRASE], moved(melody(9, 1), 9), ROWS[2 * PHRASE :])
    return align([moved(changed, 3), longer, ROWS, ROWS, ROWS])


def test_each_departure_has_its_place_in_both(found):
    [changed], [added], *others = (take.departures for take in found.takes)
    assert (changed.kind, changed.line, changed.semitones) == ("changed", 2, 2)
    assert (changed.start, changed.typical_start) == pytest.approx((ROWS[20, 0], ROWS[20, 0] - 1))
    assert (added.kind, added.notes, added.start) == ("added", PHRASE, pytest.approx(ROWS[28, 0]))
    assert others == [[]] * 3


def test_the_table_has_every_note_on_the_common_tonic(found):
    rows = rows_of(found.table())
    assert len(rows) == 5 * len(ROWS) + PHRASE
    same = [it for it in rows if it["kind"] == "same"]
    assert [it["cents_from_tonic"] for it in same] == [it["typical_cents"] for it in same]
    [changed] = (it for it in rows if it["kind"] == "changed")
    assert (changed["recording"], changed["typical_note"]) == ("t0", 21)
    assert changed["cents_from_tonic"] - changed["typical_cents"] == 200


def test_the_spread_is_where_the_takes_differ():
    takes = [ROWS.copy() for _ in range(7)]
    for rows, off in zip(takes, np.linspace(-0.45, 0.45, 7), strict=True):
        rows[30, 2] += off
    spread = align(takes).spread()
    widths = np.subtract(spread["high_cents"], spread["low_cents"])
    assert (np.flatnonzero(widths).tolist(), widths[30]) == ([30], pytest.approx(60, abs=5))


def test_verses_of_several_melodies_do_not_pass_for_one():
    mixed = align([melody(1), melody(2)])
    alike = jondo.Corpus([result(sung_by_another(ROWS, n)) for n in range(3)]).align()
    assert mixed.distance > MIXED > alike.distance
    assert max(take.matched for take in mixed.takes) < 0.75


def test_lines_that_were_cut_off_do_not_outvote_the_verses():
    found = align([ROWS[PHRASE:]] * 4 + [moved(melody(9, 1), n) for n in range(5)])
    assert labels(found).tolist() == ROWS[PHRASE:, 2].tolist()


def test_notes_above_and_below_are_two_departures():
    other = ROWS.copy()
    other[[20, 21], 2] += 2, -2
    assert [it.semitones for it in align([other, ROWS, ROWS]).takes[0].departures] == [2, -2]


def test_the_lines_are_those_that_people_set():
    lines = [(0, 20, ""), (20, 49, ""), (49, 70, "")]
    typical = jondo.Corpus([with_form(result(ROWS), lines)] * 3).align().typical
    assert np.bincount([note.line for note in typical.notes]).tolist() == [0, 20, 29, 21]


def test_one_wrong_tonic_moves_neither_its_row_nor_the_key():
    takes = [with_curve(ROWS[:, 2], ROWS[:, 1], tonic) for tonic in ("D", "A", "A")]
    found = jondo.Corpus(takes).align()
    assert (found.typical.tonic, found.typical.mode) == (9, "phrygian")
    assert found.table()["cents_from_tonic"] == list(100 * (ROWS[:, 2] - 57)) * 3


def test_a_score_on_another_tonic_has_every_staff_there(tmp_path):
    takes = [with_curve(ROWS[:, 2] + up, ROWS[:, 1], tonic) for up, tonic in ((0, "A"), (3, "C"))]
    score = jondo.Corpus(takes).align().save(tmp_path / "e.musicxml", title="a < b", transpose="E")
    parts = music21.converter.parse(score).parts
    written = [[note.pitch.midi for note in part.recurse().notes] for part in parts]
    assert written == [(ROWS[:, 2] + 7).tolist()] * 3
    assert "a &lt; b" in score.read_text()


def test_it_is_drawn_saved_and_set_as_a_score(found, tmp_path):
    _, rows = found.plot().axes
    names = [it.get_text().split()[0] for it in rows.get_yticklabels()]
    assert names == ["t2", "t3", "t4", "t0", "t1"]
    assert jondo.load(found.typical.save(tmp_path / "typical.json")) == found.typical
    score = found.save(tmp_path / "all.musicxml")
    assert score.read_text().count("<score-part ") == 6
    with pytest.raises(jondo.OptionError, match="the name of a score must end in"):
        found.save(tmp_path / "all.json")
    if shutil.which("musescore3"):
        assert len(in_musescore(score).findall(".//Part")) == 6


NOTES = st.lists(
    st.tuples(st.sampled_from([0, 0, 0.3, 9]), st.floats(0.002, 20), st.floats(1, 126)),
    min_size=1,
    max_size=12,
)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@given(st.lists(NOTES, min_size=1, max_size=4))
def test_any_melodies_give_a_sound_answer(takes):
    arrays = [np.array(notes) for notes in takes]
    for rows in arrays:
        rows[:, 0] = (np.cumsum(rows[:, 0] + rows[:, 1]) - rows[:, 1]).clip(0)
    corpus = jondo.Corpus([result(rows) for rows in arrays])
    found = corpus.align()
    assert sum(it is not None for it in found.table()["onset"]) == sum(corpus.verses()["notes"])
    assert len(corpus.table()["onset"]) == sum(map(len, arrays))
    assert np.isfinite(found.spread()["high_cents"]).all()
    assert all(it.start <= it.end for take in found.takes for it in take.departures)


def test_real_singers_are_nearer_to_their_own_typical_melody(serneta):
    found = serneta.where(style="la_serneta_3").align()
    assert np.median([take.matched for take in found.takes]) > 0.65
    assert found.distance < 1.2
    assert 5 <= len(found.typical.lines) <= 7
    assert (found.typical.mode, found.typical.notes[-1].degree) == ("phrygian", 0)
    others = serneta.where(style="la_serneta_4").align().typical
    assert jondo.compare(found.typical, others).matched < 0.55
