"""Texts with known times, as careful and as careless typists write them, and their scores."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from jondo._base.units import Floats
from jondo._formats.lyrics import SUFFIX, read_lyrics
from training import corpus
from training.corpus import Split
from training.words.soleas import Solea
from training.words.teacher import spoken

NEAR_S = 0.3
FILLERS = ("ay", "y")


@dataclass(frozen=True)
class Trial:
    recording: Path
    lines: list[list[tuple[str, float]]]  # each word with its start; NaN where it has none
    wrong_line: int | None = None  # from 0

    @property
    def text(self) -> str:
        return "\n".join(" ".join(word for word, _ in line) for line in self.lines)

    def errors_s(self, starts: list[float]) -> Floats:
        errors = np.subtract(starts, [start for line in self.lines for _, start in line])
        return np.asarray(np.abs(errors[~np.isnan(errors)]))


def _trial(recording: Path, text: str, starts: Floats) -> Trial:
    times = iter(starts.tolist())
    lines = [[(word, next(times)) for word in line.split()] for line in text.splitlines() if line]
    return Trial(recording, lines)


def of_solea(solea: Solea) -> Trial:
    return _trial(solea.path, solea.text, solea.starts)


def _timed_by_people(recording: Path, lyrics: Path) -> Trial:
    rows = lyrics.with_name(f"{recording.stem}.words.csv").read_text("utf-8").splitlines()
    starts = np.array([float(row.split(",")[0]) for row in rows])
    return _trial(recording, read_lyrics(lyrics).text, starts)


def of_makam(data: Path, split: Split) -> list[Trial]:
    """The network hears no makam, so the singers that others train on serve to tune."""
    paths = corpus.makam_paths(data, "train" if split == "tune" else split)
    texts = ((path, data / "words/makam" / (path.stem + SUFFIX)) for path in paths)
    return [_timed_by_people(*it) for it in texts if it[1].exists()]


def of_songs(data: Path) -> list[Trial]:
    songs = sorted((data / "words").glob("*.mp3"))
    return [_timed_by_people(it, it.with_name(it.stem + SUFFIX)) for it in songs]


def _said(line: list[tuple[str, float]]) -> set[str]:
    return {spoken(word) for word, _ in line}


def _alike(line: list[tuple[str, float]], other: list[tuple[str, float]]) -> bool:
    return 2 * len(_said(line) & _said(other)) >= len(_said(line))


def lacking_a_line(trials: list[Trial]) -> Iterator[Trial]:
    """One that is not like a neighbour, for then either place would be right for that."""
    for number, trial in enumerate(trials):
        unlike = [
            at
            for at, line in enumerate(trial.lines)
            if not any(_alike(line, it) for it in [[], *trial.lines, []][at : at + 3 : 2])
        ]
        if unlike and len(trial.lines) > 1:
            at = unlike[number % len(unlike)]
            yield replace(trial, lines=trial.lines[:at] + trial.lines[at + 1 :])


def lacking_repeats(trials: list[Trial]) -> Iterator[Trial]:
    """As a poem is written: a line that is much like an earlier one is left out."""
    for trial in trials:
        kept: list[list[tuple[str, float]]] = []
        for line in trial.lines:
            if not any(_alike(line, it) for it in kept):
                kept.append(line)
        if kept != trial.lines:
            yield replace(trial, lines=kept)


def lacking_fillers(trials: list[Trial]) -> Iterator[Trial]:
    for trial in trials:
        lines = [[it for it in line if spoken(it[0]) not in FILLERS] for line in trial.lines]
        if lines != trial.lines:
            yield replace(trial, lines=[line for line in lines if line])


def _strange_lines(trials: list[Trial], number: int) -> list[list[tuple[str, float]]]:
    """Those of the letra that has the fewest words in common with this one."""
    own = set().union(*map(_said, trials[number].lines))
    others = trials[number + 1 :] + trials[:number]
    other = min(others, key=lambda it: len(own & set().union(*map(_said, it.lines))))
    return [[(word, np.nan) for word, _ in line] for line in other.lines]


def with_a_wrong_line(trials: list[Trial], in_place: bool) -> Iterator[Trial]:
    """From another letra: in place of a line, or as one more."""
    for number, trial in enumerate(trials):
        at, wrong = number % len(trial.lines), max(_strange_lines(trials, number), key=len)
        yield Trial(trial.recording, [*trial.lines[:at], wrong, *trial.lines[at + in_place :]], at)


def with_the_wrong_text(trials: list[Trial]) -> Iterator[Trial]:
    for number, trial in enumerate(trials):
        yield Trial(trial.recording, _strange_lines(trials, number))
