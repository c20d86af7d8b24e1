from dataclasses import replace

import matplotlib
import numpy as np
import pypdf
import pytest
from formats.examples import ROWS, make_result, make_samples
from matplotlib import pyplot
from PIL import Image

import jondo


@pytest.fixture(autouse=True)
def no_window():
    matplotlib.use("agg")
    yield
    pyplot.close("all")


def test_the_notes_and_the_curve_lie_over_the_spectrogram(result):
    figure = result.plot()
    assert pyplot.gcf() is figure
    (axes,) = figure.axes
    boxes = [path.get_extents().bounds for path in axes.collections[0].get_paths()]
    np.testing.assert_allclose(boxes, [(row[0], row[2] - 0.5, row[1], 1) for row in ROWS])
    curve = axes.lines[0].get_ydata()
    assert curve[50] == pytest.approx(57.1)
    assert np.isnan(curve[150])

    (image,) = axes.images
    left, right, low, high = image.get_extent()
    rows, columns = image.get_array().shape
    darkest = image.get_array()[:, int((0.5 - left) / (right - left) * columns)]
    darkest = np.flatnonzero(darkest == darkest.max()).mean()
    assert high - (darkest + 0.5) / rows * (high - low) == pytest.approx(57.1, abs=0.1)


def labels(axis):
    axis.figure.draw_without_rendering()
    low, high = axis.get_view_interval()
    ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
    return [label for at, label in ticks if low <= at <= high]


@pytest.mark.parametrize(("tonic", "names"), [(9, "A3 B♭3 E4"), (6, "A3 A♯3 E4 F♯4")])
def test_the_axis_names_the_tonic_and_what_is_sung_as_the_key_spells_it(result, tonic, names):
    (axes,) = replace(result, tonic=tonic, mode="phrygian").plot().axes
    assert [label.get_text() for label in labels(axes.yaxis)] == names.split()


def test_names_a_semitone_apart_do_not_touch_in_a_low_panel():
    rows = [(step / 2, 0.5, 55 + step, 0.0, -20.0) for step in range(16)]
    names = labels(make_result(rows, 100, samples=make_samples()).plot().axes[0].yaxis)
    assert len(names) == 16
    boxes = [name.get_window_extent().shrunk(1, 0.7) for name in names]  # the letters' own height
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 16


@pytest.mark.parametrize(
    ("span", "first"), [((58, 70), ["0:58", "0:59", "1:00"]), ((59.5, 63), ["0:59.5", "1:00.0"])]
)
def test_time_is_in_minutes_and_seconds(span, first):
    (axes,) = make_result(ROWS, 80, samples=make_samples()).plot(*span).axes
    assert [label.get_text() for label in labels(axes.xaxis)][: len(first)] == first


def test_an_excerpt_is_drawn_from_its_start_to_its_end(result):
    (axes,) = replace(result, options={"start": 1.5, "end": 3.0}).plot().axes
    assert axes.get_xlim() == (1.5, 3)


def test_a_passage_can_be_chosen(result):
    (axes,) = result.plot(1.5, 99).axes
    assert axes.get_xlim() == (1.5, 3.1)
    assert len(axes.collections[0].get_paths()) == 1


@pytest.mark.parametrize("span", [(2, 1), (-1, 1), (9, None), (0, float("nan")), ("a", 1)])
def test_a_passage_outside_the_recording_is_refused(result, span):
    with pytest.raises(jondo.OptionError, match="start"):
        result.plot(*span)


def test_a_long_recording_runs_over_several_lines():
    result = make_result(ROWS, 45, samples=make_samples())
    assert [axes.get_xlim() for axes in result.plot().axes] == [(0, 15), (15, 30), (30, 45)]


def test_the_stages_are_the_melody_and_the_functions_that_were_computed(result):
    result.curves["probability"][:] = 0
    panels = {axes.get_ylabel().split()[0]: axes for axes in result.plot(stages=True).axes}
    assert list(panels) == ["Pitch", "Melody", "Envelope", "Slope", "Volume", "Dip"]
    before, after = (line.get_ydata()[150] for line in panels["Melody"].lines)
    assert np.isfinite(before)
    assert np.isnan(after)
    function, threshold = panels["Volume"].lines
    assert np.array_equal(function.get_ydata(), result.curves["volume"])
    assert threshold.get_ydata()[0] == -10
    marks = panels["Slope"].collections[0].get_segments()
    assert [mark[0, 0] for mark in marks] == [row[0] for row in ROWS]


def test_the_png_is_a_page_wide_at_300_dpi_and_has_the_notes(result, tmp_path):
    with Image.open(result.save(tmp_path / "x.png")) as image:
        assert (image.width, round(image.info["dpi"][0])) == (2148, 300)
        red, _, blue = np.moveaxis(np.asarray(image.convert("RGB"), int)[150:], 2, 0)
    orange_columns = (red - blue > 60).any(axis=0).sum()
    assert orange_columns / (6 * 300) == pytest.approx(1.9 / 3.1, abs=0.01)  # the share sung
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("name", ["soleá $x^2$ & co", "$5 and $_{ 100%"])
def test_the_pdf_has_real_text_in_embedded_fonts(result, tmp_path, name):
    result = replace(result, source=result.source.rename(tmp_path / f"{name}.wav"))
    path = result.save(tmp_path / "x.pdf", stages=True)
    (page,) = pypdf.PdfReader(path).pages
    text = page.extract_text().replace(" ", "")
    for expected in (name, "A4 = 446.0 Hz", "Time (m:ss)", "Before the vocal filter"):
        assert expected.replace(" ", "") in text
    assert "/Type3" not in [
        font.get_object()["/Subtype"] for font in page["/Resources"]["/Font"].values()
    ]
