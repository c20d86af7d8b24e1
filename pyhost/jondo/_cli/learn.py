"""jondo learn"""

import json
import os
import sys
from dataclasses import asdict
from pathlib import Path

import click

from jondo._cli.messages import say
from jondo._learning.lesson import Lesson


def _amount(seconds: float, notes: int) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{notes} notes in {minutes}:{rest:02}"


def _verdict(lesson: Lesson) -> str:
    if lesson.outcome == "unchanged":
        return f"Learning made nothing better, so the file holds {lesson.start}, unchanged."
    if lesson.outcome == "no better":
        return (
            "Learning made nothing better on the part kept aside. Give more notes, all in one "
            "convention, or compare the two models on another recording."
        )
    if lesson.after - lesson.before < lesson.chance:
        return f"That is better, but on so few notes luck alone can give {lesson.chance:.2f}."
    return "That is better, by more than luck would give."


def _report(lesson: Lesson) -> str:
    files = f"{len(lesson.files)} file{'s' * (len(lesson.files) != 1)}"
    return (
        f"Material:   {_amount(lesson.seconds, lesson.notes)}, from {files}\n"
        f"Kept aside: {_amount(lesson.aside_seconds, lesson.aside_notes)}\n"
        f"Note F on the part kept aside: {lesson.before:.3f} before, {lesson.after:.3f} after\n"
        f"{_verdict(lesson)}"
    )


@click.command("learn")
@click.argument("material", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The model to write, such as mine.safetensors.",
)
@click.option("--model", metavar="NAME|FILE", help="The model to begin from.  [default: cante]")
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    show_default=True,
    help="Decides what is kept aside, and the order of learning.",
)
@click.option(
    "--steps", type=click.IntRange(min=1), help="How long to learn.  [default: by the material]"
)
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def command(
    material: tuple[Path, ...],
    output: Path,
    model: str | None,
    seed: int,
    steps: int | None,
    as_json: bool,
) -> None:
    """Teach a model your way of writing notes.

    MATERIAL is folders or files: recordings beside their notes (NAME.flac and NAME.notes.csv, or
    any other note file), .json results corrected in the editor, or pitch curves beside their
    notes. Two minutes are enough. Use the model with: jondo transcribe --model FILE

    Ctrl-C stops it, and leaves every file as it was.
    """
    from jondo._cli.progress import Clock, progress_bar
    from jondo._learning.teach import learn

    clock, tenths = Clock(), 0
    with progress_bar(clock) as bar:

        def show(share: float) -> None:
            nonlocal tenths
            bar(share)
            if not sys.stderr.isatty() and tenths < int(10 * share) < 10:
                tenths = int(10 * share)
                say(f"{share:.0%}, {clock.left(share)}")

        lesson = learn(material, output, model=model, seed=seed, steps=steps, progress=show)
    click.echo(
        json.dumps(asdict(lesson), indent=2, default=os.fspath) if as_json else _report(lesson)
    )
    say(f"Wrote {lesson.path}")
