"""The merge of a form, and what is carried over to another text, with no sound."""

from dataclasses import replace
from itertools import pairwise

import pytest
from formats.examples import make_result
from hypothesis import given
from hypothesis import strategies as st

from jondo._document.excerpt import cut
from jondo._document.form import FORM_LAYERS
from jondo._document.merge import changed_parts, merge
from jondo._document.pins import Carried, matched_words
from jondo._document.spans import Span
from jondo._document.work import loses_work, redrafted

NOTES = make_result([(second, 1.0, 60, 0.0, -12.0) for second in range(12)], 12)


def placed(text):
    """Each word takes a second."""
    layers, at = {"verses": [], "lines": [], "words": []}, 0
    for verse in text.split("\n\n"):
        layers["verses"].append(Span(at, at + len(verse.split())))
        for line in verse.split("\n"):
            layers["lines"].append(Span(at, at + len(line.split()), line))
            for word in line.split():
                layers["words"].append(Span(at, at := at + 1, word))
    return layers


TEXT = "la luna sale\npor el olivar\n\nmi niña duerme\njunto al mar"
WHOLE = replace(NOTES, _layers=placed(TEXT))


def changed(result, name, index, *spans, **fields):
    layer = list(result._layers[name])
    layer[index : index + 1] = [replace(layer[index], **fields)] if fields else spans
    return replace(result, _layers=result._layers | {name: layer})


def merged(*edits):
    document = WHOLE
    for before, after in edits:
        document = merge(document, before, after).document
    return document


def rows(spans):
    return [(span.start, span.end, span.text) for span in spans]


def test_rounding_is_no_edit():
    assert changed_parts(WHOLE, changed(WHOLE, "verses", 1, start=6.0011)) == []


def test_a_split_in_one_file_and_a_name_in_another_both_count():
    split = WHOLE, changed(WHOLE, "verses", 0, Span(0, 4), Span(4, 6))
    named = WHOLE, changed(WHOLE, "verses", 0, text="a")
    for order in ((split, named), (named, split)):
        assert rows(merged(*order).verses) == [(0, 4, "a"), (4, 6, ""), (6, 12, "")]


def test_a_split_in_one_file_and_a_moved_edge_in_another_both_count():
    split = WHOLE, changed(WHOLE, "verses", 0, Span(0, 4), Span(4, 6))
    moved = WHOLE, changed(WHOLE, "verses", 0, end=5.5)
    for order in ((split, moved), (moved, split)):
        assert rows(merged(*order).verses) == [(0, 4, ""), (4, 5.5, ""), (6, 12, "")]


def test_a_line_that_is_split_shares_out_its_text():
    after = changed(WHOLE, "lines", 0, Span(0, 2, "la luna sale"), Span(2, 3))
    assert rows(merged((WHOLE, after)).lines)[:2] == [(0, 2, "la luna"), (2, 3, "sale")]


def test_the_words_follow_a_line_that_is_retyped_also_in_an_excerpt():
    part = cut(WHOLE, 1, 9)
    document = merged((part, changed(part, "lines", 0, text="la luna brilla")))
    assert rows(document.words)[:3] == [(0, 1, "la"), (1, 2, "luna"), (2, 3, "brilla")]
    assert rows(document.lines)[0] == (0, 3, "la luna brilla")


def test_what_an_excerpt_hides_of_a_deleted_verse_stays():
    part = cut(WHOLE, 3, 9)
    assert rows(merged((part, changed(part, "verses", 0))).verses) == [(0, 3, ""), (6, 12, "")]


def test_the_only_verse_can_be_deleted_for_good():
    one = replace(NOTES, _layers={"verses": [Span(0, 12)], "lines": [Span(0, 12)]})
    after = replace(one, _layers=one._layers | {"verses": [], "deleted": [Span(0, 12, "verses")]})
    document = merge(one, one, after).document
    assert document.verses == redrafted(document, NOTES).verses == []
    assert loses_work(document, NOTES)


def test_words_typed_on_an_old_page_take_the_place_of_those_that_the_line_has_got_since():
    bare = replace(NOTES, _layers={"verses": [Span(0, 12)], "lines": [Span(0, 3), Span(3, 12)]})
    typed = replace(bare, _layers=bare._layers | {"words": [Span(0.5, 1.5, "ay")]})
    document = merged((bare, typed))
    assert [word.text for word in document.words][:2] == ["ay", "por"]
    assert document.lines[0].text == "ay"


@st.composite
def edits(draw):
    start = draw(st.sampled_from([0, 0, 2.5, 6]))
    before = cut(WHOLE, start, draw(st.sampled_from([12, 12, 7.5, 9])))
    name = draw(st.sampled_from(FORM_LAYERS[:3]))
    spans = before._layers[name]
    index = draw(st.integers(0, len(spans) - 1))
    span = spans[index]
    middle = span.start + draw(st.sampled_from([0.25, 0.5, 0.75])) * (span.end - span.start)
    halves = [replace(span, end=middle), replace(span, start=middle, text="y")]
    new = draw(st.sampled_from([halves, halves[:1], halves[1:], [replace(span, text="otra")]]))
    return before.excerpt, name, index, new


@given(st.lists(edits(), min_size=1, max_size=4))
def test_after_any_edits_each_layer_is_in_a_row_and_a_second_reading_changes_nothing(drawn):
    series = [(it := cut(WHOLE, *part), changed(it, *at, *new)) for part, *at, new in drawn]
    document = merged(*series)
    for spans in (document._layers[name] for name in FORM_LAYERS):
        assert all(span.start < span.end for span in spans)
        assert all(a.end <= b.start for a, b in pairwise(spans))
    once, twice = merged(series[0]), merged(series[0], series[0])
    assert all(once._layers[name] == twice._layers[name] for name in FORM_LAYERS[:3])
    assert redrafted(document, NOTES)._layers == document._layers


def test_words_are_matched_whatever_their_spelling():
    old, new = ["Querido,", "de", "mi", "alma"], ["ay", "querío", "de", "tu", "ALMA!"]
    assert matched_words(old[1:], new[1:]) == {0: 1, 2: 3}
    assert matched_words(old, new[1:]) == {0: 0, 1: 1, 3: 3}


def test_a_name_goes_with_its_words_and_a_pin_goes_with_a_word_that_is_gone():
    old = changed(changed(WHOLE, "verses", 1, text="nana"), "words", 1, edited=True)
    text = "mi niña duerme\njunto al mar\n\notra copla"
    carried = Carried(old._layers, text)
    assert carried.pins == {}
    assert [verse.text for verse in carried.marked(placed(text))["verses"]] == ["nana", ""]


@pytest.mark.parametrize(
    ("text", "pins"),
    [
        (TEXT, {3: 2.8}),
        (TEXT.replace("por", "y por"), {3: 2.8}),
        (TEXT.replace("sale\npor", "sale por"), {}),
        (TEXT.replace("\npor el", " por el\n"), {}),
    ],
)
def test_a_dragged_start_holds_only_while_a_line_starts_there(text, pins):
    old = changed(changed(WHOLE, "lines", 0, end=2.8), "lines", 1, start=2.8, edited=True)
    assert Carried(old._layers, text).pins == pins


def test_a_verse_that_takes_in_an_opening_ay_keeps_it_and_pins_no_word():
    old = changed(WHOLE, "lines", 2, start=6.5)
    carried = Carried(changed(old, "verses", 1, edited=True)._layers, TEXT)
    new = changed(WHOLE, "verses", 1, start=6.5)._layers
    assert carried.pins == {} and carried.marked(new)["verses"][1] == Span(6, 12, edited=True)
