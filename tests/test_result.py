import base64
import io
import pickle
import sys
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from formats.examples import ODD_NAMES, make_result, make_samples
from formats.verse_examples import sung_words
from PIL import Image

import jondo
from jondo._document.spans import Span


class Shown(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.text, self.images = [], []
        self.feed(result._repr_html_())

    def handle_data(self, data):
        self.text.append(data)

    def handle_starttag(self, tag, attrs):
        self.images += [dict(attrs)["src"]] if tag == "img" else []


def test_results_are_equal_by_what_they_found_and_not_by_where():
    assert make_result() == make_result(source=Path("elsewhere.wav"))
    assert make_result() != "a result"


@pytest.mark.parametrize(
    "change",
    [
        lambda result: result.notes.pop(),
        lambda result: result.pitch.hz.fill(1),
        lambda result: result.curves["dip"].fill(1),
        lambda result: result.curves.pop("dip"),
        lambda result: result.options.update(method="learned"),
    ],
)
def test_any_difference_makes_them_unequal(change):
    changed = make_result()
    change(changed)
    assert changed != make_result()


def test_a_note_stays_equal_to_itself_when_a_result_gives_it_a_degree():
    notes = make_result().notes
    result = replace(make_result(), notes=notes, tonic=3)
    assert result.notes[0].degree != notes[0].degree
    assert result.notes == notes and set(result.notes) == set(notes)
    assert result != make_result()


def with_words():
    layers = {
        "verses": [Span(0.3, 1.2, "de Triana"), Span(1.8, 2.8)],
        "lines": [Span(0.3, 1.2, "luna"), Span(1.8, 2.8, "mar")],
        "words": [Span(0.3, 1.2, "luna"), Span(1.8, 2.8, "mar")],
    }
    return replace(make_result(), _layers=layers)


def test_each_note_says_its_verse_its_line_and_its_syllable():
    result = with_words()
    assert [(note.verse, note.line) for note in result.notes] == [(1, 1)] * 3 + [(2, 2)]
    assert [note.syllable for note in result.notes if note.syllable] == ["lu", "na", "mar"]
    assert result.table()["verse"] == [1, 1, 1, 2]
    assert result.notes == make_result().notes and result != make_result()
    assert pickle.loads(pickle.dumps(result)).words == result.words


def test_a_form_is_a_correction_only_where_a_person_touched_it():
    result = with_words()
    assert result.corrected and not make_result().corrected
    layers = result._layers | {"verses": [Span(0.3, 2.8)]}
    assert not replace(result, _layers=layers).corrected
    assert replace(result, _layers=layers | {"deleted": [Span(2.8, 3, "lines")]}).corrected


def test_options_that_the_first_release_lacked_count_as_their_defaults():
    old = replace(make_result(), options={"method": "paper"})
    assert old == replace(old, options=old.options | {"tonic": "auto", "mode": "auto"})
    assert old != replace(old, options=old.options | {"tonic": "E", "mode": "auto"})


def test_a_pickle_is_equal_and_leaves_the_array_behind():
    result = make_result(samples=np.zeros(1_000_000))
    pickled = pickle.dumps(result)
    assert pickle.loads(pickled) == result
    assert len(pickled) < 50_000


def test_a_notebook_shows_a_figure_and_the_notes():
    shown = Shown(make_result(samples=make_samples()))
    (image,) = shown.images
    assert Image.open(io.BytesIO(base64.b64decode(image.partition(",")[2]))).width > 1000
    assert "4 notes in 0:03.1, A4 = 446.0 Hz" in "".join(shown.text)
    assert shown.text[-4:] == ["E4", "+30", "340.0", "5.5 Hz, ±50 cents"]


def test_a_notebook_without_matplotlib_shows_the_rest_and_the_name_as_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = make_result(source=Path(f"{ODD_NAMES[0]}.wav"))
    shown = Shown(result)
    assert (shown.text[0], shown.images) == (ODD_NAMES[0], [])
    assert 'pip install "matplotlib"' in "".join(shown.text)
    with pytest.raises(jondo.MissingExtraError):
        result.plot()


def test_a_notebook_shows_the_verses_the_lines_and_the_syllables_as_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    shown = Shown(sung_words("luna.. / <img>. // mar.", name="<img src=x>"))
    assert "; 2 verses, 3 lines, 3 words" in "".join(shown.text)
    first = shown.text.index("Text") + 1
    assert shown.text[first : first + 5] == ["1 <img src=x>", "1", "0:00.0", "0:00.5", "luna"]
    assert (shown.text[-1], shown.images) == ("mar", [])
