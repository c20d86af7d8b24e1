"""python -m training.key: fits the weights of the key's cues, by logistic regression.

Cante here is all Phrygian and the rest all major or minor, so each melody is also put into the
other modes. Otherwise the weights would tell the style, and call an alegría Phrygian.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click
import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

import jondo._core as _core
from benchmarks import DATA, ROOT, WORK, key_sets
from benchmarks.key_sets import Melody, in_mode
from benchmarks.systems import Folders
from jondo._base.units import Floats
from jondo._document.result import MODES

HEADER = ROOT / "plugin" / "music" / "key_weights.h"
CUES = ["scale", "held", "cadences", "closes", "final", "floor"]  # as in key_evidence.h
CUES += ["semitone falls", "tone falls", "leaps", "guitar"]
CHORDS = {  # the tonic's first
    "phrygian": ((0, 4, 7), (1, 5, 8), (3, 7, 10), (5, 8, 0)),
    "major": ((0, 4, 7), (7, 11, 2), (5, 9, 0), (9, 0, 4)),
    "minor": ((0, 3, 7), (7, 11, 2), (5, 8, 0), (3, 7, 10)),
}
PARTIALS = {0: 1.0, 7: 0.3, 4: 0.1, 10: 0.05}  # by semitones above a note's own pitch class
SHARED_DECAY, MODE_DECAY = 1e-4, 2e-4  # on what the modes have in common, and on the rest


def with_slips(rng: np.random.Generator, melody: Melody) -> Melody:
    """Some notes a semitone off, as a singer or a transcriber leaves them."""
    notes = melody.notes.copy()
    slips = rng.random(len(notes)) < rng.uniform(0, 0.15) * np.minimum(1, 0.3 / notes[:, 1])
    notes[:, 2] += slips * rng.choice([-1, 1], len(notes))
    return replace(melody, notes=notes)


def with_sound(rng: np.random.Generator, melody: Melody) -> Melody:
    """Synthetic pitch classes: the voice's, mostly with a guitar's chords, over noise."""
    sung = np.bincount(melody.notes[:, 2].astype(int) % 12, melody.notes[:, 1], 12)
    played = sung / sung.sum()
    for tonic, mode in melody.keys[:1] if rng.random() < 0.7 else ():
        shares = rng.uniform(0.3, 2) * rng.dirichlet([8, 4, 2, 1.5])
        for chord, share in zip(CHORDS[mode], shares, strict=True):
            played[(tonic + np.array(chord)) % 12] += share * np.array([0.42, 0.25, 0.33])
    heard = sum(level * np.roll(played, up) for up, level in PARTIALS.items())
    heard = heard + np.mean(heard) * rng.uniform(0.1, 1.2) * rng.lognormal(0, 0.25, 12)
    return replace(melody, pitch_classes=np.roll(heard, 3))


def excerpt(rng: np.random.Generator, melody: Melody) -> Melody:
    """It stops anywhere, so that a last note alone does not make a key sure."""
    size = int(rng.integers(min(10, len(melody.notes)), len(melody.notes) + 1))
    first = int(rng.integers(len(melody.notes) - size + 1))
    return replace(melody, notes=melody.notes[first : first + size])


def open_to_any_mode(melody: Melody, mode: str) -> Melody:
    """With no third, sixth or seventh, so that the guitar must tell the mode."""
    tonic = melody.keys[0][0]
    kept = (0, 5, 7) if mode == "phrygian" or len(melody.notes) % 2 else (0, 2, 5, 7)
    return Melody(melody.notes[np.isin((melody.notes[:, 2] - tonic) % 12, kept)], ((tonic, mode),))


def views(rng: np.random.Generator, melody: Melody) -> Iterator[Melody]:
    recorded = melody.pitch_classes.any()
    for _ in range(4):
        view = melody if recorded or rng.random() < 0.5 else with_slips(rng, melody)
        view = view if recorded else with_sound(rng, view)
        view = excerpt(rng, view) if rng.random() < 0.2 else view
        yield view if rng.random() < 0.6 else replace(view, pitch_classes=np.zeros(12))


def examples(folders: Folders) -> Iterator[tuple[Melody, float]]:
    """Each with its weight."""
    rng = np.random.default_rng(0)
    soleas = [replace(it, keys=it.keys[:1]) for it in key_sets.soleas(folders, True)]
    folk = key_sets.folk_songs(folders, True)
    # A major tune that ends on its third would be no Phrygian tune if it were put into that mode.
    closed = [it for it in folk if it.notes[-1, 2] % 12 == it.keys[0][0]]
    groups = [
        (soleas * 10, 2.0),
        ([in_mode(rng, it, mode) for it in soleas * 4 for mode in ("major", "minor")], 1.0),
        ([it for it in folk if it.keys[0][1] == "major"], 1.0),
        ([it for it in folk if it.keys[0][1] == "minor"] * 3, 0.5),
        ([in_mode(rng, it, "minor") for it in closed[::3]], 0.3),
        ([in_mode(rng, it, "phrygian") for it in closed[1::3]], 0.4),
        ([open_to_any_mode(it, mode) for it in closed[2::6] for mode in MODES], 0.6),
        (key_sets.sight_singing(folders, True), 0.5),
        (key_sets.karaoke(folders, True) * 2, 0.4),
        (key_sets.keyless(0, 300), 0.8),
    ]
    for melodies, weight in groups:
        for melody in melodies:
            yield from ((view, weight / len(melodies)) for view in views(rng, melody))


def fit(weighted: Sequence[tuple[Melody, float]]) -> tuple[Floats, Floats]:
    """The weights by mode, cue and degree, and each mode's bias."""
    evidence = np.array([_core.key_evidence(it.notes, it.pitch_classes) for it, _ in weighted])
    by_tonic = np.stack([np.roll(evidence, -tonic, 2) for tonic in range(12)], 1)
    inputs = by_tonic.reshape(12 * len(weighted), -1)
    right = np.full((len(weighted), 37), -np.inf)  # the last is no key at all
    for row, (melody, _) in zip(right, weighted, strict=True):
        row[[3 * tonic + MODES.index(mode) for tonic, mode in melody.keys] or 36] = 0
    shares = np.array([weight for _, weight in weighted])
    shares /= shares.sum()

    def loss(flat: Floats) -> tuple[float, Floats]:
        weights, biases = flat[:-3].reshape(3, -1), flat[-3:]
        scores = np.pad((inputs @ weights.T + biases).reshape(-1, 36), ((0, 0), (0, 1)))
        misfit = shares @ (logsumexp(scores, 1) - logsumexp(scores + right, 1))
        slopes = shares[:, None] * (softmax(scores, 1) - softmax(scores + right, 1))
        slopes = slopes[:, :36].reshape(-1, 3)
        shared = weights.mean(0)
        pull = SHARED_DECAY * shared + MODE_DECAY * (weights - shared)
        gradient = np.append(slopes.T @ inputs + 2 * pull, slopes.sum(0))
        return float(misfit + (pull * weights).sum()), gradient

    best = minimize(loss, np.zeros(3 * inputs.shape[1] + 3), jac=True, method="L-BFGS-B").x
    return best[:-3].reshape(3, len(CUES), 12), best[-3:]


