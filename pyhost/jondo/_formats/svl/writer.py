"""Sonic Visualiser layers: the form, the onsets, the pitch curve and the notes, on one scale."""

import math
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from xml.etree.ElementTree import Element

import jondo._core as _core
from jondo._base.spelling import spelled, with_signs
from jondo._base.units import to_hz
from jondo._document.result import Result
from jondo._formats.common import add, cued_onsets, pitch_range, velocities, write_xml
from jondo._formats.form_labels import labelled
from jondo._formats.svl.reader import OUR_LAYERS

# Sonic Visualiser's numbers for a layer's properties.
AUTO_ALIGN, LOG_SCALE = 0, 2
POINTS = 0
BARS_STYLE, SEGMENTS, LINEAR_REGIONS = 0, 1, 2
DISCRETE_CURVES = 6  # breaks the line where frames are missing
BLACK_ON_WHITE, METER_COLOURS, LOG_FREQUENCY = 3, 1, 1

PIXEL_S = 181 / 44100
WINDOW_S = 4096 / 44100  # of the spectrogram
NOTE_HEIGHT = 0.7  # semitones, in the middle of the range
# The heights of their rows, as shares of the pane, and their colour. A bar's label stands before
# it, so lines take two rows in turn.
BARS = {"verses": ((0.03,), "Green", "#008000"), "lines": ((0.13, 0.08), "Blue", "#000080")}


class _Layers:
    def __init__(self, result: Result) -> None:
        self.root = Element("sv")
        self._data = add(self.root, "data")
        self.result = result
        self.low, self.high = to_hz(pitch_range(result), result.tuning_hz).round(3).tolist()
        self.in_hz: dict[str, object] = {"units": "Hz", "minimum": self.low, "maximum": self.high}
        # A pane of its own under the waveform, which opens on the first note.
        zoom = self.frame(PIXEL_S)
        self._view = add(
            add(self.root, "display"),
            "view",
            type="pane",
            centre=self.frame(result.notes[0].onset if result.notes else 0) + 400 * zoom,
            zoom=zoom,
            followPan=1,
            followZoom=1,
            tracking="page",
            centreLineVisible=1,
        )

    def frame(self, seconds: float) -> int:
        return round(seconds * self.result.sample_rate)

    def _ids(self) -> list[int]:
        """Of the next layer's model, its dataset, and itself."""
        return [3 * len(self._view) + i for i in (1, 2, 3)]

    def add(self, name: str, model: dict[str, object], layer: dict[str, object]) -> None:
        model_id, _, layer_id = self._ids()
        span = {"sampleRate": self.result.sample_rate, "start": 0}
        span["end"] = self.frame(self.result.duration)
        add(self._data, "model", **{"id": model_id, "name": name, **span, **model})
        names = {"name": name, "presentationName": name}
        add(self._view, "layer", id=layer_id, model=model_id, **names, **layer)

    def add_sparse(self, name: str, model: dict[str, object], layer: dict[str, object]) -> Element:
        """Add a layer, and return the dataset that takes its points."""
        dataset_id = self._ids()[1]
        sparse = {"type": "sparse", "notifyOnAdd": "true", "dataset": dataset_id}
        self.add(name, sparse | model, layer | {"darkBackground": "false"})
        return add(self._data, "dataset", id=dataset_id, dimensions=model["dimensions"])

    def last(self, count: int) -> list[Element]:
        return self._view[-count:]

    def bring_to_front(self, layers: list[Element]) -> None:
        self._view[:] = [*(it for it in self._view if it not in layers), *layers]

    def mute_last(self) -> None:
        model = self._view[-1].get("model")
        add(self._data, "playparameters", model=model, mute="true", pan=0, gain=1, clipId="")


def _add_spectrogram(layers: _Layers, audio: Path) -> None:
    # A layer can only name a model of its own file, so the recording is loaded a second time.
    layers.add(
        "jondo: spectrogram",
        {"name": audio.name, "type": "wavefile", "file": audio},
        {
            "type": "spectrogram",
            "channel": -1,
            "windowSize": 2 ** round(math.log2(layers.frame(WINDOW_S))),
            "windowHopLevel": 4,
            "oversampling": 4,
            "minFrequency": round(layers.low),
            "maxFrequency": round(layers.high),
            "frequencyScale": LOG_FREQUENCY,
            "colourScheme": BLACK_ON_WHITE,
            "colourScale": METER_COLOURS,
            "normalizeVisibleArea": "true",
            "gain": 0.4,  # no darker than grey, or the curve would be lost in it
        },
    )
    layers.mute_last()


def _add_onsets(layers: _Layers, is_shown: bool) -> None:
    onsets = layers.add_sparse(
        "jondo: onsets",
        {"dimensions": 1, "resolution": 1},
        {"type": "timeinstants", "colourName": "Purple", "colour": "#c832ff"}
        | {"visible": str(is_shown).lower()},
    )
    for onset, cue in cued_onsets(layers.result):
        add(onsets, "point", frame=layers.frame(onset), label=cue)


