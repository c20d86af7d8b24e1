"""The recording for a page: short MP3 pieces, which every browser can decode.

A piece is a click, a silence, and its stretch of the recording with a margin on both sides. The
page counts from the click, so no encoder's or decoder's delay can shift the sound.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import av
import numpy as np

from jondo._audio.source import Block
from jondo._document.result import Note, Result
from jondo._render.sound import finite, heard, open_recording, resample, to_frames

RATE = 44100
# In samples.
PIECE = 20 * RATE
MARGIN = 4096
BEFORE_CLICK = 2048
AFTER_CLICK = 6144  # the page looks for the click in this many
LAYOUT = {"rate": RATE, "pieceLength": PIECE, "margin": MARGIN, "afterClick": AFTER_CLICK}

LEVEL_DB = -16.0  # of a loud note
_MOST_GAIN_DB = 30.0
LONG_S = 1200  # past this, a page trades quality for size
SMALL_BIT_RATE, _SMALL_RATE = 24_000, 16_000  # in one channel; the browser resamples it


def _stretches(blocks: Iterable[Block], channels: int) -> Iterator[Block]:
    held = [np.zeros((MARGIN, channels), np.float32)]
    for block in blocks:
        held.append(block)
        while sum(map(len, held)) >= PIECE + 2 * MARGIN:
            joined = np.concatenate(held)
            yield joined[: PIECE + 2 * MARGIN]
            held = [joined[PIECE:]]
    # The rest is shorter than two pieces.
    rest = np.concatenate(held)
    for start in range(0, len(rest) - MARGIN, PIECE):
        yield rest[start:]


def _mp3(stretch: Block, bit_rate: int, rate: int) -> bytes:
    opening = np.zeros((BEFORE_CLICK + AFTER_CLICK, stretch.shape[1]), np.float32)
    opening[BEFORE_CLICK] = 1
    file = io.BytesIO()
    with av.open(file, "w", format="mp3") as container:
        stream = container.add_stream(
            "libmp3lame",
            rate,
            {"compression_level": "7"},  # quicker than the default
            layout="stereo" if stretch.shape[1] == 2 else "mono",
            format="fltp",
            bit_rate=bit_rate,
        )
        # A second at a time: the encoder's buffers take the size of a frame, and are freed late.
        seconds = (stretch[at : at + RATE] for at in range(0, len(stretch), RATE))
        for frame in chain(to_frames([opening, *seconds], RATE), [None]):
            container.mux(stream.encode(frame))
    return file.getvalue()


def _part(blocks: Iterable[Block], first: int, last: int) -> Iterator[Block]:
    at = 0
    for block in blocks:
        yield block[max(first - at, 0) : last - at]
        at += len(block)
        if at >= last:
            return


def levelling_db(notes: Sequence[Note]) -> float:
    """The gain that brings takes level, so that they can be heard in turn."""
    loud_db = np.percentile([note.loudness_db for note in notes] or [0], 90)
    return min(LEVEL_DB - float(loud_db), _MOST_GAIN_DB) if loud_db < 0 else 0


def pieces(
    result: Result, gain_db: float, span: tuple[float, float] | None = None, *, small: bool = False
) -> Iterator[bytes]:
    """Of the whole recording, or of a span of it in seconds. `small` is for a page of many."""
    gain = np.float32(10 ** (gain_db / 20))
    with open_recording(result) as audio:
        bit_rate = 112_000 if audio.channels == 2 and result.duration <= LONG_S else 64_000
        if span:
            audio.blocks = _part(audio.blocks, *(round(time * audio.sample_rate) for time in span))
        blocks: Iterable[Block] = (np.clip(finite(it) * gain, -1, 1) for it in audio.blocks)
        channels, rate = audio.channels, RATE
        if small:
            blocks, channels = heard(blocks, result.channel), 1
            bit_rate, rate = SMALL_BIT_RATE, _SMALL_RATE
        for stretch in _stretches(resample(blocks, audio.sample_rate, RATE), channels):
            yield _mp3(stretch, bit_rate, rate)
