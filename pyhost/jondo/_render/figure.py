"""The figure: notes and curve over the spectrogram, in rows like a score's systems."""

import math
import numbers
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jondo._base.errors import OptionError
from jondo._document.result import Result
from jondo._formats.common import pitch_range
from jondo._render import panels, spectrogram, tiers
from jondo._render.axes import TYPE_SIZE, in_font, style, text_width
from jondo._render.pitch_names import Section, legend_text, sections
from jondo._render.sound import has_recording
from jondo._render.titles import plain_title, title_of, wrapped

ROW_S = 15  # the most that a row holds, until there are MAX_ROWS of them
MAX_ROWS = 8
BINS, COLUMNS_PER_ROW = 300, 2400  # of the spectrogram
# Inches. The width is that of a journal's page, so that the type is printed at its true size.
WIDTH, LEFT, RIGHT, TOP, BOTTOM = 7.16, 0.72, 0.5, 0.3, 0.14
PANEL_GAP, ROW_GAP = 0.08, 0.28
TITLE_GAP, TITLE_LEADING = 0.09, 0.17
# Points. The keys are the legend's line and box, with the space around them.
TITLE_SIZE, LEGEND_KEYS = 9, 48


class _Figure(Figure):
    def _repr_html_(self) -> str | None:
        # A notebook shows a cell's value and then every open figure, which would be twice.
        if "inline" in matplotlib.get_backend():
            from matplotlib import pyplot

            pyplot.close(self)
        return super()._repr_html_()


def _checked_span(result: Result, start: float, end: float | None) -> tuple[float, float]:
    first, duration = result.excerpt
    duration = duration or 1  # an empty recording still gets axes
    end = duration if end is None else end
    if not (isinstance(start, numbers.Real) and isinstance(end, numbers.Real)):
        raise OptionError(f"start and end must be seconds, not {start!r} and {end!r}")
    if not (start >= 0 and max(start, first) < min(end, duration)) or math.isnan(end):
        within = f"what was transcribed, {first:g} to {duration:g} s"
        raise OptionError(f"start ({start} s) must be before end ({end} s), within {within}")
    return float(max(start, first)), float(min(end, duration))


def _row_count(seconds: float, stages: bool) -> int:
    return min(math.ceil(seconds / (2 * ROW_S if stages else ROW_S)), MAX_ROWS)


def _rows(shown: Sequence[Section], stages: bool) -> list[Section]:
    """A section starts a row, since a row has one axis. Its rows are of one length."""
    whole_s = shown[-1].end - shown[0].start
    longest_s = whole_s / _row_count(whole_s, stages)
    rows = []
    for section in shown:
        seconds = section.end - section.start
        count = max(round(seconds / longest_s), 1)
        edges = [section.start + seconds * at / count for at in range(count + 1)]
        rows += [Section(*it, section.names) for it in pairwise(edges)]
    return rows


class _Heading:
    """The title, and the legend: beside it, or under it where they do not both fit."""

    def __init__(self, title: str, notes_label: str) -> None:
        room = (WIDTH - LEFT - RIGHT) * 72
        width = partial(text_width, size=TITLE_SIZE)
        self._lines = wrapped("\n".join(map(in_font, title.split("\n"))), width, room)
        self._labels = ["Pitch", notes_label]
        legend = sum(text_width(it, TYPE_SIZE) for it in self._labels) + LEGEND_KEYS
        shares = len(self._lines) == 1 and width(self._lines[0]) + legend <= room
        self.height = TOP + TITLE_LEADING * (len(self._lines) - shares)  # inches

    def draw(self, figure: Figure) -> None:
        height = figure.get_figheight()
        for at, line in enumerate(self._lines):
            baseline = 1 - (TOP - TITLE_GAP + at * TITLE_LEADING) / height
            figure.text(
                LEFT / WIDTH, baseline, line, size=TITLE_SIZE, parse_math=False, usetex=False
            )
        figure.legend(
            [Line2D([], [], **panels.CURVE), Patch(**panels.NOTE)],
            self._labels,
            loc="lower right",
            bbox_to_anchor=(1 - RIGHT / WIDTH, 1 - (self.height - TITLE_GAP + 0.02) / height),
            ncols=2,
            **panels.LEGEND,
        )


