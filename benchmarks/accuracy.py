"""python -m benchmarks.accuracy"""

import json
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import click
import numpy as np

from benchmarks import DATA, ROOT, WORK, pages
from benchmarks.peers import Found
from benchmarks.sets import SETS, Recording
from benchmarks.systems import SYSTEMS, Folders
from jondo import JondoError
from jondo._evaluation.field import pitch_scores, transcription_scores
from jondo._evaluation.paper import covered, note_scores

Means = dict[str, dict[str, dict[str, float]]]  # by system, set and measure

PAGE = ROOT / "docs" / "accuracy.md"
MEASURES = {
    "onset": ("onset_f", "onset F"),
    "note": ("note_f", "note F"),
    "label": ("label_f", "note F on the labels"),
    "offset": ("conpoff_f", "COnPOff"),
    "raw": ("raw_pitch_accuracy", "raw pitch"),
    "overall": ("overall_accuracy", "overall"),
    "guitar": ("guitar_covered", "guitar transcribed"),
    "sung": ("sung_covered", "sung covered"),
}
BESIDE_PEERS = ["learned", "paper", "pycante", "pyin", "swift-f0", "basic-pitch", "melodia"]
# For each table, its systems and the measures of each set.
TABLES = {
    "notes": (BESIDE_PEERS, {"solo": "onset note offset", "guitar": "onset note offset"}),
    "labels": (["learned", "paper"], {"solo": "label", "guitar": "label"}),
    "voice": (BESIDE_PEERS, {"band": "raw overall", "track": "guitar sung"}),
    "synthetic": (BESIDE_PEERS, dict.fromkeys(["cante", "cante+guitar"], "onset note overall")),
    "ablations": (
        [
            name
            for name in SYSTEMS
            if name.startswith(("learned", "paper")) and "melody" not in name
        ],
        {"guitar": "onset note", "track": "guitar sung", "cante+guitar": "onset note"},
    ),
    "melody": (["paper-melody", "melodia-paper"], {"band": "raw overall"}),
}


def score(recording: Recording, found: Found, on_labels: bool) -> dict[str, float]:
    scores: dict[str, float] = {}
    notes = found.labels if on_labels and found.labels is not None else found.notes
    if notes is not None and recording.notes is not None:
        scores |= note_scores(recording.notes, notes) | transcription_scores(recording.notes, notes)
    if found.labels is not None and recording.notes is not None:
        scores["label_f"] = note_scores(recording.notes, found.labels)["note_f"]
    if notes is None and found.pitch is not None and recording.regions:
        times, hz = found.pitch  # with no notes to go by, each voiced frame counts as one
        notes = np.column_stack([times[:-1], np.diff(times), hz[:-1]])[hz[:-1] > 0]
    if notes is not None and recording.regions:
        scores |= {f"{kind}_covered": covered(notes, at) for kind, at in recording.regions.items()}
    if found.pitch is not None and recording.pitch is not None:
        scores |= pitch_scores(*recording.pitch, *found.pitch)
    return scores


def measure(systems: Sequence[str], sets: Sequence[str], folders: Folders) -> Means:
    means: Means = defaultdict(dict)
    for set_name in sets:
        chosen = [name for name in systems if set_name in SYSTEMS[name].sets]
        if not chosen:
            continue
        recordings = list(SETS[set_name].recordings(folders.data, folders.work))
        if not recordings:
            raise click.UsageError(f"{folders.data} has no recordings of the set {set_name}")
        scores = defaultdict(list)
        with click.progressbar(recordings, label=set_name, file=sys.stderr) as bar:
            for recording in bar:
                for name in chosen:
                    found = SYSTEMS[name].find(recording, set_name, folders)
                    scores[name].append(score(recording, found, SETS[set_name].on_labels))
        for name, rows in scores.items():
            means[name][set_name] = {k: float(np.mean([row[k] for row in rows])) for k in rows[0]}
    return dict(means)


def markdown(name: str, means: Means) -> str:
    """One of TABLES, without the rows and sets that were not measured."""
    systems, sets = TABLES[name]
    columns = [
        (set_name, *MEASURES[short])
        for set_name, measures in sets.items()
        if any(set_name in means.get(system, {}) for system in systems)
        for short in measures.split()
    ]
    rows = []
    for system in systems:
        values = [means.get(system, {}).get(set_name, {}).get(key) for set_name, key, _ in columns]
        if any(value is not None for value in values):
            rows.append([SYSTEMS[system].title, *("" if v is None else f"{v:.3f}" for v in values)])
    header = ["", *(f"`{set_name}` {title}" for set_name, _, title in columns)]
    return pages.table(header, rows) if rows else ""


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings. [../shared/data]")
@click.option("--work", type=Path, default=WORK, help="Where outputs are kept. [work/benchmarks]")
@click.option("--set", "sets", type=click.Choice(list(SETS)), multiple=True, help="Only these.")
@click.option(
    "--system", "systems", type=click.Choice(list(SYSTEMS)), multiple=True, help="Only these."
)
@click.option("--json", "as_json", is_flag=True, help="Print every measure as JSON.")
@click.option("--write", is_flag=True, help="Put the tables into docs/accuracy.md.")
def main(
    data: Path, work: Path, sets: list[str], systems: list[str], as_json: bool, write: bool
) -> None:
    """Score our methods, their ablations and the peers. A stopped run goes on where it was."""
    if write:
        if sets or systems:
            raise click.UsageError("--write needs every set and system")
        pages.check_markers(PAGE, TABLES)
    try:
        means = measure(systems or list(SYSTEMS), sets or list(SETS), Folders(data, work))
    except JondoError as error:
        raise click.ClickException(str(error)) from None
    tables = {name: markdown(name, means) for name in TABLES}
    click.echo(
        json.dumps(means, indent=2) if as_json else "\n\n".join(filter(None, tables.values()))
    )
    if write:
        for name, text in tables.items():
            pages.write_between_markers(PAGE, name, text)


if __name__ == "__main__":
    main()