def header(weights: Floats, biases: Floats) -> str:
    def braced(values: Floats) -> str:
        return "{" + ", ".join(f"{value:5.2f}" for value in values) + "}"

    rows = []
    for mode, by_cue in zip(MODES, weights, strict=True):
        cues = (f"    {braced(row)},  // {cue}" for cue, row in zip(CUES, by_cue, strict=True))
        rows += [f"  {{{{  // {mode}", *cues, "  }},"]
    table = "\n".join(rows)
    return f"""// From `python -m training.key`: log odds by mode, cue and degree.
#pragma once

#include <array>

#include "music/key_evidence.h"

namespace jondo {{

// clang-format off
inline constexpr std::array<double, 3> kModeBiases = {braced(biases)};

inline constexpr std::array<KeyEvidence, 3> kKeyWeights = {{{{
{table}
}}}};
// clang-format on

}}  // namespace jondo
"""


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings. [../shared/data]")
@click.option("--work", type=Path, default=WORK, help="Where outputs are kept. [work/benchmarks]")
def main(data: Path, work: Path) -> None:
    """Write plugin/music/key_weights.h. Build again afterwards."""
    HEADER.write_text(header(*fit(list(examples(Folders(data, work))))), encoding="utf-8")


if __name__ == "__main__":
    main()
