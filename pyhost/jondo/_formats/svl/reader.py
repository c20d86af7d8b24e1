"""Layers of Sonic Visualiser and Tony, exported (.svl) or in a session (.sv, .ton)."""

import math
from array import array
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO
from xml.parsers import expat

import numpy as np

from jondo._base.errors import FormatError
from jondo._base.note_names import midi_of
from jondo._base.units import Floats
from jondo._formats.delimited.cells import number
from jondo._formats.delimited.header import Heading, heading
from jondo._formats.delimited.table import Table
from jondo._formats.tracks import Track, TrackChoice, choose_track

MAX_DEPTH = 32
OUR_LAYERS = "jondo: "  # how the names start that we give them
LABEL = 3  # the column of a note layer that holds the note which its label names


@dataclass(frozen=True)
class NoteLayer:
    table: Table
    is_ours: bool


@dataclass
class Layers:
    """The models of one file, and each dataset's points: line, frame, value, duration, name."""

    path: Path
    models: list[dict[str, str]] = field(default_factory=list)
    points: dict[str, "array[float]"] = field(default_factory=dict)
    shown_names: dict[str, str] = field(default_factory=dict)  # by the model's id
    labels: dict[str, list[str]] = field(default_factory=dict)  # of each dataset's points

    def _pitch_layer(self, models: list[dict[str, str]]) -> dict[str, str] | None:
        if len(models) > 1:
            named = [model for model in models if "pitch" in model.get("name", "").lower()]
            if len(named) != 1:
                names = ", ".join(f"{model.get('name', '')!r:.40}" for model in models[:5])
                advice = "export the one that you mean by itself"
                raise FormatError(f"{self.path}: has several pitch layers ({names}): {advice}")
            return named[0]
        return models[0] if models else None

    def _track(self, model: dict[str, str]) -> Track:
        """Under the name that Sonic Visualiser shows, which a person may have given the layer."""
        name = self.shown_names.get(model.get("id", "")) or model.get("name", "")
        return Track(name, self._table(model).values[:, [0, 2, 1]])

    def _points(self, model: dict[str, str]) -> tuple[Floats, float]:
        """With the sample rate."""
        rate = number(model.get("sampleRate", "")) or math.nan
        if not 1 <= rate < math.inf:
            raise FormatError(f"{self.path}, line {model['line']}: the layer has no sample rate")
        if model.get("dataset") not in self.points:
            raise FormatError(f"{self.path}, line {model['line']}: the layer's points are missing")
        return np.array(self.points[model["dataset"]]).reshape(-1, 5), rate

    def regions(self, name: str) -> list[tuple[float, float, str]] | None:
        """The start, end and label of each, in the region layer of that name."""
        for model in self.models:
            if model.get("subtype") == "region" and model.get("name") == name:
                points, rate = self._points(model)
                times = np.cumsum(points[:, [1, 3]], axis=1) / rate
                if (wrong := ~np.isfinite(times[:, 1]) | (points[:, 3] < 0)).any():
                    place = f"{self.path}, line {points[wrong.argmax(), 0]:.0f}"
                    raise FormatError(f"{place}: the region has no frame or no duration")
                rows = zip(times.tolist(), self.labels[model["dataset"]], strict=True)
                return [(start, end, label) for (start, end), label in rows]
        return None

    def _table(self, model: dict[str, str]) -> Table:
        points, rate = self._points(model)
        points = points[np.argsort(points[:, 1], kind="stable")]
        unit = heading(f"pitch {model.get('units', '')}").unit
        headings = [Heading("time"), Heading("pitch", unit), Heading("duration"), Heading("other")]
        values = points[:, 1:] / np.array([rate, 1, rate, 1])
        width = 4 if model["dimensions"] == "3" else 2
        return Table(self.path, values[:, :width], points[:, 0].astype(np.int64), headings[:width])

    def notes(self, choice: TrackChoice) -> NoteLayer | None:
        kinds = [("3", "note"), ("3", "flexinote"), ("3", None)]
        models = [m for m in self.models if (m.get("dimensions"), m.get("subtype")) in kinds]
        if not models:
            return None
        model = models[choose_track(self.path, [*map(self._track, models)], choice, "note layer")]
        return NoteLayer(self._table(model), model.get("name", "").startswith(OUR_LAYERS))

    def pitch(self) -> Table | None:
        curves = [m for m in self.models if m.get("dimensions") == "2" and not m.get("subtype")]
        pitched = [m for m in curves if heading(m.get("units", "")).unit in ("Hz", "MIDI")]
        model = self._pitch_layer(pitched or [m for m in curves if not m.get("units")])
        if model is None:
            return None
        table = self._table(model)
        # Dragging a point can leave it on top of another.
        hidden = np.append(np.diff(table.values[:, 0]) == 0, False)[: len(table)]
        if hidden.any():
            table.warn(
                "of two points at one time, the later in the file is used", int(hidden.argmax())
            )
        return table.rows(~hidden)


def read_layers(path: Path, text: TextIO) -> Layers:
    layers = Layers(path)
    parser = expat.ParserCreate()
    opened: list[str | None] = []  # for each open element, its id if it is a dataset

    def fail(cause: str) -> FormatError:
        return FormatError(f"{path}, line {parser.CurrentLineNumber}: {cause}")

    def value(point: dict[str, str], name: str) -> float:
        found = number(point.get(name, ""))
        if found is None:
            raise fail(f"the {name} {point[name]!r:.40} is not a number")
        return found

    def start(tag: str, attributes: dict[str, str]) -> None:
        if not opened and tag != "sv":
            raise fail("is XML, but not a layer of Sonic Visualiser or Tony")
        if len(opened) > MAX_DEPTH:
            raise fail("is nested too deeply")
        if tag == "point" and opened[-1] is not None:
            numbers = [value(attributes, name) for name in ("frame", "value", "duration")]
            name = midi_of(attributes.get("label", "")) or math.nan
            layers.points[opened[-1]].extend([parser.CurrentLineNumber, *numbers, name])
            layers.labels[opened[-1]].append(attributes.get("label", ""))
        elif tag == "model" and attributes.get("type") == "sparse":
            layers.models.append(attributes | {"line": str(parser.CurrentLineNumber)})
        elif tag == "layer" and attributes.get("presentationName"):
            layers.shown_names[attributes.get("model", "")] = attributes["presentationName"]
        elif tag == "dataset":
            layers.points[attributes.setdefault("id", "")] = array("d")
            layers.labels[attributes["id"]] = []
        opened.append(attributes["id"] if tag == "dataset" else None)

    def doctype(name: str, system: str | None, public: str | None, has_own_rules: bool) -> None:
        # Entities, which can swell a file or name another, are declared nowhere else.
        if system or has_own_rules:
            raise fail("has a document type with declarations, which no layer needs")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(text.read().lstrip(), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise FormatError(f"{path}, line {error.lineno}: the XML is broken: {cause}") from None
    return layers
