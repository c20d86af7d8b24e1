"""Verses, lines and words in the figure."""

import pypdf
import pytest
from formats.examples import make_result, make_samples
from formats.verse_examples import sung_words, with_form
from matplotlib.figure import Figure

from jondo._render.figure import _draw

VERSE = "por. la. vereda... del. río.......... / se. fueron.. mis. pensamientos............"
pytestmark = pytest.mark.filterwarnings("ignore::jondo.JondoWarning")  # there is no recording


def drawn(result, start=0, end=None):
    return _draw(Figure, result, start, end, False)


def labels(panel):
    (strip,) = (axes for axes in panel.child_axes if axes.get_label() == "form")
    return list(strip.texts)


def assert_apart(panel):
    boxes = [text.get_window_extent().shrunk(1, 0.8) for text in labels(panel)]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)
    assert all(box.x1 < panel.figure.bbox.x1 for box in boxes)


def test_words_lines_and_verses_lie_under_their_notes():
    (panel,) = drawn(sung_words("- mi.. sol... / luz.. // mar...", name="de Alcalá")).axes
    to_seconds = panel.transData.inverted().transform
    found = [(it.get_text(), *to_seconds(it.get_window_extent().p0)) for it in labels(panel)]
    texts, seconds, pitches = zip(*found, strict=True)
    assert texts == ("mi", "sol", "luz", "mar", "1", "2", "3", "1  de Alcalá", "2")
    assert seconds == pytest.approx([0.25, 0.75, 2, 3, 0.25, 2, 3, 0.25, 3], abs=0.04)
    assert max(pitches) < panel.get_ylim()[0]


def test_a_whole_track_shows_every_word_and_none_touch():
    result = sung_words(" // ".join([VERSE] * 20))
    assert result.duration == 180
    shown = []
    for panel in drawn(result).axes:
        assert_apart(panel)
        words = (it for it in labels(panel) if it.get_color() == "black")
        shown += [it.get_text() for it in words if not it.get_text().isdigit()]
    assert shown == [word.text for word in result.words]


def test_words_with_no_room_are_cut_until_a_zoom_makes_room():
    words = [(1 + at / 10, 1.1 + at / 10, "pensamiento") for at in range(30)]
    (panel,) = drawn(with_form(make_result(duration=14), words=words)).axes
    assert_apart(panel)
    assert "pensamiento…" in [it.get_text() for it in labels(panel)]
    panel.set_xlim(1.01, 1.49)
    assert_apart(panel)
    assert [it.get_text() for it in labels(panel)] == ["pensamiento"] * 5 + ["1", "1"]


def test_an_hour_shows_the_verses_alone():
    verses = [(at, at + 30) for at in range(0, 3600, 60)]
    lines = [(at, at + 4, "sol") for at in range(0, 3600, 5)]
    panel = drawn(with_form(make_result(duration=3600), verses, lines, lines)).axes[0]
    assert [it.get_text() for it in labels(panel)] == list("12345678")


@pytest.mark.filterwarnings("error")
def test_odd_words_stay_text(tmp_path):
    result = sung_words("$x^2$.. $\\frac{. sol歌. a\x07.", name="$5 y $_{", samples=make_samples())
    (page,) = pypdf.PdfReader(result.save(tmp_path / "x.pdf")).pages
    for expected in ("$x^2$", "$\\frac{", "sol?", "$5y$_{"):
        assert expected in page.extract_text().replace(" ", "")
