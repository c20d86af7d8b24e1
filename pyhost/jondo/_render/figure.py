"""The figure: notes and curve over the spectrogram, in rows like a score's systems."""

import math
import numbers
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import BinaryIO

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jondo._base.errors import OptionError
from jondo._base.spelling import key_name
from jondo._document.result import Result
from jondo._formats.common import pitch_range, title, tuning_text
from jondo._render import panels, spectrogram, tiers
from jondo._render.axes import TYPE_SIZE, in_font, style
from jondo._render.sound import has_recording

ROW_S = 15  # the most that a row holds, until there are MAX_ROWS of them
MAX_ROWS = 8
BINS, COLUMNS_PER_ROW = 300, 2400  # of the spectrogram
# Inches. The width is that of a journal's page, so that the type is printed at its true size.
WIDTH, LEFT, RIGHT, TOP, BOTTOM = 7.16, 0.72, 0.5, 0.3, 0.14
PANEL_GAP, ROW_GAP = 0.08, 0.28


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


def _heading(result: Result) -> str:
    """The title, cut to fit."""
    name = in_font(title(result))
    return name if len(name) <= 42 else f"{name[:24]}…{name[-17:]}"


def _draw(
    new_figure: Callable[..., Figure], result: Result, start: float, end: float | None, stages: bool
) -> Figure:
    start, end = _checked_span(result, start, end)
    rows = min(math.ceil((end - start) / (2 * ROW_S if stages else ROW_S)), MAX_ROWS)
    pitches = pitch_range(result, start, end)
    picture = None
    if has_recording(result):
        picture = spectrogram.compute(result, pitches, (start, end), (BINS, rows * COLUMNS_PER_ROW))
    functions = panels.onset_functions(result) if stages else []
    heights = [2.5 if rows == 1 else 1.8 if rows <= 4 or stages else 1.15]
    heights += [1.1] + [0.55] * len(functions) if stages else []
    form = tiers.Tiers(result, (end - start) / rows)
    row_height = sum(heights) + form.height + PANEL_GAP * (len(heights) - 1)
    height = TOP + BOTTOM + rows * (row_height + ROW_GAP)

    figure = new_figure(figsize=(WIDTH, height), dpi=150, layout="none")
    top = height - TOP
    for row in range(rows):
        stack: list[Axes] = []
        for tall in heights:
            place = (LEFT / WIDTH, (top - tall) / height, 1 - (LEFT + RIGHT) / WIDTH, tall / height)
            stack.append(figure.add_axes(place, sharex=stack[0] if stack else None))
            top -= tall + PANEL_GAP + form.height * (len(stack) == 1)
        top -= ROW_GAP - PANEL_GAP
        stack[0].set_xlim(*(start + (end - start) * at / rows for at in (row, row + 1)))
        panels.draw_transcription(stack[0], result, pitches, picture)
        form.draw_under(stack[0])
        if stages:
            panels.draw_melody(stack[1], result)
            for axes, name in zip(stack[2:], functions, strict=True):
                panels.draw_onset_function(axes, result, name)
        for axes in stack:
            style(axes, time_labels=axes is stack[-1])
    stack[-1].set_xlabel("Time (m:ss)", size=TYPE_SIZE, labelpad=2)

    baseline = 1 - (TOP - 0.09) / height
    figure.text(LEFT / WIDTH, baseline, _heading(result), size=9, parse_math=False, usetex=False)
    figure.legend(
        [Line2D([], [], **panels.CURVE), Patch(**panels.NOTE)],
        [
            "Pitch",
            f"Notes ({key_name(result.tonic, result.mode, signs=True)}, {tuning_text(result)})",
        ],
        loc="lower right",
        bbox_to_anchor=(1 - RIGHT / WIDTH, baseline - 0.02 / height),
        ncols=2,
        **panels.LEGEND,
    )
    return figure


def plot(result: Result, start: float, end: float | None, stages: bool) -> Figure:
    from matplotlib import pyplot

    return _draw(partial(pyplot.figure, FigureClass=_Figure), result, start, end, stages)


def write_png(result: Result, path: Path | BinaryIO, *, stages: bool, dpi: int = 300) -> None:
    figure = _draw(Figure, result, 0, None, stages)
    dpi = min(dpi, int(8000 / figure.get_figheight()))  # bounds the memory of a tall figure
    figure.savefig(
        path, format="png", dpi=dpi, facecolor="white", metadata={"Title": title(result)}
    )


def write_pdf(result: Result, path: Path, *, stages: bool) -> None:
    # Publishers refuse Type 3 fonts, the default. With no date, a result always gives one file.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        metadata = {"Title": title(result), "CreationDate": None}
        _draw(Figure, result, 0, None, stages).savefig(
            path, format="pdf", dpi=300, metadata=metadata
        )
