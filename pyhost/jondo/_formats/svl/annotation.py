"""The notes, curve and form of a file of layers. In our own, a note's label may be an edit."""

import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TextIO

import numpy as np

from jondo._base.errors import FormatError, JondoWarning
from jondo._base.units import CONCERT_A4_HZ, MIDI_A4, Floats, to_midi
from jondo._formats.notes_csv import notes_of
from jondo._formats.parsed import Annotation, ReadRequest, from_cells
from jondo._formats.pitch_cells import PitchCells, labels_since
from jondo._formats.pitch_csv import curve_of
from jondo._formats.redundancy import layer_tuning, settle_layer
from jondo._formats.svl.form import read_form
from jondo._formats.svl.reader import LABEL, Layers, read_layers


def _curve(layers: Layers) -> tuple[Floats, Floats] | None:
    points = layers.pitch()
    if points is None:
        return None
    return curve_of(points) if len(points) else (np.empty(0), np.empty(0))


def _sung_under(notes: Floats, layers: Layers) -> Floats:
    """The curve's median under each note, as a MIDI number. NaN where there is none."""
    curve = None
    with suppress(FormatError), warnings.catch_warnings():
        warnings.simplefilter("ignore", JondoWarning)  # the notes were asked for, not the curve
        curve = _curve(layers)
    times, hz = curve or (np.empty(0), np.empty(0))
    times, midi = times[hz > 0], to_midi(hz[hz > 0])
    spans = np.searchsorted(times, np.cumsum(notes[:, :2], axis=1)).tolist()
    return np.array([np.median(midi[a:b]) if b > a else np.nan for a, b in spans])


def _notes(layers: Layers, request: ReadRequest) -> Annotation:
    layer, baseline = layers.notes(request.track), request.baseline
    if layer is None:
        return Annotation()
    notes, rows = notes_of(layer.table)
    if not (layer.is_ours or baseline):
        return Annotation(notes, lines=rows.lines)
    values, names, absent = notes[:, 2], rows.values[:, LABEL], np.full(len(notes), np.nan)
    sung = absent if baseline else _sung_under(notes, layers)
    tuning_hz = baseline.tuning_hz if baseline else layer_tuning(values, names, sung)
    if tuning_hz is None and len(notes):
        return Annotation(notes, lines=rows.lines)
    on = tuning_hz or CONCERT_A4_HZ
    sharp = float(to_midi(on)) - MIDI_A4
    said = PitchCells(rows, notes[:, :2], values - sharp, names, absent, absent, absent)
    labels = labels_since(said, baseline) if baseline else settle_layer(said, sung - sharp, on)
    notes[:, 2] = np.where(np.rint(said.number) == labels, values, labels + sharp)
    return replace(from_cells(said, labels, tuning_hz), notes=notes)


def read_svl(path: Path, text: TextIO, request: ReadRequest) -> Annotation:
    layers = read_layers(path, text)
    found = Annotation() if request.wanted == "pitch" else _notes(layers, request)
    pitch = None if request.wanted == "notes" else _curve(layers)
    form = None if request.wanted == "pitch" else read_form(layers)
    return replace(found, pitch=pitch, any_order=True, form=form)
