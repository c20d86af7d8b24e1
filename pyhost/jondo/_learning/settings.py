"""What is set after the gradient steps, from plain statistics of a person's notes."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import expit

from jondo._base.units import Floats
from jondo._learning.agreement import draft_pitches, sung_pitches
from jondo._learning.aside import Passage, frames_of, note_f, sample_of_taught, tally
from jondo._learning.loss import CORRECTION, LOG_TRUST
from jondo._learning.material import Piece, starting_in, starts_in
from jondo._learning.network import Network

NATS_PER_LOG_RATIO = 10  # for two minutes of material, or less
COST_CHANGES = (-1.5, 3)  # nats
HARMLESS = 0.015  # note F
PRIOR_NOTES = 10  # at the old confidence, so that a few notes cannot move it far


def _with(network: Network, name: str, values: ArrayLike) -> Network:
    return replace(network, settings=network.settings | {name: np.asarray(values, np.float32)})


def cost_change(before: Floats, seconds: float) -> float:
    """In nats. `before` is the old model's tally on taught passages.

    The network knows those by heart, so they cannot show the best cost. But on new singing it
    falls back part of the way: where the old model wrote too many notes, it still writes more.
    """
    _, theirs, ours = before.sum(axis=0)
    nats = NATS_PER_LOG_RATIO * min(120 / seconds, 1) ** 0.3
    return float(np.clip(nats * np.log((ours + 1) / (theirs + 1)), *COST_CHANGES))


def with_note_cost(
    network: Network, change: float, pieces: list[Piece], passages: list[Passage]
) -> Network:
    """As much of the change as does no harm on taught passages, where some notes stay in doubt."""
    cost = network.settings["note_cost"]
    tried = [_with(network, "note_cost", cost + part * change) for part in (1, 2 / 3, 1 / 3, 0)]
    scores = np.array([note_f(tally(pieces, passages, each.to_bytes())) for each in tried])
    return tried[int(np.argmax(scores >= scores.max() - HARMLESS))]


def writes_the_middle(pieces: list[Piece], passages: list[Passage], old: bytes) -> bool:
    """Whether the curve's median, which Tony writes, tells their pitches better than `old` does."""
    misses = np.zeros(2)
    for number in dict(passages):
        piece, heard = pieces[number], pieces[number].takes[0].hearing
        frames = np.any([frames_of(piece, part) for n, part in passages if n == number], axis=0)
        notes = starting_in(piece.notes, frames)
        guesses = [sung_pitches(notes, heard.midi), draft_pitches(notes, heard.notes(old))]
        errors = np.array(guesses) - notes[:, 2]
        if (errors := errors[:, ~np.isnan(errors).any(axis=0)]).size:
            misses += np.abs(errors - np.median(errors, axis=1)[:, None]).clip(max=1).sum(axis=1)
    return bool(misses[0] < misses[1])


def nearer_the_middle(network: Network) -> Network:
    """Frames vote halfway between the curve and the network's guess, and more evenly."""
    scale = np.ones_like(network.weights["last.bias"])
    scale[[CORRECTION, LOG_TRUST]] = 0.5
    last = {name: network.weights[name] * scale for name in ("last.weight", "last.bias")}
    return replace(network, weights=network.weights | last)


def with_confidence(network: Network, pieces: list[Piece], aside: list[Passage]) -> Network:
    """Shifted so that its mean is the share of right notes in passages that were not taught."""
    file, weights = network.to_bytes(), network.settings["confidence"]
    found = {n: pieces[n].takes[0].hearing.in_core().decode(file) for n in dict(aside)}
    logits = []
    for number, passage in aside:
        notes = np.reshape(found[number]["notes"], (-1, 3))
        signs = np.reshape(found[number]["signs"], (-1, len(weights)))
        logits += list(signs[starts_in(notes, frames_of(pieces[number], passage))] @ weights)
    if not logits:
        return network
    right, logit = tally(pieces, aside, file)[:, 0].sum(), np.clip(logits, -10, 10)
    share = (right + PRIOR_NOTES * expit(logit).mean()) / (len(logit) + PRIOR_NOTES)
    shift = brentq(lambda shift: expit(logit + shift).mean() - share, -40, 40)
    return _with(network, "confidence", [*weights[:-1], weights[-1] + shift])  # the last sign is 1


def settled(taught: Network, old: bytes, pieces: list[Piece], aside: list[Passage]) -> Network:
    """The part kept aside sets only the confidence, on which no score depends."""
    passages, seconds = sample_of_taught(pieces, aside), sum(piece.seconds for piece in pieces)
    if writes_the_middle(pieces, passages, old):
        taught = nearer_the_middle(taught)
    change = cost_change(tally(pieces, passages, old), seconds)
    taught = with_note_cost(taught, change, pieces, passages)
    return with_confidence(taught, pieces, aside)
