"""The training loop: seeded by step, and resumed from its last checkpoint."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from jondo._atomic import replacing

Losses = Callable[[np.random.Generator], dict[str, Tensor]]
CHECKPOINT_EVERY = 200


def fit(network: nn.Module, losses: Losses, checkpoint: Path, steps: int, rate: float) -> None:
    """Muon for the hidden matrices and AdamW for the rest; the rate falls to 0 at `steps`."""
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

    totals: dict[str, float] = {}
    started = time.monotonic()
    for step in range(first + 1, steps + 1):
        torch.manual_seed(step)
        with torch.autocast("cpu", enabled=torch.cpu._is_avx512_bf16_supported()):
            parts = losses(np.random.default_rng([*checkpoint.name.encode(), step]))
        network.zero_grad()
        torch.autograd.backward(list(parts.values()))
        nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * min(step / 50, 1, 1.5 * (1 - step / steps))
            optimiser.step()
        for name, loss in parts.items():
            totals[name] = totals.get(name, 0) + loss.item() / CHECKPOINT_EVERY
        if step % CHECKPOINT_EVERY == 0 or step == steps:
            states = [optimiser.state_dict() for optimiser in optimisers]
            with replacing(checkpoint) as path:
                torch.save(
                    {"network": network.state_dict(), "optimisers": states, "step": step}, path
                )
            report = "  ".join(f"{name} {total:.4f}" for name, total in totals.items())
            print(
                f"{checkpoint.stem} {step}  {time.monotonic() - started:.0f} s  {report}",
                flush=True,
            )
            totals.clear()
