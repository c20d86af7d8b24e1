"""Fits the weights of a note's confidence, on singing that the networks did not learn from."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from jondo._base.units import Floats
from jondo._evaluation.paper import right_notes
from jondo._learning.network import Network
from training import corpus
from training.decoder import SURE
from training.mixing import Mixer
from training.performances import heard, perform
from training.validation import melismatic, written

SHRINKAGE = 0.1  # nats for each squared weight


def logistic_weights(signs: Floats, right: NDArray[np.bool_]) -> Floats:
    def cost(weights: Floats) -> tuple[float, Floats]:
        logits = signs @ weights
        nats = -log_expit(np.where(right, logits, -logits)).sum() + SHRINKAGE * weights @ weights
        return float(nats), signs.T @ (expit(logits) - right) + 2 * SHRINKAGE * weights

    return np.asarray(minimize(cost, np.zeros(signs.shape[1]), jac=True).x)


def calibrated(decoder: Network, tracker: bytes, data: Path, mixer: Mixer) -> Network:
    """Sight-singers keep to no tuning, so they are judged on the pitch as sung, alone and remixed.
    Synthetic cante is judged on its labels."""
    # Sure of every note, so that none is dropped for its doubt before it is judged.
    sure = {"confidence": SURE}
    rng, model = (
        np.random.default_rng(14),
        replace(decoder, settings=decoder.settings | sure).to_bytes(),
    )
    stems = corpus.ssvd(data, held_out=True)
    judged = [(replace(heard(s.audio, tracker), notes=s.notes), False) for s in stems]
    judged += [(perform(rng, s, mixer, tracker, corrected=0), False) for s in stems * 5]
    judged += [(found, True) for found in melismatic(tracker, range(6000, 6060))]
    signs, right = [], []
    for performance, on_labels in judged:
        notes, each = written(performance, model, on_labels)
        # A note that the clip cuts is neither right nor wrong.
        whole = (notes[:, 0] > 0.2) & (notes[:, :2].sum(axis=1) < len(performance.midi) / 100 - 0.2)
        signs += list(each[whole])
        right += list(right_notes(performance.notes, notes)[whole])
    weights = logistic_weights(np.array(signs), np.array(right)).astype(np.float32)
    return replace(decoder, settings=decoder.settings | {"confidence": weights})