def _add_pitch(layers: _Layers, vertical_scale: int) -> None:
    points = layers.add_sparse(
        "jondo: pitch",
        {"dimensions": 2, "resolution": layers.frame(1 / _core.FRAME_RATE), **layers.in_hz},
        {
            "type": "timevalues",
            "plotStyle": DISCRETE_CURVES,
            "verticalScale": vertical_scale,
            "scaleMinimum": layers.low,
            "scaleMaximum": layers.high,
            "colourName": "Bright Blue",
            "colour": "#1e96ff",
        },
    )
    pitch = layers.result.pitch
    sung = pitch.hz > 0
    for time, hz in zip(pitch.times[sung].tolist(), pitch.hz[sung].tolist(), strict=True):
        add(points, "point", frame=layers.frame(time), value=f"{hz:.4f}", label="")


def _add_names(layers: _Layers) -> None:
    """A note layer shows its labels only under the pointer."""
    result = layers.result
    points = layers.add_sparse(
        "jondo: names",
        {"dimensions": 2, "resolution": 1, **layers.in_hz},
        {"type": "timevalues", "plotStyle": POINTS, "verticalScale": AUTO_ALIGN}
        | {"colourName": "Black", "colour": "#000000"},
    )
    for note in result.notes:
        add(
            points,
            "point",
            frame=layers.frame(note.onset),
            value=f"{to_hz(note.midi + NOTE_HEIGHT / 2, result.tuning_hz):.4f}",
            label=with_signs(spelled(note.midi, result.tonic, result.mode)),
        )


def _add_notes(layers: _Layers, is_spelled: bool) -> None:
    result = layers.result
    height_hz = math.sqrt(layers.low * layers.high) * (2 ** (NOTE_HEIGHT / 12) - 1)
    points = layers.add_sparse(
        "jondo: notes",
        {"dimensions": 3, "resolution": 1, "subtype": "note", **layers.in_hz}
        | {"valueQuantization": f"{height_hz:.1f}"},  # which is how thick a note is drawn
        {
            "type": "notes",
            "verticalScale": AUTO_ALIGN,
            "colourName": "Bright Red",
            "colour": "#ff0000",
        },
    )
    for note, velocity in zip(result.notes, velocities(result), strict=True):
        start = layers.frame(note.onset)
        add(
            points,
            "point",
            frame=start,
            value=f"{to_hz(note.midi, result.tuning_hz):.4f}",
            duration=layers.frame(note.onset + note.duration) - start,
            level=f"{velocity / 127:.3f}",
            label=spelled(note.midi, result.tonic, result.mode) if is_spelled else note.name,
        )


def _add_regions(
    layers: _Layers, name: str, values: Sequence[float], scale: dict[str, object], **look: object
) -> None:
    """The regions take the values in turn."""
    if not (spans := labelled(layers.result, name)):
        return
    regions = layers.add_sparse(
        OUR_LAYERS + name,
        {"dimensions": 3, "resolution": 1, "subtype": "region", "valueQuantization": 0, **scale},
        {"type": "regions", **look},
    )
    for span, value in zip(spans, cycle(values)):
        start = layers.frame(span.start)
        frames = {"frame": start, "duration": layers.frame(span.end) - start}
        add(regions, "point", **frames, value=value, label=span.text)


def _add_form(layers: _Layers, behind: int) -> None:
    """Last in the file, since programs take the first points with a duration for the notes."""
    front = layers.last(behind)
    # Only segments have their label at their start, and two layers of them would collide.
    _add_regions(
        layers,
        "words",
        (0, 1),
        {"minimum": 0, "maximum": 8},
        plotStyle=SEGMENTS,
        verticalScale=LINEAR_REGIONS,
        fillColourMap="Black on White",
    )
    for name, (heights, colour_name, colour) in BARS.items():
        rows = [round(layers.low * (layers.high / layers.low) ** it) for it in heights]
        look = {"colourName": colour_name, "colour": colour}
        _add_regions(
            layers, name, rows, layers.in_hz, verticalScale=AUTO_ALIGN, plotStyle=BARS_STYLE, **look
        )
    layers.bring_to_front(front)


def write(result: Result, path: Path) -> None:
    layers = _Layers(result)
    _add_onsets(layers, is_shown=True)
    _add_pitch(layers, LOG_SCALE)
    _add_notes(layers, is_spelled=False)  # Programs read these labels, as they do `Note.name`.
    _add_form(layers, behind=2)
    write_xml(layers.root, "sonic-visualiser", path)


def write_view(result: Result, path: Path, audio: Path) -> None:
    """With names, over a spectrogram. It holds the path of `audio`, so it is not for keeping."""
    layers = _Layers(result)
    _add_spectrogram(layers, audio)
    _add_onsets(layers, is_shown=False)
    layers.mute_last()
    _add_pitch(layers, AUTO_ALIGN)
    _add_names(layers)
    layers.mute_last()
    _add_notes(layers, is_spelled=True)
    _add_form(layers, behind=3)
    write_xml(layers.root, "sonic-visualiser", path)
