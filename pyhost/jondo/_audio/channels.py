"""Any number of channels folded into two."""

from collections.abc import Iterator

import numpy as np

from jondo._audio.source import Block

LOUDEST = 1e10  # as in the core, so that sums stay finite
OPPOSED = -0.5  # a correlation below this is a channel wired the wrong way round


def _opposes(channel: Block, others: Block) -> bool:
    a, b = (x - x.mean(dtype=np.float64) for x in (channel, others))
    return bool((a * b).sum() < OPPOSED * np.sqrt((a * a).sum() * (b * b).sum()))


def folded(blocks: Iterator[Block], channels: int) -> Iterator[Block]:
    """Deal the channels out to left and right in turn, and take the mean of each side.

    Containers disagree on the order of channels, and an archive's tracks have none, so no channel
    is dropped or turned down. One that would cancel its side is inverted from there on.
    """
    if channels <= 2:
        yield from blocks
        return
    signs = [1.0] * channels
    for block in blocks:
        sides = np.zeros((2, len(block)), np.float32)
        for index in range(channels):
            channel = np.nan_to_num(block[:, index], posinf=0, neginf=0).clip(-LOUDEST, LOUDEST)
            side = sides[index % 2]
            if index >= 2 and _opposes(signs[index] * channel, side):
                signs[index] *= -1
            side += signs[index] * channel
        sides /= (channels + 1) // 2
        yield np.ascontiguousarray(sides.T)
