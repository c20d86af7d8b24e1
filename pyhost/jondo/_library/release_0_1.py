"""Finds the files that 0.1.0 made from a person's work, which that release did not record."""

import hashlib
import json
from dataclasses import replace

import numpy as np

from jondo._document.result import Result
from jondo._library.identity import Identity
from jondo._library.outputs import EDITABLE, Output
from jondo._library.record import Written

UNRECORDED = "unrecorded"  # in place of the digest of a person's file
_DEFAULTS = {
    "method": "best",
    "a_cappella": False,
    "channel": "auto",
    "min_pitch": 0.0,
    "max_pitch": 0.0,
    "voicing_tolerance": 0.2,
    "vocal_filter": True,
    "global_pitch_classes": True,
    "min_duration": 0.05,
    "tuning": 0.0,
    "detail": 0.5,
    "envelope_threshold": 80.0,
    "slope_threshold": 4.0,
    "volume_threshold": 10.0,
    "dip_threshold": 2.0,
}


def is_of_0_1(row: Written) -> bool:
    return "notes_digest" not in row.summary


def had_given_curve(saved: Result) -> bool:
    """Its tracker gave probabilities, and a given curve only 0 and 1."""
    is_tracked = saved.options.get("method") != "paper" and not saved.options.get("melody")
    return is_tracked and np.unique(saved.curves.get("voicing", [])).tolist() == [0, 1]


def _is_draft(row: Written, format: str, draft: Result, recording: Identity) -> bool:
    """Whether its recipe is that of the recording alone, with the default options or today's."""
    today = {name: draft.options.get(name, value) for name, value in _DEFAULTS.items()}
    source = ["0.1.0", format, row.content, recording.modified_ns, row.content]
    place = str(recording.path) if format == "json" else None
    recipes = (
        json.dumps([*source, options, None, None, switches, place], sort_keys=True)
        for options in (_DEFAULTS, today)
        for switches in ({}, {"bends": False}, {"bends": True})
    )
    return row.recipe in {hashlib.sha256(it.encode()).hexdigest() for it in recipes}


def with_origins(outputs: dict[str, Output], draft: Result) -> dict[str, Output]:
    """With an origin, as 0.2.0 would have recorded it, for each file that is no plain draft.

    A recipe holds the recording's time, which copying may change. So one that does not match says
    something only where an earlier one does.
    """
    old = [it for it in outputs.values() if it.is_legacy and is_of_0_1(it.history[0])]
    if not old or draft.source is None:
        return outputs
    recording = Identity.of(draft.source)
    drafts = [
        row.order
        for output in outputs.values()
        for row in output.history
        if _is_draft(row, output.format, draft, recording)
    ]
    later = [
        it
        for it in old
        if it.format in EDITABLE and it.written and drafts
        if it.written.order > max(drafts)
    ]
    found = dict(outputs)
    for output in later:
        part, row = EDITABLE[output.format][0], output.history[0]
        first = next(it for it in later if EDITABLE[it.format][0] == part)
        origin = {"sources": {part: {"path": str(first.path), "digest": UNRECORDED}}}
        history = [replace(row, summary=row.summary | {"origin": origin}), *output.history[1:]]
        found[output.format] = replace(output, history=history)
    return found
