"""Prints the mean of each loss as training goes."""

import time
from collections import defaultdict

import numpy as np

EVERY = 200  # steps


class Progress:
    def __init__(self, name: str, steps: int) -> None:
        self._name, self._steps, self._started = name, steps, time.monotonic()
        self._losses: dict[str, list[float]] = defaultdict(list)

    def __call__(self, step: int, losses: dict[str, float]) -> None:
        for name, loss in losses.items():
            self._losses[name].append(loss)
        if step % EVERY == 0 or step == self._steps:
            means = ", ".join(f"{name} {np.mean(each):.3f}" for name, each in self._losses.items())
            seconds = time.monotonic() - self._started
            print(f"{self._name} {step}/{self._steps}, {seconds:.0f} s: {means}", flush=True)
            self._losses.clear()
