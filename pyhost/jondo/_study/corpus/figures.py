"""The figures of a study, at the width of a journal's page."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jondo._base.spelling import degree_name
from jondo._base.units import Floats
from jondo._render.axes import TICKS, TYPE_SIZE, in_font, spaced, text_width
from jondo._render.figure import WIDTH
from jondo._render.titles import one_line, wrapped
from jondo._study.corpus.aligned import AlignedTakes
from jondo._study.corpus.aligned_take import AlignedTake
from jondo._study.corpus.intonation import BIN_CENTS, Intonation, smoothed
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.patterns import Pattern
from jondo._study.corpus.trees import Tree

NewFigure = Callable[..., Figure]

MOST_ROWS = 16  # takes or groups, so that a figure fits a page
INK, FAINT, BAND = "#1a1a1a", "#b8b8b8", "#cfdff0"
# From Okabe and Ito's colours, which stay apart for the colour-blind.
KINDS = {"same": INK, "changed": "#d55e00", "added": "#0072b2"}
_LABELS = (
    *map(matplotlib.colormaps["tab10"], (0, 1, 2, 3, 4, 5, 6, 9)),
    "olive",
    "navy",
    "teal",
    "maroon",
)
_LEAF_SIZE = 6.5  # points
_NAMED = (0, 3, 5, 7, 10, 1, 8)  # the degrees on an axis, the first where there is little room
_LEGEND: dict[str, Any] = {"frameon": False, "fontsize": TYPE_SIZE - 1, "handlelength": 1.2}
_TEXT: dict[str, Any] = {"fontsize": TYPE_SIZE, "parse_math": False}


def _text(value: object, width: int) -> str:
    """Whole, on lines of so many letters."""
    return "\n".join(wrapped(in_font(one_line(str(value))), len, width))


def _room_for(names: Sequence[str]) -> float:
    """The height in inches of a row that holds any of them."""
    return 0.05 + 1.25 * TYPE_SIZE / 72 * max(name.count("\n") + 1 for name in names)


def _plain(axes: Axes, *hidden: str) -> None:
    axes.tick_params(**TICKS)
    for name, spine in axes.spines.items():
        spine.set(linewidth=0.5, visible=name not in hidden)


def _placed(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """In inches. A layout engine would take longer than all the drawing."""
    across, up = figure.get_size_inches()
    return figure.add_axes((left / across, bottom / up, width / across, height / up))


def _degrees(low: float, high: float, inches: float) -> list[int]:
    """Those whose names have room."""
    inside = range(math.ceil(low + 0.3), math.floor(high - 0.3) + 1)
    named = (it for degree in _NAMED for it in inside if it % 12 == degree)
    return spaced(named, 0.085 * (high - low) / inches)


def _bars(axes: Axes, times: Floats, heights: Floats, colour: str, width: float) -> None:
    """As one broken line, which is many times as quick to write as a line for each."""
    gaps = np.full(len(heights), np.nan)
    x, y = np.column_stack([times, gaps]), np.column_stack([heights, heights, gaps])
    axes.plot(x.ravel(), y.ravel(), color=colour, linewidth=width, solid_capstyle="butt")


def intonation(new: NewFigure, found: Intonation) -> Figure:
    groups = sorted(found._seconds, key=lambda it: -found._seconds[it].sum())[:MOST_ROWS]
    groups = [it for it in found._seconds if it in groups]
    names = [
        f"{_text('(none)' if it is None else it, 22)}\nn = {found._verses[it]}" for it in groups
    ]
    row = max(min(1.0, 8 / len(groups)), _room_for(names)) if len(groups) > 1 else 2.2
    left = 1.5 if found.by else 0.3
    figure = new(figsize=(WIDTH, 0.75 + row * len(groups)))
    axes = _placed(figure, left, 0.42, WIDTH - left - 0.15, row * len(groups))
    cents = found._cents[found._shown()]
    for place, group in enumerate(groups):
        heights = smoothed(found._seconds[group])
        # By the root, or the tonic would flatten every other degree.
        heights = -place + 0.8 * np.sqrt(heights / (heights.max() or 1))
        axes.fill_between(found._cents, -place, heights, color=BAND, linewidth=0)
        axes.plot(found._cents, heights, color=INK, linewidth=0.7)
        for peak in (
            it for it in found.peaks if it.group == group and cents[0] < it.cents < cents[-1]
        ):
            top = float(np.interp(peak.cents, found._cents, heights)) + 0.02
            axes.text(
                peak.cents,
                top,
                f"{peak.cents:.0f}",
                ha="center",
                va="bottom",
                fontsize=TYPE_SIZE - 1.5,
            )
    axes.set_yticks(
        [0.4 - it for it in range(len(groups))] if found.by else [],
        names if found.by else [],
        **_TEXT,
    )
    steps = range(math.ceil(cents[0] / 100), math.floor(cents[-1] / 100) + 1)
    axes.set_xticks(
        [100 * it for it in steps],
        [str(100 * it) * (len(steps) < 24 or it % 3 == 0) for it in steps],
    )
    axes.set(
        xlim=(cents[0] - BIN_CENTS, cents[-1] + BIN_CENTS),
        ylim=(1 - len(groups), 1),
        axisbelow=True,
    )
    axes.grid(axis="x", color=FAINT, linewidth=0.3)
    axes.set_xlabel(
        "Cents from the tonic. The height is the square root of the time sung.", **_TEXT
    )
    above = axes.secondary_xaxis("top")
    above.set_ticks([100 * it for it in steps], list(map(degree_name, steps)))
    above.tick_params(**TICKS)
    above.spines["top"].set_linewidth(0.5)
    _plain(axes, "left", "right")
    axes.tick_params(axis="y", length=0)
    return figure


def _take_row(axes: Axes, take: AlignedTake, raised: float, limits: tuple[float, float]) -> None:
    """`raised` is added to a MIDI number to give its height."""
    heights = np.clip(take._pitches + raised, *limits)
    for kind, colour in KINDS.items():
        notes = [it.note for it in take._steps if it.kind == kind and it.note is not None]
        _bars(axes, take._places[notes], heights[notes], colour, 1.5)
    for at, seconds in take._detours():
        text, colour = f"+{seconds:.1f} s", KINDS["added"]
        axes.text(at, limits[1] - 0.3, text, ha="center", va="top", fontsize=5.5, color=colour)


def _rule_rows(axes: Axes, found: AlignedTakes, names: Sequence[str], inches: float) -> None:
    """Rows of that height, each with its name, its degrees and the starts of the lines."""
    low, high = found._range()
    drops, across = (high - low) * np.arange(len(names)), (-1, found._melody.ends[-1] + 1)
    axes.set(xlim=across, ylim=(low - drops[-1], high), axisbelow=True)
    axes.set_yticks((low + high) / 2 - drops, names, **_TEXT)
    degrees = _degrees(low, high, inches)
    ruled = [(it - drop, it) for drop in drops for it in degrees]
    axes.hlines([height for height, _ in ruled], *across, color=FAINT, linewidth=0.3, zorder=0)
    axes.hlines(high - drops[1:], *across, color=INK, linewidth=0.4)
    beside = axes.get_yaxis_transform()
    for height, degree in ruled:
        name = f"{degree:+d}" if found.typical.tonic is None else degree_name(degree)
        axes.text(1.006, height, name, transform=beside, va="center", fontsize=5.5)
    starts = [it.start for it in found.typical.lines]
    axes.vlines(starts, *axes.get_ylim(), color="#777", linewidth=0.4)
    _plain(axes)
    axes.tick_params(axis="y", length=0)


def aligned(new: NewFigure, found: AlignedTakes, title: str) -> Figure:
    takes, melody, tonic = found._chosen(MOST_ROWS), found._melody, found._tonic
    names = [f"{_text(found._label(it._take), 24)}\n{it.matched:.0%} the same" for it in takes]
    (low, high), heading = found._range(), _text(title, 100)
    row, head, left = max(min(0.85, 7.4 / len(takes)), _room_for(names)), 1.3, 1.55
    figure = new(figsize=(WIDTH, 1.0 + 0.15 * heading.count("\n") + head + row * len(takes)))
    width, times = WIDTH - left - 0.35, np.column_stack([melody.onsets, melody.ends])
    top = _placed(figure, left, 0.55 + row * len(takes), width, head)
    foot, peak = (found._spread - tonic + [-0.2, 0.2]).clip(low, high).T
    corners = np.stack([times[:, [0, 0, 1, 1]], np.column_stack([foot, peak, peak, foot])], axis=2)
    top.add_collection(PolyCollection(list(corners), facecolors=BAND))
    _bars(top, times, melody.pitches - tonic, INK, 2)
    _rule_rows(top, found, [f"Typical melody\nn = {len(found.takes)}"], head)
    starts = [it.start for it in found.typical.lines]
    word = "Line " * (len(starts) <= 8)
    top.set_xticks(starts, [f" {word}{number + 1}" for number in range(len(starts))], ha="left")
    top.tick_params(axis="x", top=True, labeltop=True, bottom=False, labelbottom=False)

    # The takes share one pair of axes, which is many times as quick to draw as one for each.
    rows = _placed(figure, left, 0.5, width, row * len(takes))
    for place, take in enumerate(takes):
        drop = place * (high - low)
        _bars(rows, times, melody.pitches - tonic - drop, BAND, 4)
        _take_row(rows, take, -tonic - drop, (low - drop, high - drop))
    _rule_rows(rows, found, names, row / 1.2)
    rows.set_xlabel("Seconds", loc="left", **_TEXT)
    key: list[Artist] = [Patch(color=BAND, label="typical; above, with two thirds of the singing")]
    key += [Line2D([], [], color=colour, linewidth=2, label=kind) for kind, colour in KINDS.items()]
    figure.legend(handles=key, loc="lower right", ncols=4, **_LEGEND)
    above = 1 - 0.07 / figure.get_figheight()
    figure.text(0.01, above, heading, va="top", fontsize=TYPE_SIZE + 1.5, parse_math=False)
    return figure


def tree(new: NewFigure, found: Tree, names: Sequence[object], groups: Sequence[Value]) -> Figure:
    """`names` and `groups` are for each leaf."""
    height = 0.125 * len(found.leaves) + 0.1
    texts = [in_font(one_line(str(name))) for name in names]
    # The branches give way to long names, and then the page grows.
    room = 0.4 + 1.05 * max(text_width(text, _LEAF_SIZE) for text in texts) / 72
    branches = float(np.clip(WIDTH - room, 1.6, 3.6))
    figure = new(figsize=(max(WIDTH, branches + room), height + 0.5))
    axes = _placed(figure, 0.15, 0.42, branches, height)
    forks = [[(a_at, a), (at, a), (at, b), (b_at, b)] for at, a, a_at, b, b_at in found.forks]
    axes.add_collection(LineCollection(forks, colors="#555", linewidths=0.6))
    furthest = max((fork[0] for fork in found.forks), default=0) or 1
    axes.set(xlim=(1.02 * furthest, 0), ylim=(len(found.leaves) - 0.4, -0.6), yticks=[])
    shared: list[Value] = [
        it
        for it in dict.fromkeys(groups[leaf] for leaf in found.leaves)
        if it is not None and groups.count(it) > 1
    ]
    for row, leaf in enumerate(found.leaves):
        colour = (
            _LABELS[shared.index(groups[leaf]) % len(_LABELS)] if groups[leaf] in shared else INK
        )
        axes.text(
            -0.02 * furthest,
            row,
            texts[leaf],
            va="center",
            color=colour,
            fontsize=_LEAF_SIZE,
            parse_math=False,
        )
    axes.set_xlabel("Distance", **_TEXT)
    _plain(axes, "left", "top", "right")
    return figure


def patterns(new: NewFigure, found: Sequence[Pattern]) -> Figure:
    columns, across, up = 4, WIDTH / 4, 1.35
    rows = math.ceil(len(found) / columns)
    figure = new(figsize=(WIDTH, up * rows))
    for index, pattern in enumerate(found):
        row, column = divmod(index, columns)
        axes = _placed(
            figure, column * across + 0.33, (rows - 1 - row) * up + 0.12, across - 0.42, 0.85
        )
        onsets, durations, pitches = pattern._notes.T
        _bars(axes, np.column_stack([onsets, onsets + 0.95 * durations]), pitches, INK, 3)
        sung, middle = (
            sorted(set(np.rint(pitches).astype(int).tolist())),
            (pitches.min() + pitches.max()) / 2,
        )
        reach = max(np.ptp(pitches) / 2 + 0.7, 3.5)
        axes.set_yticks(sung, [degree_name(it) if pattern.degrees else f"{it:+d}" for it in sung])
        axes.set(
            xlim=(0, durations.sum()),
            ylim=(middle - reach, middle + reach),
            xticks=[],
            axisbelow=True,
        )
        axes.grid(axis="y", color=FAINT, linewidth=0.3)
        about = f"{pattern.verses} verses; by chance {pattern.expected:g}"
        axes.set_title(
            f"{index + 1}. {pattern.kind.title()}, score {pattern.score:.0f}\n{about}",
            loc="left",
            pad=2,
            **_TEXT,
        )
        _plain(axes, "top", "right", "bottom")
    return figure
