"""python -m benchmarks.words"""

import re
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import click
import mir_eval
import numpy as np
import soundfile

import jondo
from benchmarks import DATA, ROOT, pages
from jondo._base.units import Floats
from training import corpus, labelling
from training.cache import Cache
from training.corpus import RATE, Split
from training.words import soleas, trials
from training.words.soleas import Solea
from training.words.trials import Trial

VERSE_NEAR_S, LINE_NEAR_S = 1.5, 0.6
TRACKS = 4  # of each singer
SPLITS: dict[str, Split] = {"kept apart": "test", "tuned on": "tune"}
TARGETS = {
    "Verse starts within 1.5 s, in joined tracks, F": 0.8,
    "An excerpt of one verse stays one verse": 0.85,
    "Line starts within 0.6 s of the teacher's, with no text, F": 0.6,
    'Words that are then in no line, as if they were an "ay"': None,
    "Words within 0.3 s of the teacher's, on soleás": 0.72,
    "… of people's times, on makam": 0.75,
    "… on a Spanish song with a band": 0.7,
    "… on soleás whose text lacks its repeats": None,
    "… lacks some other line": None,
    '… lacks every "ay" and "y"': None,
    "… has a line too many": None,
    "… on one tape of them all, whose text has a verse too many": None,
    "A warning names a line too many": None,
    "… a line that is another letra's": None,
    "The text of another letra gets a warning": None,
    "The right text gets one": None,
}


def _f(wanted: Floats, found: list[float], near_s: float) -> float:
    return float(mir_eval.onset.f_measure(wanted[~np.isnan(wanted)], np.array(found), near_s)[0])


def _in_no_line(solea: Solea, result: jondo.Result) -> list[bool]:
    return [
        not any(line.start - LINE_NEAR_S <= start <= line.end for line in result.lines)
        for start in solea.starts[~np.isnan(solea.starts)]
    ]


def joined_track(rng: np.random.Generator, some: list[Solea]) -> tuple[Floats, Floats]:
    """Up to four verses, each after 2 to 20 s of their own guitar; and where they start."""
    stems = [solea.stem() for solea in some]
    guitar = np.concatenate([it.audio for stem in stems for it in labelling.guitar_of(stem)])
    parts, starts = list[Floats](), []
    for index in rng.permutation(len(some))[:4]:
        length = round(rng.uniform(2, 20) * RATE)
        parts.append(0.5 * np.resize(np.roll(guitar, rng.integers(len(guitar))), length))
        starts.append(sum(map(len, parts)) / RATE + np.nanmin(some[index].starts))
        parts.append(stems[index].audio)
    return 0.05 * np.concatenate(parts, dtype=np.float32), np.array(starts)


def _verse_f(taught: list[Solea]) -> float:
    by_singer = defaultdict(list)
    for solea in taught:
        by_singer[solea.path.stem.split("-")[2]].append(solea)
    rng, scores = np.random.default_rng(0), []
    for some in [it for it in by_singer.values() if len(it) > 1] * TRACKS:
        audio, starts = joined_track(rng, some)
        verses = jondo.transcribe(audio, RATE).verses
        scores.append(_f(starts, [verse.start for verse in verses], VERSE_NEAR_S))
    return float(np.mean(scores))


def placed(trial: Trial) -> tuple[Floats, set[int]]:
    """How far off each word is, and the lines that warnings name, from 0."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = jondo.transcribe(trial.recording, lyrics=trial.text.splitlines())
    named = (re.match(r'lyrics: .*?line (\d+), "', str(it.message)) for it in caught)
    errors = trial.errors_s([word.start for word in result.words])
    return errors, {int(it[1]) - 1 for it in named if it}


def _placed_on_tape(cante: list[Trial], unsung: int) -> tuple[Floats, set[int]]:
    parts, lines = list[Floats](), list[list[tuple[str, float]]]()
    for number, trial in enumerate(cante):
        at = np.nan if number == unsung else sum(map(len, parts)) / RATE
        lines += [*([(word, start + at) for word, start in line] for line in trial.lines), []]
        parts += [corpus.read(trial.recording)] * (number != unsung)
    with tempfile.TemporaryDirectory() as folder:
        tape = Path(folder, "tape.wav")
        soundfile.write(tape, np.concatenate(parts), RATE, "FLOAT")
        return placed(Trial(tape, lines))


def _near(found: list[tuple[Floats, set[int]]]) -> float:
    return (
        float(np.mean(np.concatenate([it for it, _ in found]) <= trials.NEAR_S))
        if found
        else np.nan
    )


def figures(data: Path, split: Split, cache: Cache) -> list[float]:
    """In the order of TARGETS."""
    taught = soleas.taught(data, split, cache)
    plain = [jondo.transcribe(solea.path) for solea in taught]
    lines = [
        _f(solea.starts[solea.first_words], [line.start for line in result.lines], LINE_NEAR_S)
        for solea, result in zip(taught, plain, strict=True)
    ]
    cante = list(map(trials.of_solea, taught))
    right = list(map(placed, cante))
    wrong = [list(trials.with_a_wrong_line(cante, in_place)) for in_place in (False, True)]
    of_wrong = [list(map(placed, some)) for some in wrong]
    others = (
        trials.of_makam(data, split),
        trials.of_songs(data) if split == "test" else [],
        trials.lacking_repeats(cante),
        trials.lacking_a_line(cante),
        trials.lacking_fillers(cante),
    )
    return [
        _verse_f(taught),
        float(np.mean([len(result.verses) == 1 for result in plain])),
        float(np.mean(lines)),
        float(np.mean(np.concatenate(list(map(_in_no_line, taught, plain))))),
        _near(right),
        *(_near(list(map(placed, some))) for some in others),
        _near(of_wrong[0]),
        _near([_placed_on_tape(cante, unsung) for unsung in range(1, len(cante), 2)]),
        *(
            float(np.mean([it.wrong_line in named for it, (_, named) in zip(*pair, strict=True)]))
            for pair in zip(wrong, of_wrong, strict=True)
        ),
        float(np.mean([bool(placed(it)[1]) for it in trials.with_the_wrong_text(cante)])),
        float(np.mean([bool(named) for _, named in right])),
    ]


def _cell(value: float, target: float | None) -> str:
    if np.isnan(value):
        return ""
    return f"**{value:.2f}: missed**" if target and value < target else f"{value:.2f}"


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--work", type=Path, default=ROOT / "work/words", help="Keeps the teacher's times.")
@click.option("--write", is_flag=True, help="Put the table into docs/words.md.")
def main(data: Path, work: Path, write: bool) -> None:
    """Score the verses, the lines and the words. The first run needs the training extra."""
    warnings.simplefilter("ignore", jondo.JondoWarning)
    if not any(soleas.letra_of(path).exists() for path in corpus.historic_paths(data, "test")):
        raise click.UsageError(f"{data} has no soleás with letras")
    columns = [figures(data, split, Cache(work)) for split in SPLITS.values()]
    rows = [
        [name, *(_cell(value, target) for value in values), f"≥ {target:.2f}" if target else ""]
        for (name, target), *values in zip(TARGETS.items(), *columns, strict=True)
    ]
    pages.show(ROOT / "docs/words.md", "words", pages.table(["", *SPLITS, "target"], rows), write)


if __name__ == "__main__":
    main()
