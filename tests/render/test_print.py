"""Titles, transposed figures, the axis in degrees, and what a score records."""

import base64
import gzip
import json
import pickle
import re
from dataclasses import replace

import matplotlib
import numpy as np
import pypdf
import pytest
from matplotlib import pyplot
from render.scores import in_musescore, needs_musescore, parsed, recorded, tree
from render.test_figure import labels
from render.test_musicxml import melody
from render.test_score_form import headings, on, tape

import jondo
from jondo._document.excerpt import part_of

ODD = "Soleá <b>&amp;</b> $5 y $x_{ 100% {0} \\alpha"
LONG = [
    "La soleá de la Serneta, en su tercer estilo, según diez cantaores y cantaoras " * 3,
    "solea-la_serneta_3-bernardo_el_de_los_lobitos-1923-" * 4,
    "W" * 500,
]


@pytest.fixture(autouse=True)
def no_window():
    matplotlib.use("agg")
    yield
    pyplot.close("all")


def silent(result):
    return replace(result, source=None, _samples=None, given=("notes",), curves={})


def names(axes):
    return " ".join(label.get_text() for label in labels(axes.yaxis))


def legend(figure):
    return figure.legends[0].get_texts()[1].get_text()


def strip_texts(figure):
    strips = [it for axes in figure.axes for it in axes.child_axes if it.get_label() == "form"]
    return [text.get_text() for strip in strips for text in strip.texts]


def test_a_title_stays_text_in_the_figure_the_score_and_the_page(result, tmp_path):
    (page,) = pypdf.PdfReader(result.save(tmp_path / "x.pdf", title=ODD)).pages
    assert ODD.replace(" ", "") in page.extract_text().replace(" ", "")
    score = tree(result, tmp_path, title=f"{ODD}\x1b")
    assert score.findtext("work/work-title") == score.findtext(".//credit-words") == f"{ODD}\ufffd"
    html = result.save(tmp_path / "x.html", title=ODD).read_text(encoding="utf-8")
    assert "<title>Soleá &lt;b&gt;&amp;amp;" in html
    data = json.loads(gzip.decompress(base64.b64decode(re.search('id="data">(.*?)<', html)[1])))
    assert (data["heading"], data["title"]) == (ODD, result.source.stem)


def test_a_title_may_hold_the_name_break_its_line_or_be_empty(result, tmp_path):
    figure = result.plot(title="Soleá\r\n\n{name}")
    assert [it.get_text() for it in figure.texts] == ["Soleá", result.source.stem]
    assert not result.plot(title="").texts
    assert [it.text for it in tree(result, tmp_path, title="").iter("credit-type")] == ["subtitle"]


@pytest.mark.parametrize("title", LONG)
def test_a_long_title_is_wrapped_whole_and_clear_of_the_rest(result, tmp_path, title):
    figure = result.plot(title=title, transpose=-11)
    figure.draw_without_rendering()
    boxes = [it.get_window_extent() for it in (*figure.texts, *figure.legends)]
    boxes.append(figure.axes[0].bbox)
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    in_score = tree(result, tmp_path, title=title).findtext(".//credit-words").split("\n")
    for lines in ([it.get_text() for it in figure.texts], in_score):
        assert len(lines) > 1
        assert "".join(lines).replace(" ", "") == title.replace(" ", "")
        if " " in title:
            assert " ".join(lines) == title.strip()


@pytest.mark.parametrize(
    "switch", [{"title": 3}, {"title": "a" * 501}, {"title": "a\n" * 6}, {"axis": "cents"}]
)
def test_a_wrong_title_or_axis_is_refused(result, tmp_path, switch):
    for call in (result.plot, lambda **it: result.save(tmp_path / "x.png", **it)):
        with pytest.raises(jondo.OptionError, match=next(iter(switch))):
            call(**switch)
    assert not pyplot.get_fignums()


@pytest.mark.parametrize(("transpose", "written"), [("E", "E4 F4 B4"), (-2, "G3 A♭3 D4")])
def test_a_transposed_figure_renames_its_pitches_and_says_so(result, transpose, written):
    result = replace(result, tonic=9, mode="phrygian")
    figure, sung = result.plot(transpose=transpose), result.plot().axes[0]
    (axes,) = figure.axes
    assert names(axes) == written
    assert re.search(f"transposed .* {written[0]} Phrygian .as sung: A Phrygian", legend(figure))
    assert list(axes.get_yticks()) == [57, 58, 64]
    assert axes.images[0].get_extent() == sung.images[0].get_extent()
    assert np.array_equal(axes.images[0].get_array(), sung.images[0].get_array())
    assert names(axes.child_axes[-1]) == names(sung.child_axes[-1])  # the frequencies
    assert "as sung" in "".join(it.get_ylabel() for it in axes.child_axes)


