"""The figure's words, lines and verses, in strips under the notes."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from jondo._document.excerpt import verses_in_own_keys
from jondo._document.form import number_at
from jondo._document.result import Result
from jondo._document.spans import Span
from jondo._formats.common import printable
from jondo._render.axes import TICKS, TYPE_SIZE, in_font, text_width
from jondo._render.panels import ORANGE
from jondo._render.score_keys import Key, Setting

# All lengths are in points.
SIZE = TYPE_SIZE - 0.5
HEIGHTS = {"Words": 16.0, "Line": 10.5, "Verse": 10.5}
SHADES = {"Line": "#e9e9e9", "Verse": "#d3dff0"}
SPACE = 2.6  # between two words, and before a label
LEADER = 5.0  # the height of the stroke from a word's start to its text
FARTHEST = 60.0  # that a word stands before its line's start
OVERHANG = 28.0  # of a word into the right margin
LANE, SECOND_LANE_S = 8.5, 16  # in a row that is longer, a line's words may run under the next's
MOST_WORDS_S = 150  # a row that is longer has no room for words
MOST_LETTERS = 200  # more than a row holds


def _width(text: str) -> float:
    return text_width(text, SIZE)


def _shown(text: str) -> str:
    return in_font(printable(text[:MOST_LETTERS]))


def _fitting(labels: Sequence[str], room: float) -> str:
    """The first that fits, if any."""
    return next((it for it in labels if room > SIZE / 2 and _width(it) <= room), "")


def _shortened(text: str) -> list[str]:
    """The text, and then ever fewer of its words."""
    words = text.split()
    return [text, *(" ".join(words[:count]) + "…" for count in range(len(words) - 1, 0, -1))]


def _apart(
    wanted: Sequence[float], widths: Sequence[float], low: float, high: float
) -> list[float]:
    """The left edges nearest to those wanted at which no two touch, from `low` to `high`."""
    before = [0, *accumulate(widths)]
    # Those that would touch move as one block, to the mean of their wishes.
    blocks: list[tuple[float, int]] = []
    for at, taken in zip(wanted, before, strict=False):
        total, count = at - taken, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            last = blocks.pop()
            total, count = total + last[0], count + last[1]
        blocks.append((total, count))
    shifts = [total / count for total, count in blocks for _ in range(count)]
    return [
        max(low, min(shift, high - before[-1])) + taken
        for shift, taken in zip(shifts, before, strict=False)
    ]


def _verse_labels(result: Result, used: set[Setting]) -> list[list[str]]:
    """For each verse, from the longest to the shortest. It names a key that the legend does not."""
    labels, verses = [], verses_in_own_keys(result) or result.verses
    as_sung = "sung in " * any(it.semitones for it in used)
    for number, verse in enumerate(verses, result._in_whole.verses_before + 1):
        name = f"{number}  {_shown(verse.text)}".strip()
        labels.append([*_shortened(name)[: -1 if verse.text else None], str(number)])
        key = Key(verse.tonic, verse.mode)
        if key.is_sure and {key} != {it.sung for it in used}:
            labels[-1].insert(0, f"{name}  ({as_sung}{key.name})")
    return labels


class _Strip:
    """Axes under a panel, whose units are points from its top left corner."""

    def __init__(self, panel: Axes, height: float) -> None:
        self.panel = panel
        self.width, tall = (float(it) * 72 / panel.figure.dpi for it in panel.bbox.size)
        self.axes = panel.inset_axes((0, -height / tall, 1, height / tall), label="form")
        self.axes.set(xlim=(0, self.width), ylim=(height, 0), xticks=[], navigate=False)
        self.axes.patch.set_visible(False)

    def at(self, seconds: float) -> float:
        start, end = self.panel.get_xlim()
        return min(max((seconds - start) / (end - start), 0), 1) * self.width

    def write(self, x: float, baseline: float, text: str, color: str = "black") -> None:
        if text:
            self.axes.text(
                x, baseline, text, size=SIZE, color=color, parse_math=False, usetex=False
            )

    def clear(self) -> None:
        for artist in [*self.axes.texts, *self.axes.collections]:
            artist.remove()


class Tiers:
    """What a figure shows of the form. No label touches another: it is moved, cut or left out."""

    def __init__(self, result: Result, row_s: float, used: set[Setting]) -> None:
        self._lines = result.lines
        self._words = result.words if row_s <= MOST_WORDS_S else []
        line_labels = [
            [*_shortened(f"{number}  {_shown(line.text)}")[:-1], str(number)]
            if line.text and not number_at(self._words, line.start, line.end)
            else [str(number)]
            for number, line in enumerate(self._lines, result._in_whole.lines_before + 1)
        ]
        self._boxes = {
            "Line": (self._lines, line_labels),
            "Verse": (result._layers["verses"], _verse_labels(result, used)),
        }
        held = {"Words": self._words} | {name: it[0] for name, it in self._boxes.items()}
        self._lanes = 2 if row_s > SECOND_LANE_S else 1
        heights = HEIGHTS | {"Words": HEIGHTS["Words"] + (LANE - 3) * (self._lanes - 1)}
        names = [name for name in heights if held[name]]
        self._bottoms = dict(zip(names, accumulate(heights[it] for it in names), strict=True))
        self._points = max(self._bottoms.values(), default=0.0)
        self.height = self._points / 72  # inches

    def draw_under(self, panel: Axes) -> None:
        """Call it once the time limits are set. The time axis moves down, under the strips."""
        if not self._bottoms:
            return
        strip = _Strip(panel, self._points)
        panel.spines["bottom"].set_position(("outward", self._points))
        strip.axes.set_yticks([at - 5.2 for at in self._bottoms.values()], list(self._bottoms))
        strip.axes.tick_params(axis="y", **TICKS | {"length": 0, "pad": 4.5})
        strip.axes.spines["top"].set_linewidth(0.5)
        strip.axes.spines[["left", "right", "bottom"]].set_visible(False)

        def draw(_: Axes) -> None:
            strip.clear()
            for name, bottom in self._bottoms.items():
                if name == "Words":
                    self._draw_words(strip, bottom)
                else:
                    self._draw_boxes(strip, name, bottom)

        draw(panel)
        panel.callbacks.connect("xlim_changed", draw)  # a zoom makes room for more

    def _draw_boxes(self, strip: _Strip, name: str, bottom: float) -> None:
        top, boxes = bottom - HEIGHTS[name], []
        for span, labels in zip(*self._boxes[name], strict=True):
            left, right = strip.at(span.start), strip.at(span.end)
            if left < right:
                boxes.append([(left, top), (right, top), (right, bottom), (left, bottom)])
                strip.write(left + SPACE, bottom - 2.8, _fitting(labels, right - left - SPACE - 1))
        look = PolyCollection(boxes, facecolor=SHADES[name], edgecolor="0.35", linewidth=0.3)
        strip.axes.add_collection(look, autolim=False)

    def _draw_words(self, strip: _Strip, bottom: float) -> None:
        start, end = strip.panel.get_xlim()
        shown = [word for word in self._words if word.start < end and word.end > start]
        by_line = [
            list(words)
            for _, words in groupby(shown, lambda it: number_at(self._lines, it.start, it.end))
        ]
        starts = [strip.at(words[0].start) for words in by_line]
        limits = [*starts, *[strip.width + OVERHANG] * self._lanes][self._lanes :]
        strokes: list[list[tuple[float, float]]] = []
        free = [0.0] * self._lanes  # where each lane's last word ends
        for words, first, high in zip(by_line, starts, limits, strict=True):
            lane = next((it for it, at in enumerate(free) if at <= first + 1e-6), 0)
            needed = sum(_width(_shown(word.text)) + SPACE for word in words)
            low = max(free[lane], first - FARTHEST)
            if self._lanes > 1:  # with no leaders, only its place says whose a line is
                low = max(low, min(first, high - needed))
            texts = _as_many_as_fit(words, high - low)
            widths = [_width(text) + SPACE for text in texts]
            wanted = [strip.at(word.start) for word in words[: len(texts)]]
            lefts = _apart(wanted, widths, low, high)
            baseline = bottom - 3 - LANE * (self._lanes - 1 - lane)
            for index, (text, at, left) in enumerate(zip(texts, wanted, lefts, strict=True)):
                is_held = words[index].start < start  # from the row before
                strip.write(left, baseline, text, "0.45" if is_held else "black")
                free[lane] = left + widths[index]
                if not is_held:
                    leader = [(left + 0.8, LEADER + 1)] * (self._lanes == 1)
                    strokes.append([(at, 0), (at, LEADER / 2), *leader])
        look = LineCollection(strokes, color=ORANGE, linewidth=0.45)
        strip.axes.add_collection(look, autolim=False)


def _as_many_as_fit(words: Sequence[Span], room: float) -> list[str]:
    """An ellipsis stands for the rest."""
    texts = [_shown(word.text) for word in words]
    ends = list(accumulate(_width(text) + SPACE for text in texts))
    if ends[-1] <= room + 1e-6:
        return texts
    count = bisect_right(ends, room - _width("…"))
    return [*texts[: count - 1], texts[count - 1] + "…"] if count else []
