import numpy as np

from benchmarks import steadiness
from jondo._synth import cante


def test_copies_of_synthetic_cante_give_the_same_notes():
    songs = [cante(seed, 15, 16000, unseen=True).samples[:, 0] for seed in range(16)]
    found = steadiness.agreement(songs)["labels"]
    assert found["delayed, worst"] >= 0.91
    assert np.min([found["3 % faster"], found["in a room"]]) >= 0.85
