"""From a person's notes to a model file."""

import numbers
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

import jondo._core as _core
from jondo._audio import warn_caller
from jondo._base.atomic import discard, part_beside, replacing, writing
from jondo._base.errors import JondoError, OptionError, OutputError
from jondo._base.version import __version__
from jondo._learning import aside
from jondo._learning.lesson import Lesson, Outcome
from jondo._learning.material import Piece, gather, starting_in
from jondo._learning.requirements import check_requirements
from jondo._transcription.arguments import Progress, check_count, check_progress
from jondo._transcription.models import find_model

if TYPE_CHECKING:
    from jondo._learning.network import Network

PathInput = str | os.PathLike[str]

FEWEST_NOTES = 2 * aside.PASSAGE_NOTES  # a passage to learn, and one to score on
LITTLE_S, LITTLE_NOTES = 60, 100
AGREES_ALREADY = 0.95  # note F
RATE = 3e-3
LISTENING_SHARE = 0.15  # of the time, for the progress


def _steps_for(seconds: float) -> int:
    return int(np.clip(200 * (seconds / 120) ** 0.65, 60, 2000))


def _paths(material: PathInput | Iterable[PathInput]) -> list[Path]:
    try:
        given = [material] if isinstance(material, str | os.PathLike) else list(material)
        if given and all(given):
            return [Path(path) for path in given]
    except TypeError:
        pass
    raise OptionError(f"material must be a folder, or a list of them, not {material!r:.60}")


def _check_output(output: object) -> Path:
    """Before the work, not after it. A model may replace a model, and nothing else."""
    if not isinstance(output, str | os.PathLike) or not Path(output).name or "\0" in str(output):
        raise OptionError(f"output must be the path of a file, not {output!r:.60}")
    path = Path(output)
    with writing(path):
        if path.exists() and (not path.is_file() or path.stat().st_size):
            try:
                find_model(path.absolute())
            except JondoError:
                raise OutputError(f"{path}: exists, and is no model: choose another name") from None
        trial = part_beside(next(p for p in path.absolute().parents if p.exists()) / path.name)
        trial.touch()
        discard(trial)
    return path


def _check_enough(paths: list[Path], pieces: list[Piece], notes: int, seconds: float) -> None:
    where = ", ".join(map(str, paths))
    if not pieces:
        raise JondoError(
            f"{where}: nothing to learn from. It takes recordings or pitch curves beside notes "
            "that fit them (NAME.flac and NAME.notes.csv, say), or corrected .json results"
        )
    amount = f"{notes} notes in {seconds:.0f} s"
    if notes < FEWEST_NOTES:
        raise JondoError(f"{where}: {amount} are too little to learn from: give about two minutes")
    if notes < LITTLE_NOTES or seconds < LITTLE_S:
        warn_caller(f"{amount} are too little to learn much, or to score: give about two minutes")


def _outcome(before: float, after: float, chance: float) -> Outcome:
    """A fall that luck explains is no reason to throw away what was learned."""
    if after < before - chance or (before >= AGREES_ALREADY and after < before + chance):
        return "unchanged"
    return "better" if after > before else "no better"


def _taught(
    network: "Network",
    pieces: list[Piece],
    without: list[aside.Passage],
    steps: int,
    seed: int,
    progress: Progress,
) -> "Network":
    from jondo._learning.clips import Clips
    from jondo._learning.fit import Schedule, fit
    from jondo._learning.loss import note_losses
    from jondo._learning.settings import settled

    batch, schedule = Clips.of(pieces, without).batch, Schedule(steps, RATE, seed)
    taught = fit(network, batch, note_losses, schedule, on_step=lambda at, _: progress(at / steps))
    return settled(taught, network.to_bytes(), pieces, without)


def _part(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + share * (end - start))


def learn(
    material: PathInput | Iterable[PathInput],
    output: PathInput,
    *,
    model: PathInput | None = None,
    seed: int = 0,
    steps: int | None = None,
    progress: Progress | None = None,
) -> Lesson:
    """Teach a model to write notes as they are written in `material`, and save it as `output`.

    `material` is a folder, a file, or several: recordings or pitch curves beside their notes, and
    corrected results. `model` is the one to begin from. `steps` grows with the material unless
    given. `progress` is called with the share done, up to 1. Nothing is written until the end.
    """
    paths, progress, start = _paths(material), check_progress(progress), find_model(model)
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or seed < 0:
        raise OptionError(f"seed must be a whole number, 0 or more, not {seed!r:.60}")
    steps, path = check_count("steps", steps), _check_output(output)
    check_requirements()
    from jondo._learning.network import Network

    pieces = gather(paths, start.weights, seed, _part(progress, 0, LISTENING_SHARE), warn_caller)
    notes = sum(len(starting_in(piece.notes, piece.takes[0].known)) for piece in pieces)
    seconds = sum(piece.seconds for piece in pieces)
    _check_enough(paths, pieces, notes, seconds)

    kept = aside.set_aside(pieces, np.random.default_rng(seed))
    network, steps = Network.from_bytes(start.weights), steps or _steps_for(seconds)
    taught = _taught(network, pieces, kept, steps, seed, _part(progress, LISTENING_SHARE, 0.95))
    counts = [aside.tally(pieces, kept, file) for file in (start.weights, taught.to_bytes())]
    before, after, chance = *map(aside.note_f, counts), aside.chance(*counts)
    outcome = _outcome(before, after, chance)

    about = {"made_by": f"jondo {__version__} learn", "began_from": start.sha256}
    file = replace(taught, metadata=taught.metadata | about).to_bytes()
    _core.check_model(file)
    with replacing(path) as temporary:
        temporary.write_bytes(start.weights if outcome == "unchanged" else file)
    progress(1.0)
    return Lesson(
        path=path,
        start=start.name,
        files=tuple(piece.path for piece in pieces),
        seconds=seconds,
        notes=notes,
        aside_seconds=aside.seconds(pieces, kept),
        aside_notes=int(counts[0][:, 1].sum()),
        before=before,
        after=after,
        chance=chance,
        outcome=outcome,
    )
