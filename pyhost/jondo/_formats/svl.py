"""Sonic Visualiser layers: the onsets, the pitch curve and the notes, on one scale."""

from pathlib import Path
from xml.etree.ElementTree import Element

from jondo import _core
from jondo._formats.common import add, cued_onsets, pitch_range, velocities, write_xml
from jondo._result import Result
from jondo._units import to_hz

# Sonic Visualiser's numbers for a layer's properties.
AUTO_ALIGN, LOG_SCALE = 0, 2
DISCRETE_CURVES = 6  # breaks the line where frames are missing

PIXEL_S = 512 / 44100


class _Layers:
    def __init__(self, result: Result) -> None:
        self.root = Element("sv")
        self._data = add(self.root, "data")
        self._result = result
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
        return round(seconds * self._result.sample_rate)

    def add(self, name: str, model: dict[str, object], layer: dict[str, object]) -> Element:
        """Add a layer, and return the dataset that takes its points."""
        model_id, dataset_id, layer_id = (3 * len(self._view) + i for i in (1, 2, 3))
        span = {"start": 0, "end": self.frame(self._result.duration)}
        add(
            self._data,
            "model",
            id=model_id,
            name=name,
            sampleRate=self._result.sample_rate,
            type="sparse",
            notifyOnAdd="true",
            dataset=dataset_id,
            **span,
            **model,
        )
        add(
            self._view,
            "layer",
            id=layer_id,
            name=name,
            presentationName=name,
            model=model_id,
            darkBackground="false",
            **layer,
        )
        return add(self._data, "dataset", id=dataset_id, dimensions=model["dimensions"])


def write(result: Result, path: Path) -> None:
    layers = _Layers(result)
    low, high = (f"{hz:.3f}" for hz in to_hz(pitch_range(result), result.tuning_hz))
    in_hz: dict[str, object] = {"units": "Hz", "minimum": low, "maximum": high}

    onsets = layers.add(
        "jondo: onsets",
        {"dimensions": 1, "resolution": 1},
        {"type": "timeinstants", "colourName": "Purple", "colour": "#c832ff"},
    )
    for onset, cue in cued_onsets(result):
        add(onsets, "point", frame=layers.frame(onset), label=cue)

    pitch = layers.add(
        "jondo: pitch",
        {"dimensions": 2, "resolution": layers.frame(1 / _core.FRAME_RATE), **in_hz},
        {
            "type": "timevalues",
            "plotStyle": DISCRETE_CURVES,
            "verticalScale": LOG_SCALE,
            "scaleMinimum": low,
            "scaleMaximum": high,
            "colourName": "Black",
            "colour": "#000000",
        },
    )
    sung = result.pitch.hz > 0
    for time, hz in zip(
        result.pitch.times[sung].tolist(), result.pitch.hz[sung].tolist(), strict=True
    ):
        add(pitch, "point", frame=layers.frame(time), value=f"{hz:.4f}", label="")

    notes = layers.add(
        "jondo: notes",
        {"dimensions": 3, "resolution": 1, "subtype": "note", "valueQuantization": 0, **in_hz},
        {"type": "notes", "verticalScale": AUTO_ALIGN, "colourName": "Orange", "colour": "#ff9632"},
    )
    for note, velocity in zip(result.notes, velocities(result), strict=True):
        start = layers.frame(note.onset)
        add(
            notes,
            "point",
            frame=start,
            value=f"{to_hz(note.midi, result.tuning_hz):.4f}",
            duration=layers.frame(note.onset + note.duration) - start,
            level=f"{velocity / 127:.3f}",
            label=note.name,
        )

    write_xml(layers.root, "sonic-visualiser", path)