@pytest.mark.parametrize(("transpose", "tonic"), [(None, "A"), ("E", "E")])
def test_degrees_count_from_the_tonic_in_every_panel(result, transpose, tonic):
    result = replace(result, tonic=9, mode="phrygian")
    axes, stage, *_ = result.plot(axis="degrees", transpose=transpose, stages=True).axes
    assert (names(axes), axes.get_ylabel()) == ("I ♭II V", f"Degree (I = {tonic})")
    assert names(stage).startswith("I ♭II V")


@pytest.mark.parametrize("switch", [{"axis": "degrees"}, {"transpose": "E"}])
def test_an_unsure_tonic_leaves_the_notes_as_sung_with_a_warning(result, switch):
    with pytest.warns(jondo.JondoWarning, match="tonic is unsure"):
        figure = replace(result, tonic=None, mode=None).plot(**switch)
    assert (names(figure.axes[0]), figure.axes[0].get_ylabel()) == ("A3 B♭3 E4", "Pitch")
    assert "transposed" not in legend(figure)


def test_a_verse_in_its_own_key_starts_a_row_with_its_own_axis():
    result = silent(tape(on(64), on(64), on(62)))
    rows = result.plot(axis="degrees").axes
    assert [(it.get_xlim(), it.get_ylabel()[-2]) for it in rows] == [
        ((0, 19.5), "E"),
        ((19.5, 30), "D"),
    ]
    assert {names(it) for it in rows} == {"I ♭II ♭III III IV V"}
    moved = result.plot(transpose="E")
    assert {names(it) for it in moved.axes} == {"E4 F4 G4 G♯4 A4 B4"}
    assert "3  (sung in D Phrygian)" in strip_texts(moved)
    assert result.plot(29.2, 30, axis="degrees").axes[0].get_ylabel() == "Degree (I = D)"


def test_one_verse_of_a_tape_keeps_its_number_and_its_key(tmp_path):
    part = part_of("tape", silent(tape(on(64), on(62), on(64))), None, None, 2)
    part = pickle.loads(pickle.dumps(part))
    assert [number for number, _ in headings(tree(part, tmp_path))] == ["2"]
    assert [it.pitch.midi for it in parsed(part, tmp_path, transpose="E").flatten().notes] == on(64)
    assert strip_texts(part.plot()) == ["2", "2"]
    assert "D Phrygian" in legend(part.plot())
    assert part.plot(axis="degrees").axes[0].get_ylabel() == "Degree (I = D)"
    assert replace(part, tonic=9).plot(axis="degrees").axes[0].get_ylabel() == "Degree (I = A)"


def test_the_score_records_how_it_was_made(result, tmp_path):
    result = replace(result, tonic=9, mode="phrygian", model={"name": "cante", "sha256": "ab12"})
    about = recorded(tree(result, tmp_path, transpose="Mi"))
    assert json.loads(about.pop("options")) == result.options
    assert about == {
        "version": jondo.__version__,
        "recording": result.source.name,
        "model": "cante",
        "model-sha256": "ab12",
        "corrected": "no",
        "transpose": "Mi",
        "semitones": "7",
    }
    assert recorded(tree(replace(result, checked=[(0, 1)]), tmp_path))["corrected"] == "yes"


@pytest.mark.parametrize(
    ("label", "transpose", "written", "sign"),
    [(11, 0, 23, "8vb"), (0, -13, 23, "22mb"), (20, -9, 23, "8vb"), (127, 13, 116, "15ma")],
)
def test_a_note_off_any_stave_stands_in_another_octave(tmp_path, label, transpose, written, sign):
    with pytest.warns(jondo.JondoWarning, match="note at 0:00.2 is too low or too high"):
        score = parsed(melody([64, label, 64]), tmp_path, transpose=transpose).flatten()
    assert [it.pitch.midi for it in score.notes] == [64 + transpose, written, 64 + transpose]
    assert sign in [it.content for it in score.getElementsByClass("TextExpression")]


@pytest.mark.filterwarnings("ignore:.*too low or too high")
@pytest.mark.parametrize("mode", ["phrygian", "major", "minor"])
def test_no_key_spells_a_note_below_octave_0(tmp_path, mode):
    for tonic in range(12):
        score = tree(melody(range(14), tonic=tonic, mode=mode), tmp_path)
        assert min(int(it.text) for it in score.iter("octave")) == 0


@needs_musescore
@pytest.mark.filterwarnings("ignore:.*too low or too high")
def test_musescore_opens_a_score_with_an_odd_title_and_notes_out_of_range(tmp_path):
    path = melody([0, 64, 64, 127]).save(tmp_path / "x.musicxml", title=ODD, transpose=3)
    score = in_musescore(path)
    assert [int(it.text) for it in score.iterfind(".//Note/pitch")] == [15, 67, 67, 118]
    assert ODD in ["".join(it.itertext()) for it in score.iterfind(".//VBox/Text/text")]