def _draw(
    new_figure: Callable[..., Figure],
    result: Result,
    start: float,
    end: float | None,
    stages: bool,
    title: str | None = None,
    transpose: str | int | None = None,
    axis: str = "notes",
) -> Figure:
    start, end = _checked_span(result, start, end)
    shown = sections(result, (start, end), transpose, axis)
    rows = _rows(shown, stages)
    pitches = pitch_range(result, start, end)
    picture = None
    if has_recording(result):
        shape = BINS, min(len(rows), 2 * MAX_ROWS) * COLUMNS_PER_ROW
        picture = spectrogram.compute(result, pitches, (start, end), shape)
    functions = panels.onset_functions(result) if stages else []
    heights = [2.5 if len(rows) == 1 else 1.8 if len(rows) <= 4 or stages else 1.15]
    heights += [1.1] + [0.55] * len(functions) if stages else []
    used = {it.names.setting for it in shown}
    form = tiers.Tiers(result, max(row.end - row.start for row in rows), used)
    heading = _Heading(title_of(result, title), legend_text(result, used))
    row_height = sum(heights) + form.height + PANEL_GAP * (len(heights) - 1)
    height = heading.height + BOTTOM + len(rows) * (row_height + ROW_GAP)

    figure = new_figure(figsize=(WIDTH, height), dpi=150, layout="none")
    top = height - heading.height
    for row in rows:
        stack: list[Axes] = []
        for tall in heights:
            place = (LEFT / WIDTH, (top - tall) / height, 1 - (LEFT + RIGHT) / WIDTH, tall / height)
            stack.append(figure.add_axes(place, sharex=stack[0] if stack else None))
            top -= tall + PANEL_GAP + form.height * (len(stack) == 1)
        top -= ROW_GAP - PANEL_GAP
        stack[0].set_xlim(row.start, row.end)
        panels.draw_transcription(stack[0], result, row.names, pitches, picture)
        form.draw_under(stack[0])
        if stages:
            panels.draw_melody(stack[1], result, row.names)
            for axes, name in zip(stack[2:], functions, strict=True):
                panels.draw_onset_function(axes, result, name)
        for axes in stack:
            style(axes, time_labels=axes is stack[-1])
    stack[-1].set_xlabel("Time (m:ss)", size=TYPE_SIZE, labelpad=2)
    heading.draw(figure)
    return figure


def in_pyplot(**settings: Any) -> Figure:
    from matplotlib import pyplot

    return pyplot.figure(FigureClass=_Figure, **settings)


def save_pdf(draw: Callable[[], Figure], path: Path, title: str) -> None:
    # Publishers refuse Type 3 fonts, the default. With no date, one input always gives one file.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        draw().savefig(path, format="pdf", dpi=300, metadata={"Title": title, "CreationDate": None})


def plot(result: Result, start: float, end: float | None, **switches: Any) -> Figure:
    """Here and below, `switches` are the last arguments of `_draw`."""
    return _draw(in_pyplot, result, start, end, **switches)


def write_png(result: Result, path: Path | BinaryIO, *, dpi: int = 300, **switches: Any) -> None:
    figure = _draw(Figure, result, 0, None, **switches)
    dpi = min(dpi, int(8000 / figure.get_figheight()))  # bounds the memory of a tall figure
    metadata = {"Title": plain_title(result, switches.get("title"))}
    figure.savefig(path, format="png", dpi=dpi, facecolor="white", metadata=metadata)


def write_pdf(result: Result, path: Path, **switches: Any) -> None:
    title = plain_title(result, switches.get("title"))
    save_pdf(partial(_draw, Figure, result, 0, None, **switches), path, title)
