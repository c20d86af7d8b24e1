"""The editor's page: the result, its spectrogram and its recording, for web/editor/main.ts."""

import io
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._document.result import Result
from jondo._formats.common import pitch_range
from jondo._formats.common import title as name_of
from jondo._formats.json_file.recording import describe_recording
from jondo._formats.json_file.writer import dump
from jondo._render import page_sound, spectrogram
from jondo._render.page import to_base64, write_page
from jondo._render.sound import has_recording
from jondo._render.titles import plain_title

QUIETEST_DB = -24  # a recording whose loudest note is quieter is brought up to this
LEAD_S = 2  # of sound on each side of an excerpt

MAX_COLUMNS = page_sound.LONG_S * _core.FRAME_RATE + 2
HARMONICS = 24  # semitones above the voice, shown on request
ROWS = 320
TILE = 2048  # columns
SHRINK = 6  # from one level of tiles to the next, for a view that is zoomed out
JPEG_QUANTISERS = ("5", "7", "10", "14", "20", "31")
COLUMN_BYTES = 55  # with the sound, this keeps five minutes under 10 MB
JPEG_HEADER_BYTES = 600


def _jpeg(shades: NDArray[np.uint8]) -> bytes:
    """At the best quality that keeps to the budget: hiss takes more bytes than music."""
    frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(shades), "gray")
    for quantiser in JPEG_QUANTISERS:
        encoder = av.CodecContext.create("mjpeg", "w")
        encoder.height, encoder.width = shades.shape
        encoder.pix_fmt = "yuvj420p"
        encoder.time_base = Fraction(1)
        encoder.options = {"qmin": quantiser, "qmax": quantiser}
        jpeg = b"".join(bytes(packet) for packet in encoder.encode(frame) + encoder.encode(None))
        if len(jpeg) <= JPEG_HEADER_BYTES + COLUMN_BYTES * shades.shape[1]:
            break
    return jpeg


def _levels(picture: spectrogram.Spectrogram) -> Iterator[dict[str, object]]:
    """The spectrogram as tiles, from the finest level to one that fits on a screen."""
    shades, step = picture.shades, picture.step
    while True:
        columns = shades.shape[1]
        tiles = [to_base64(_jpeg(shades[:, at : at + TILE])) for at in range(0, columns, TILE)]
        yield {"start": picture.start, "step": step, "tileColumns": TILE, "tiles": tiles}
        if columns <= TILE:
            return
        groups = shades[:, : columns - columns % SHRINK].reshape(len(shades), -1, SHRINK)
        shades = (groups.sum(axis=2, dtype=np.uint16) // SHRINK).astype(np.uint8)
        step *= SHRINK


def _sound(result: Result) -> Iterator[bytes]:
    """Of an excerpt, the pieces before it are empty, and those after it are left out."""
    start, end = result.excerpt
    piece_s = page_sound.PIECE / page_sound.RATE
    skipped = int(max(start - LEAD_S, 0) / piece_s)
    loudest_db = max((note.loudness_db for note in result.notes), default=QUIETEST_DB)
    gain_db = max(QUIETEST_DB - loudest_db, 0)
    yield from [b""] * skipped
    yield from page_sound.pieces(result, gain_db, (skipped * piece_s, end + LEAD_S))


def _json(result: Result, folder: Path) -> str:
    """A page gets sent around, so it says where the recording is only from its own folder."""
    recording = describe_recording(result, folder)
    if recording and result.source:
        recording["path"] = result.source.name
    text = io.StringIO()
    dump(result, text, recording)
    return text.getvalue()


def write_editor(
    result: Result,
    path: Path,
    pitches: tuple[int, int],
    picture: spectrogram.Spectrogram | None,
    sound: Iterable[bytes],
    title: str | None = None,
) -> None:
    """`pitches` are the MIDI numbers at the foot and the top of the picture."""
    heading = plain_title(result, title)
    data = {
        "title": name_of(result),  # names the files that the page saves
        "heading": heading,
        "json": _json(result, path.parent),
        "range": pitches,
        "levels": list(_levels(picture)) if picture else [],
    }
    write_page(path, "editor", heading, data, {"recording": sound})


def write(result: Result, path: Path, *, title: str | None = None) -> None:
    low, high = pitch_range(result)
    pitches = (low, high + HARMONICS)
    if has_recording(result):
        picture = spectrogram.compute(result, pitches, result.excerpt, (ROWS, MAX_COLUMNS))
        write_editor(result, path, pitches, picture, _sound(result), title)
    else:
        write_editor(result, path, pitches, None, [], title)
