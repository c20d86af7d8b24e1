"""The tracker's training loop: seeded by step, and resumed from its last checkpoint."""

import ctypes
import platform
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import numpy as np
import torch
from torch import Tensor, nn

from jondo._base.atomic import replacing
from jondo._transcription.arguments import cores
from training.progress import Progress

Part = TypeVar("Part")
CHECKPOINT_EVERY = 100
PARTS = 4  # of a batch. Each is small enough for a core's cache, and they run side by side


def _one_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


@contextmanager
def _workers() -> Iterator[ThreadPoolExecutor]:
    """One for each core. Meanwhile the caller's thread, which runs the optimisers, is like them."""
    threads = torch.get_num_threads()
    _one_thread()
    try:
        with ThreadPoolExecutor(cores(), initializer=_one_thread) as pool:
            yield pool
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(threads)


def _keep_freed_memory() -> None:
    """glibc would hand back each tensor, and fetching it again takes a fifth of a step."""
    if platform.libc_ver()[0] == "glibc":
        top_pad, mmap_threshold = -2, -3  # as in malloc.h
        ctypes.CDLL(None).mallopt(top_pad, 256 << 20)
        ctypes.CDLL(None).mallopt(mmap_threshold, 32 << 20)


def fit(
    network: nn.Module,
    draw: Callable[[np.random.Generator], Part],
    losses: Callable[[Part], dict[str, Tensor]],
    checkpoint: Path,
    steps: int,
    rate: float,
) -> None:
    """Muon for the hidden matrices and AdamW for the rest; the rate falls to 0 at `steps`.

    `draw` makes one part of a batch. The checkpoint's name must change with all that
    decides the run: see `Cache`.
    """
    named = dict(network.named_parameters())
    hidden = [name for name, p in named.items() if p.ndim == 2 and "last" not in name]
    optimisers = [
        torch.optim.Muon(
            [named[name] for name in hidden], weight_decay=0.03, adjust_lr_fn="match_rms_adamw"
        ),
        torch.optim.AdamW([p for name, p in named.items() if name not in hidden], weight_decay=0),
    ]
    first = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
            optimiser.load_state_dict(state)
        first = saved["step"]

    parameters = list(named.values())

    def drawn(step: int) -> list[Future[Part]]:
        return [pool.submit(draw, rng) for rng in np.random.default_rng([steps, step]).spawn(PARTS)]

    def scored(part: Future[Part]) -> tuple[dict[str, float], tuple[Tensor, ...]]:
        found = losses(part.result())
        gradients = torch.autograd.grad(list(found.values()), parameters, materialize_grads=True)
        return {name: loss.item() for name, loss in found.items()}, gradients

    _keep_freed_memory()
    progress = Progress("tracker", steps)
    with _workers() as pool:
        batch = drawn(first + 1)
        for step in range(first + 1, steps + 1):
            scores = pool.map(scored, batch)
            batch = drawn(step + 1)  # while the optimisers work
            found, gradients = zip(*scores, strict=True)
            for parameter, *parts in zip(parameters, *gradients, strict=True):
                parameter.grad = torch.stack(parts).mean(dim=0)
            nn.utils.clip_grad_norm_(parameters, 2.0)
            share = min(step / 50, 1, 1.5 * (1 - step / steps))
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = rate * share
                optimiser.step()
            progress(step, {name: sum(each[name] for each in found) / PARTS for name in found[0]})
            if step % CHECKPOINT_EVERY == 0 or step == steps:
                states = [optimiser.state_dict() for optimiser in optimisers]
                with replacing(checkpoint) as path:
                    torch.save(
                        {"network": network.state_dict(), "optimisers": states, "step": step}, path
                    )
