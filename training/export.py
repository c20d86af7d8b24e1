"""Weights between PyTorch and the C++ sources: one row, each matrix as [input][output]."""

import re
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from jondo._atomic import replacing

PLUGIN = Path(__file__).resolve().parents[1] / "plugin"
TRACKER_SOURCE = PLUGIN / "pitch/tracker/tracker_weights.inc"
DECODER_SOURCE = PLUGIN / "notes/decoder/decoder_weights.inc"


def flattened(network: nn.Module) -> NDArray[np.float32]:
    return torch.cat([p.detach().t().flatten() for p in network.parameters()]).numpy()


def write_source(network: nn.Module, path: Path) -> None:
    """Four decimals change no result, and keep the file small."""
    numbers = [re.sub(r"\b0\.", ".", f"{value:.4f}") for value in flattened(network)]
    rows = [",".join(numbers[i : i + 14]) + "," for i in range(0, len(numbers), 14)]
    with replacing(path) as temporary:
        temporary.write_text("\n".join(["// Written by `python -m training`.", *rows, ""]))


def read_source(network: nn.Module, path: Path) -> None:
    numbers = path.read_text().split("\n", 1)[1].split(",")[:-1]
    values = torch.tensor([float(number) for number in numbers])
    parameters = list(network.parameters())
    for parameter, part in zip(
        parameters, torch.split(values, [p.numel() for p in parameters]), strict=True
    ):
        parameter.data = part.reshape(parameter.t().shape).t().contiguous()
