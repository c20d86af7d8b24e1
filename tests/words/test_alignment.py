"""The HMM by itself, on phones that are heard without fault."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from words.sung_text import LETRA, laid_out, perfectly_heard

import jondo._core as _core

LINES = [line for line in LETRA if line]


def placed(text, phones, pins=None):
    return _core.place_heard("\n".join(text), *perfectly_heard(phones), pins=pins or {})


def starts(found):
    return [start for start, _, _ in found["words"]]


def check_order(found, text):
    assert [word for _, _, word in found["words"]] == " ".join(text).split()
    for layer in ("verses", "lines", "words", "syllables"):
        times = [time for start, end, _ in found[layer] for time in (start, end)]
        assert times == sorted(times)
        assert all(0 <= start < end for start, end, _ in found[layer])


def test_the_text_gives_the_verses_the_lines_and_the_words():
    phones, wanted = laid_out(LETRA)
    found = placed(LETRA, phones)
    check_order(found, LETRA)
    assert starts(found) == pytest.approx(wanted, abs=0.13)
    assert [text for _, _, text in found["lines"]] == LINES
    assert [start for start, _, _ in found["verses"]] == [found["lines"][it][0] for it in (0, 2)]
    assert found["lines"][0][1] == pytest.approx(wanted[6] - 1, abs=0.1)  # not through the rest
    assert found["misfits"] == []


@pytest.mark.parametrize("extra", ["ay ay ay", "y", LINES[0]])
def test_singing_that_is_not_in_the_text_moves_no_word(extra):
    phones, wanted = laid_out([*LINES[:2], extra, *LINES[2:]])
    del wanted[11 : 11 + len(extra.split())]
    assert starts(placed(LINES, phones)) == pytest.approx(wanted, abs=0.13)


@pytest.mark.parametrize("order", [(0, 0, 1, 2, 3), (0, 1, 0, 1, 2, 3), (0, 1, 2, 3, 2, 3)])
def test_a_text_with_no_repeats_lies_where_each_line_is_first_sung(order):
    phones, wanted = laid_out([LINES[it] for it in order])
    of_lines = np.split(wanted, np.cumsum([len(LINES[it].split()) for it in order]))
    scores, pitch, notes = perfectly_heard(phones)
    # As faint as on an old disc, and with no filler to stand in for the repeat.
    costs = {"filler": 9, "prior_share": 0}
    found = _core.place_heard("\n".join(LINES), scores / 5, pitch, notes, costs)
    firsts = np.concatenate([of_lines[order.index(it)] for it in range(len(LINES))])
    assert starts(found) == pytest.approx(firsts, abs=0.13)
    assert all(end - start < 4.5 for start, end, _ in found["lines"])


def test_a_line_keeps_a_melisma_that_drifts_but_not_an_ay_after_a_breath():
    line = laid_out(LINES[:1])[0][:-1]
    end = sum(seconds for _, seconds in line)
    melisma = [("i", 0.5), ("l", 0.4), ("o", 0.8)]
    phones = [*line, *melisma, ("_", 0.4), ("a", 0.5), ("i", 0.5), *laid_out(LINES[1:2])[0]]
    assert placed(LINES[:2], phones)["lines"][0][1] == pytest.approx(end + 1.7, abs=0.1)


def test_a_line_that_is_not_sung_is_named_and_moves_no_other():
    phones, wanted = laid_out(LINES)
    text = [*LINES[:2], "Tus ojos son dos luceros", *LINES[2:]]
    found = placed(text, phones)
    check_order(found, text)
    assert [(kind, line) for kind, line, _ in found["misfits"]] == [("unsung", 2)]
    assert starts(found)[:11] + starts(found)[16:] == pytest.approx(wanted, abs=0.13)


def test_a_line_of_another_letra_is_named_and_a_line_of_one_sound_is_not():
    phones, _ = laid_out([*LINES, "ah ah ah ah ah ah ah ah ah ah ah"])
    text = [LINES[0], "tus ojos son dos luceros", *LINES[2:], "ah ah ah ah ah ah ah ah ah ah ah"]
    assert {line for _, line, _ in placed(text, phones)["misfits"]} == {1}


def test_much_singing_with_no_words_is_reported():
    phones, wanted = laid_out(LINES)
    ((kind, line, start),) = placed(LINES[:1], phones)["misfits"]
    assert (kind, line, start) == ("wordless", 1, pytest.approx(wanted[6], abs=0.1))


@pytest.mark.parametrize("sung", ["la luna", "sale la luna"])
def test_words_in_brackets_may_be_sung_or_not(sung):
    phones, wanted = laid_out([f"{sung} a mi casa", LINES[1]])
    found = placed(["(Sale) la luna a mi casa", LINES[1], "[estribillo]"], phones)
    assert starts(found)[2:11] == pytest.approx(wanted[-9:], abs=0.13)
    assert found["misfits"] == []


def test_a_pinned_word_starts_where_it_was_put_and_the_next_line_stays():
    phones, wanted = laid_out(LINES)
    found = starts(placed(LINES, phones, {2: wanted[2] + 0.333}))
    assert found[2] == pytest.approx(wanted[2] + 0.333)
    assert found[6:] == pytest.approx(wanted[6:], abs=0.13)


@given(st.dictionaries(st.integers(-2, 25), st.floats(-1, 30), max_size=6), st.integers(1, 80))
def test_any_pins_and_any_length_leave_every_word_in_order(pins, sounds):
    check_order(placed(LETRA, laid_out(LETRA)[0][:sounds], pins), LETRA)


def test_a_text_longer_than_the_search_holds_at_once():
    rng = np.random.default_rng(0)
    words = " ".join(LINES).lower().split()
    text = [" ".join(rng.choice([it for it in words if len(it) > 1], 5)) for _ in range(100)]
    phones, wanted = laid_out(text)
    assert wanted[-1] > 400  # s, past what is settled at a time
    assert starts(placed(text, phones)) == pytest.approx(wanted, abs=0.35)
