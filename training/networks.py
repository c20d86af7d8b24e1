"""The tracker in PyTorch. plugin/learned/tracker runs the same layers."""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

from jondo._learning.network import tensors_of, weights_file
from training.convolution import convolved
from training.pitch_bins import ALL_BINS, USUAL_BINS

SPECTRUM_BINS = 280  # from an octave under the first of USUAL_BINS
# The fractions show what a pitch an octave or a fifth lower would explain.
HARMONICS = (1 / 2, 2 / 3, 1, 4 / 3, 3 / 2, 2, 5 / 2, 3, 7 / 2, 4, 5, 6, 7, 8, 9, 10, 11, 12)
SHIFTS = [36 + round(36 * math.log2(harmonic)) for harmonic in HARMONICS]
CHANNELS = 16
DILATIONS = ((1, 1), (2, 1), (4, 2), (8, 3))  # strides, bins
COARSE_BANDS = 14
VOICING_WIDTH = 48
VOICING_DILATIONS = (1, 2, 4, 8, 16, 1)


class Voicing(nn.Module):
    """Residual, dilated convolutions along time, from each stride's summary to a logit."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Linear(2 * CHANNELS + COARSE_BANDS + 2, VOICING_WIDTH)
        self.layers = nn.ModuleList(
            nn.Linear(3 * VOICING_WIDTH, VOICING_WIDTH) for _ in VOICING_DILATIONS
        )
        self.last = nn.Linear(VOICING_WIDTH, 1)

    def forward(self, summaries: Tensor) -> Tensor:
        hidden = functional.relu(self.first(summaries))
        for reach, layer in zip(VOICING_DILATIONS, self.layers, strict=True):
            padded = functional.pad(hidden, (0, 0, reach, reach))
            taps = torch.cat([padded[:, : -2 * reach], hidden, padded[:, 2 * reach :]], dim=2)
            hidden = functional.relu(hidden + layer(taps))
        return self.last(hidden)[..., 0]


class Tracker(nn.Module):
    """A log spectrum, (batch, strides, bins, 2), to logits for each pitch and for voicing."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Linear(2 * len(SHIFTS), CHANNELS)
        self.register_bias = nn.Parameter(torch.zeros(len(ALL_BINS) * CHANNELS))
        self.layers = nn.ModuleList(nn.Linear(9 * CHANNELS, CHANNELS) for _ in DILATIONS)
        self.last = nn.Linear(CHANNELS, 1)
        self.voicing = Voicing()
        self.precision = torch.float32  # of the pitch layers' sums; the weights keep theirs

    def _hidden(self, spectrum: Tensor, bins: range) -> Tensor:
        above = SHIFTS[-1] + len(ALL_BINS) - SPECTRUM_BINS
        padded = functional.pad(spectrum, (0, 0, USUAL_BINS.start, above))
        columns = (torch.tensor(bins)[:, None] + torch.tensor(SHIFTS)).flatten()
        # Gathering both windows as one word halves the time.
        pairs = padded.view(torch.int64).flatten(0, 1)[:, :, 0]
        stack = pairs.gather(1, columns.expand(len(pairs), -1)).view(torch.float32)
        stack = stack.reshape(*spectrum.shape[:2], len(bins), -1).to(self.precision)
        bias = self.first.bias + self.register_bias.view(-1, CHANNELS)[bins.start : bins.stop]
        hidden = stack @ self.first.weight.T.to(self.precision) + bias.to(self.precision)
        hidden = hidden.relu_().permute(0, 3, 1, 2)
        # The residual connection, as a middle tap: it then costs no pass of its own.
        identity = functional.pad(torch.eye(CHANNELS)[..., None, None], (1, 1, 1, 1))
        for dilation, layer in zip(DILATIONS, self.layers, strict=True):
            kernel = layer.weight.view(CHANNELS, 3, 3, CHANNELS).permute(0, 3, 1, 2) + identity
            kernel, bias = kernel.to(self.precision), layer.bias.to(self.precision)
            hidden = convolved(hidden, kernel, bias, dilation).relu_()
        return torch.permute(hidden, (0, 2, 3, 1)).float()

    def forward(self, spectrum: Tensor, bins: range = USUAL_BINS) -> tuple[Tensor, Tensor]:
        hidden = self._hidden(spectrum, bins)
        logits = (hidden @ self.last.weight[0]) * 2
        softmax = logits.detach().softmax(dim=2)
        height = 2 * (torch.tensor(bins) - USUAL_BINS.start) / (len(USUAL_BINS) - 1) - 1
        even = torch.full_like(softmax, 1 / len(bins))
        summary = [
            (torch.stack([softmax, even], dim=2) @ hidden).flatten(2),
            torch.unflatten(spectrum[..., 1], 2, (COARSE_BANDS, -1)).mean(dim=3),
            softmax.amax(dim=2, keepdim=True),
            (softmax * height).sum(dim=2, keepdim=True),
        ]
        return logits, self.voicing(torch.cat(summary, dim=2))


def _taps(name: str) -> int:
    if "layers" in name:
        return 3 if name.startswith("voicing") else 9
    return len(SHIFTS) if name == "first.weight" else 1


def to_bytes(tracker: Tracker) -> bytes:
    """The file that the core reads: each kernel as [tap][input][output]."""
    tensors = {}
    for name, parameter in tracker.named_parameters():
        values = parameter.detach().numpy()
        if values.ndim == 2:
            values = values.T.reshape(_taps(name), -1, len(values))
        tensors[name] = values
    tensors["register_bias"] = tensors["register_bias"].reshape(-1, CHANNELS)
    metadata = {
        "format": "jondo-tracker",
        "format_version": "1",
        "voicing.dilations": ",".join(map(str, VOICING_DILATIONS)),
    }
    return weights_file(tensors, metadata)


def from_bytes(file: bytes) -> Tracker:
    tracker, tensors = Tracker(), tensors_of(file)
    for name, parameter in tracker.named_parameters():
        values = torch.tensor(tensors[name])
        parameter.data = (values.flatten(0, 1).T if values.ndim == 3 else values.flatten()).clone(
            memory_format=torch.contiguous_format
        )
    return tracker
