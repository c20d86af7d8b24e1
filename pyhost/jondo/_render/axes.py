"""The figure's axes: the notes that are sung, by name, and time as m:ss."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.textpath import text_to_path
from matplotlib.ticker import Formatter, Locator, MaxNLocator

from jondo._base.units import to_hz
from jondo._document.result import Result
from jondo._render.pitch_names import PitchNames

TYPE_SIZE = 7.5  # points
TICKS: dict[str, Any] = {"labelsize": TYPE_SIZE - 0.5, "length": 2.5, "width": 0.5, "pad": 2}
NAME_HEIGHT, NAME_WIDTH = 6.3, 15.5  # points that a pitch's name needs
MOST_TIMES = 12  # on an axis
CLOCK_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600)


class _ClockLocator(Locator):
    """Round times on a clock, which also follow a zoom."""

    def __call__(self) -> list[float]:
        assert self.axis
        start, end = sorted(self.axis.get_view_interval())
        if end - start < MOST_TIMES / 2:
            return list(MaxNLocator(MOST_TIMES - 2, steps=[1, 2, 5, 10]).tick_values(start, end))
        step = next((s for s in CLOCK_STEPS_S if (end - start) / s <= MOST_TIMES), 2 * 3600)
        return [float(at) for at in range(int(start // step) * step, int(end) + 1, step)]


class _ClockFormatter(Formatter):
    """With as many decimals as the ticks need."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        assert isinstance(self.axis, Axis)
        ticks = self.axis.get_majorticklocs()
        exact = (d for d in range(3) if all(abs(round(at, d) - at) < 1e-6 for at in ticks))
        decimals = next(exact, 3)
        minutes, seconds = divmod(round(abs(x), decimals), 60)
        width = 2 + decimals + bool(decimals)
        return f"{'-' * bool(x < -1e-6)}{minutes:.0f}:{seconds:0{width}.{decimals}f}"


def in_font(text: str) -> str:
    """With a stand-in for each letter that the font lacks."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return "".join(c if font.get_char_index(ord(c)) else "?" for c in text)


def text_width(text: str, size: float) -> float:
    """In points, like `size`."""
    return _width_in(font_manager.FontProperties(size=size), text)


@lru_cache(4096)
def _width_in(font: font_manager.FontProperties, text: str) -> float:
    width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return 1.03 * float(width)  # hinting widens small type


def style(axes: Axes, *, time_labels: bool) -> None:
    axes.tick_params(axis="x", labelbottom=time_labels, **TICKS)
    axes.xaxis.set_major_locator(_ClockLocator())
    axes.xaxis.set_major_formatter(_ClockFormatter())
    axes.yaxis.label.set(fontsize=TYPE_SIZE, verticalalignment="center")
    axes.yaxis.set_label_coords(-0.097, 0.5)
    for spine in axes.spines.values():
        spine.set_linewidth(0.5)


def spaced(pitches: Iterable[int], semitones: float) -> list[int]:
    """Those that keep so far from all that are kept before them, from low to high."""
    kept: list[int] = []
    for midi in pitches:
        if all(abs(midi - other) >= semitones for other in kept):
            kept.append(midi)
    return sorted(kept)


def _by_weight(axes: Axes, result: Result, names: PitchNames) -> list[int]:
    """The tonic, then the pitches sung within the axes, longest first. Each C if there are none."""
    (start, end), (low, high) = axes.get_xlim(), axes.get_ylim()
    inside = range(round(low) + 1, round(high))
    sung: defaultdict[int, float] = defaultdict(float)
    for note in result.notes:
        if note.onset < end and note.onset + note.duration > start and note.midi in inside:
            sung[note.midi] += note.duration
    tonics = [midi for midi in inside if names.is_tonic(midi)]
    ranked = dict.fromkeys([*tonics, *sorted(sung, key=lambda midi: -sung[midi])])
    return list(ranked) or [it for it in inside if (it + names.setting.semitones) % 12 == 0]


def _name_height(axes: Axes) -> float:
    """In semitones."""
    low, high = axes.get_ylim()
    return float(NAME_HEIGHT * (high - low) / (axes.bbox.height / axes.figure.dpi * 72))


def name_pitches(axes: Axes, result: Result, names: PitchNames, low: int, high: int) -> None:
    """Call it once the time limits are set. The tonic is bold."""
    axes.set_ylim(low, high)
    axes.tick_params(axis="y", **TICKS)
    height = _name_height(axes)
    pitches = spaced(_by_weight(axes, result, names), height / 2)
    axes.set_yticks(pitches, [names.name(midi) for midi in pitches])
    inner = spaced(pitches, height)
    for midi, label in zip(pitches, axes.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if names.is_tonic(midi) else "normal")
        if midi not in inner:  # it would touch the name below, so it stands further out
            label.set_x(-NAME_WIDTH / 72 * axes.figure.dpi / axes.bbox.width)


def add_frequencies(axes: Axes, result: Result, names: PitchNames) -> None:
    pitches = spaced(_by_weight(axes, result, names), _name_height(axes))
    in_hz = axes.secondary_yaxis("right")
    in_hz.set_ticks(pitches, [f"{hz:.0f}" for hz in to_hz(pitches, result.tuning_hz)])
    in_hz.set_ylabel(names.hz_label, size=TYPE_SIZE)
    in_hz.tick_params(**TICKS)
    in_hz.spines["right"].set_linewidth(0.5)
