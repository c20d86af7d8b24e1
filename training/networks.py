"""The networks in PyTorch. plugin/pitch/tracker and plugin/notes/decoder run the same layers."""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

LOWEST_MIDI = 35
PITCH_BINS = 152
BINS_PER_SEMITONE = 3
SPECTRUM_BINS = 280  # from an octave under LOWEST_MIDI
# The fractions show what a pitch an octave or a fifth lower would explain.
HARMONICS = (1 / 2, 2 / 3, 1, 4 / 3, 3 / 2, 2, 5 / 2, 3, 7 / 2, 4, 5, 6, 7, 8, 9, 10, 11, 12)
SHIFTS = [36 + round(36 * math.log2(harmonic)) for harmonic in HARMONICS]
CHANNELS = 16
DILATIONS = ((1, 1), (2, 1), (4, 2), (8, 3))  # steps, bins
COARSE_BANDS = 14


class Sequence(nn.Module):
    """Residual, dilated convolutions along time, over (batch, time, features)."""

    def __init__(
        self, inputs: int, width: int, dilations: tuple[int, ...], outputs: int, dropout: float = 0
    ) -> None:
        super().__init__()
        self.dilations, self.dropout = dilations, dropout
        self.first = nn.Linear(inputs, width)
        self.layers = nn.ModuleList(nn.Linear(3 * width, width) for _ in dilations)
        self.last = nn.Linear(width, outputs)

    def forward(self, features: Tensor) -> Tensor:
        hidden = functional.relu(self.first(features))
        for reach, layer in zip(self.dilations, self.layers, strict=True):
            padded = functional.pad(hidden, (0, 0, reach, reach))
            taps = torch.cat([padded[:, : -2 * reach], hidden, padded[:, 2 * reach :]], dim=2)
            change = layer(taps)
            if self.dropout and torch.is_grad_enabled():
                # Whole channels, since neighbouring frames would stand in for each other.
                change = change * functional.dropout(torch.ones_like(change[:, :1]), self.dropout)
            hidden = functional.relu(hidden + change)
        with torch.autocast("cpu", enabled=False):
            outputs: Tensor = self.last(hidden.float())
        return outputs


class Tracker(nn.Module):
    """A log spectrum, (batch, steps, bins, 2), to logits for each pitch and for voicing."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Linear(2 * len(SHIFTS), CHANNELS)
        self.register_bias = nn.Parameter(torch.zeros(PITCH_BINS * CHANNELS))
        self.layers = nn.ModuleList(nn.Linear(9 * CHANNELS, CHANNELS) for _ in DILATIONS)
        self.last = nn.Linear(CHANNELS, 1)
        self.voicing = Sequence(2 * CHANNELS + COARSE_BANDS + 2, 48, (1, 2, 4, 8, 16, 1), 1)

    def _hidden(self, spectrum: Tensor) -> Tensor:
        padded = functional.pad(spectrum, (0, 0, 0, SHIFTS[-1] + PITCH_BINS - SPECTRUM_BINS))
        columns = (torch.arange(PITCH_BINS)[:, None] + torch.tensor(SHIFTS)).flatten()
        if torch.is_autocast_enabled("cpu"):
            # Gathering both windows as one word halves the time.
            pairs = padded.bfloat16().view(torch.int32).flatten(0, 1)[:, :, 0]
            stack = pairs.gather(1, columns.expand(len(pairs), -1)).view(torch.bfloat16)
        else:
            stack = padded[:, :, columns]
        stack = stack.reshape(*spectrum.shape[:2], PITCH_BINS, -1)
        hidden = self.first(stack)
        hidden = (hidden + self.register_bias.view(PITCH_BINS, CHANNELS).to(hidden.dtype)).relu_()
        hidden = hidden.permute(0, 3, 1, 2)
        for dilation, layer in zip(DILATIONS, self.layers, strict=True):
            assert isinstance(layer, nn.Linear)
            kernel = layer.weight.view(CHANNELS, 3, 3, CHANNELS).permute(0, 3, 1, 2)
            change = functional.conv2d(hidden, kernel, layer.bias, 1, dilation, dilation)
            hidden = change.add_(hidden).relu_()
        return torch.permute(hidden, (0, 2, 3, 1))

    def forward(self, spectrum: Tensor) -> tuple[Tensor, Tensor]:
        hidden = self._hidden(spectrum)
        with torch.autocast("cpu", enabled=False):
            hidden = hidden.float()
            logits = (hidden @ self.last.weight[0]) * 2
            shares = logits.detach().softmax(dim=2)
            summary = [
                (shares[:, :, None] @ hidden)[:, :, 0],
                hidden.mean(dim=2),
                torch.unflatten(spectrum[..., 1], 2, (COARSE_BANDS, -1)).mean(dim=3),
                shares.amax(dim=2, keepdim=True),
                (shares * torch.linspace(-1, 1, PITCH_BINS)).sum(dim=2, keepdim=True),
            ]
        return logits, self.voicing(torch.cat(summary, dim=2))[..., 0]


def note_decoder() -> Sequence:
    """Twelve features a frame to the logits of onset and of sounding, the semitones from the
    curve to the note's pitch, and the log of the trust in that."""
    return Sequence(12, 64, (1, 2, 4, 8, 16, 32, 1, 2, 4, 8), 4, dropout=0.2)
