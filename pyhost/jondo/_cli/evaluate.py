"""jondo evaluate"""

import json
from pathlib import Path
from typing import Any

import click

from jondo._cli.messages import say
from jondo._cli.paths import INPUT

# The title of each row, and the start of its keys or its one key.
ROWS = {
    "Voicing": "voicing",
    "Onsets": "onset",
    "Notes": "note",
    "Frame accuracy": "frame_accuracy",
    "COn": "con",
    "COnP": "conp",
    "COnPOff": "conpoff",
    "Voicing of the curve": "pitch_voicing",
    "Raw pitch accuracy": "raw_pitch_accuracy",
    "Overall accuracy": "overall_accuracy",
}
FILE_COLUMNS = {
    "voicing F": "voicing_f",
    "onset F": "onset_f",
    "note F": "note_f",
    "COnPOff": "conpoff_f",
    "raw pitch": "raw_pitch_accuracy",
    "overall": "overall_accuracy",
}


def _table(header: list[str], rows: list[tuple[str, list[float | None]]]) -> str:
    cells = [
        header,
        *([title, *("" if v is None else f"{v:.3f}" for v in values)] for title, values in rows),
    ]
    width = max(len(row[0]) for row in cells)
    lines = (row[0].ljust(width) + "".join(cell.rjust(11) for cell in row[1:]) for row in cells)
    return "\n".join(line.rstrip() for line in lines)


def _files(report: dict[str, Any]) -> str:
    columns = {title: key for title, key in FILE_COLUMNS.items() if key in report}
    rows = []
    for name, scores in report["files"].items():
        shown = "".join(letter if letter.isprintable() else "?" for letter in name)
        shown += " (missing)" if name in report["missing"] else ""
        rows.append((shown, [scores.get(key) for key in columns.values()]))
    return _table(["", *columns], rows)


def _summary(report: dict[str, Any]) -> str:
    rows = []
    for title, key in ROWS.items():
        last = report.get(f"{key}_f", report.get(key))
        if last is not None:
            rows.append(
                (title, [report.get(f"{key}_precision"), report.get(f"{key}_recall"), last])
            )
    corner = f"Mean of {len(report['files'])}" if "files" in report else ""
    text = _table([corner, "precision", "recall", "F or share"], rows)
    if report.get("transposition"):
        text += (
            f"\nNotes are scored with the estimate moved by {report['transposition']:+g} semitone."
        )
    return text


@click.command("evaluate")
@click.argument("reference", type=INPUT)
@click.argument("estimate", type=INPUT)
@click.option("--json", "as_json", is_flag=True, help="Print every score as JSON, not as a table.")
@click.option(
    "--as-sung",
    is_flag=True,
    help="Compare the pitch as sung, which .json results hold, and not the notes' labels.",
)
@click.option(
    "--track",
    metavar="NAME_OR_N",
    help="The melody, in a file with several tracks, layers or tiers.",
)
def command(
    reference: Path, estimate: Path, as_json: bool, as_sung: bool, track: str | None
) -> None:
    """Score a transcription against a reference.

    Give two files of notes or pitch, or two folders, whose files are paired by name. They may be
    CSV or other text (also TONAS, vocadito and cante100), MIDI, .svl, JAMS, Praat's PitchTier and
    TextGrid, or jondo's .json.
    """
    from jondo._evaluation import evaluate
    from jondo._evaluation.as_sung import as_sung_hint

    report = evaluate(reference, estimate, as_sung=as_sung, track=track)
    if as_json:
        click.echo(json.dumps(report, indent=2))
    else:
        if "files" in report:
            click.echo(_files(report) + "\n")
        click.echo(_summary(report))
    if hint := as_sung_hint(reference, estimate, track, report):
        say(hint)
