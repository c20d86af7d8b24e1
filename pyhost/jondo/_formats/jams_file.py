"""JAMS, the format of annotated music collections."""

import json
from pathlib import Path

import jams

from jondo._base.version import __version__
from jondo._document.result import Result
from jondo._formats.common import cued_onsets, title
from jondo._formats.form_labels import labelled
from jondo._formats.jams_reader import FORM_NAMESPACES


def write(result: Result, path: Path) -> None:
    jam = jams.JAMS(file_metadata={"title": title(result), "duration": result.duration})
    jam.sandbox.update(tuning_hz=result.tuning_hz, channel=result.channel, options=result.options)
    jam.sandbox.update(tonic=result.tonic, mode=result.mode)
    source = "program, corrected by a person" if result.corrected else "program"

    def annotation(namespace: str) -> jams.Annotation:
        about = {"annotation_tools": f"jondo {__version__}", "data_source": source}
        jam.annotations.append(
            jams.Annotation(namespace, annotation_metadata=about, duration=result.duration)
        )
        return jam.annotations[-1]

    labels, sung, onsets = map(annotation, ("note_midi", "note_hz", "onset"))
    if result._has_curve:
        annotation("pitch_contour")
    for note in result.notes:
        labels.append(note.onset, note.duration, note.midi, note.confidence)
        sung.append(note.onset, note.duration, note.hz, note.confidence)
    for onset, cue in cued_onsets(result):
        onsets.append(onset, 0, cue)
    for name, namespace in FORM_NAMESPACES.items():
        if spans := labelled(result, name):
            layer = annotation(namespace)
            layer.sandbox.update(name=name)
            for span in spans:
                layer.append(span.start, span.end - span.start, span.text)
    jam.validate()

    # The library takes most of a minute over an hour of frames, so they go in as plain columns.
    document = json.loads(jam.dumps())
    contour = document["annotations"][3] if result._has_curve else {}
    contour["data"] = {
        "time": result.pitch.times.tolist(),
        "duration": [0] * len(result.pitch.times),
        "value": [
            {"index": 0, "frequency": round(hz, 4), "voiced": hz > 0}
            for hz in result.pitch.hz.tolist()
        ],
        "confidence": [None] * len(result.pitch.times),
    }
    with path.open("w", encoding="ascii") as file:
        json.dump(document, file, separators=(",", ":"))
