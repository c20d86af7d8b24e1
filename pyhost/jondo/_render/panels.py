"""The panels of the figure. Each draws what falls within its axes' time limits."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator

import jondo._core as _core
from jondo._base.units import to_midi
from jondo._document.result import Result
from jondo._formats.common import cued_onsets
from jondo._render.axes import TICKS, TYPE_SIZE, add_frequencies, name_pitches
from jondo._render.pitch_names import PitchNames
from jondo._render.spectrogram import Spectrogram

# Blue and orange stay apart for colour-blind readers, and in grey print.
BLUE, ORANGE, GREY = "#08408f", "#d55e00", "#9a9a9a"
CURVE: dict[str, Any] = {"color": BLUE, "linewidth": 0.6, "solid_joinstyle": "round"}
NOTE: dict[str, Any] = {"facecolor": "#ffb454a0", "edgecolor": ORANGE, "linewidth": 0.45}
LEGEND: dict[str, Any] = {
    "frameon": False,
    "fontsize": TYPE_SIZE,
    "borderpad": 0,
    "borderaxespad": 0,
    "handlelength": 1.4,
    "handletextpad": 0.5,
    "columnspacing": 1.2,
}

# The axis label of each onset function, and the sign of its threshold.
ONSET_FUNCTIONS = {
    "probability": ("Onset\nprobability", 0),
    "envelope": ("Envelope\n(cents)", 1),
    "slope": ("Slope\n(cents)", 1),
    "volume": ("Volume\n(dB)", -1),
    "dip": ("Dip\n(z-score)", -1),
}


def onset_functions(result: Result) -> list[str]:
    """Those that the method computed. Another's curve is all zeros, or zeros and ones."""
    return [
        name for name in ONSET_FUNCTIONS if not np.isin(result.curves.get(name, 0), (0, 1)).all()
    ]


def _frames_shown(axes: Axes) -> slice:
    start, end = axes.get_xlim()
    return slice(int(start * _core.FRAME_RATE), int(end * _core.FRAME_RATE) + 2)


def draw_transcription(
    axes: Axes,
    result: Result,
    names: PitchNames,
    pitches: tuple[int, int],
    picture: Spectrogram | None,
) -> None:
    start, end = axes.get_xlim()
    if picture:
        first = int((start - picture.start) / picture.step)
        shades = picture.shades[:, first : int((end - picture.start) / picture.step) + 1]
        left = picture.start + first * picture.step
        extent = (left, left + shades.shape[1] * picture.step, *pitches)
        # Never darker than mid-grey, so that the curve stands out.
        axes.imshow(shades, "gray_r", vmin=0, vmax=420, extent=extent, aspect="auto")
    axes.set_xlim(start, end)

    boxes = [
        [(x, n.midi + dy) for x, dy in ((n.onset, -0.5), (stop, -0.5), (stop, 0.5), (n.onset, 0.5))]
        for n in result.notes
        if n.onset < end and (stop := n.onset + n.duration) > start
    ]
    axes.add_collection(PolyCollection(boxes, label="notes", **NOTE), autolim=False)
    shown = _frames_shown(axes)
    sung = to_midi(result.pitch.hz[shown], result.tuning_hz)
    axes.plot(result.pitch.times[shown], sung, label="pitch", **CURVE)

    name_pitches(axes, result, names, *pitches)
    axes.set_ylabel(names.label)
    axes.grid(axis="y", color="black", alpha=0.12, linewidth=0.3)
    axes.set_axisbelow(True)
    add_frequencies(axes, result, names)


def draw_melody(axes: Axes, result: Result, names: PitchNames) -> None:
    shown = _frames_shown(axes)
    times = result.pitch.times[shown]
    before = to_midi(result.curves.get("melody", result.pitch.hz)[shown], result.tuning_hz)
    after = to_midi(result.pitch.hz[shown], result.tuning_hz)
    axes.plot(times, before, label="Before the vocal filter", **CURVE)[0].set_color(GREY)
    axes.plot(times, after, label="After", **CURVE)
    found = np.concatenate([before, after])
    found = found[np.isfinite(found)]
    low, high = (round(found.min()), round(found.max())) if len(found) else (55, 67)
    for_legend = (high - low + 4) // 5
    name_pitches(axes, result, names, low - 2, high + 2 + for_legend)
    axes.set_ylabel("Melody")
    axes.legend(loc="upper right", ncols=2, **LEGEND | {"borderaxespad": 0.4})


def draw_onset_function(axes: Axes, result: Result, name: str) -> None:
    """The function, its threshold, and a mark at each onset that it gave."""
    label, sign = ONSET_FUNCTIONS[name]
    shown = _frames_shown(axes)
    axes.plot(result.pitch.times[shown], result.curves[name][shown], color="0.15", linewidth=0.45)
    threshold = result.options.get(f"{name}_threshold")
    if isinstance(threshold, float):
        axes.axhline(sign * threshold, color=BLUE, linewidth=0.5, linestyle=(0, (4, 3)))
    start, end = axes.get_xlim()
    onsets = [at for at, cue in cued_onsets(result) if cue == name and start <= at <= end]
    across = axes.get_xaxis_transform()
    axes.vlines(onsets, 0, 1, transform=across, color=ORANGE, linewidth=0.5, alpha=0.7, zorder=1)
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.tick_params(axis="y", **TICKS)
    axes.set_ylabel(label)
