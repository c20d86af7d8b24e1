"""The review page: the files under page/, the result and the recording, as one HTML file."""

import base64
import json
from collections.abc import Iterator
from dataclasses import asdict
from fractions import Fraction
from html import escape
from importlib import resources
from pathlib import Path
from string import Template

import av
import numpy as np
from numpy.typing import NDArray

from jondo import __version__, _core
from jondo._formats import page_sound, spectrogram
from jondo._formats.common import PARTIALS, pitch_range, title, velocities
from jondo._formats.sound import has_recording
from jondo._result import Result
from jondo._units import to_midi

SCRIPTS = (
    *("music", "timeline", "picture"),
    *("tape", "stretcher", "synth", "output", "player"),
    *("pointer", "keyboard", "main"),
)
QUIETEST_DB = -24  # a recording whose loudest note is quieter is brought up to this

MAX_COLUMNS = page_sound.LONG_S * _core.FRAME_RATE + 2
HARMONICS = 24  # semitones above the voice, shown on request
ROWS = 320
TILE = 2048  # columns
SHRINK = 6  # from one level of tiles to the next, for a view that is zoomed out
JPEG_QUANTISERS = ("5", "7", "10", "14", "20", "31")
COLUMN_BYTES = 60  # with the sound, this keeps five minutes under 10 MB
JPEG_HEADER_BYTES = 600


def _source(name: str) -> str:
    return (resources.files(__package__) / "page" / name).read_text(encoding="utf-8")


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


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
        tiles = [_base64(_jpeg(shades[:, at : at + TILE])) for at in range(0, columns, TILE)]
        yield {"start": picture.start, "step": step, "tileColumns": TILE, "tiles": tiles}
        if columns <= TILE:
            return
        groups = shades[:, : columns - columns % SHRINK].reshape(len(shades), -1, SHRINK)
        shades = (groups.sum(axis=2, dtype=np.uint16) // SHRINK).astype(np.uint8)
        step *= SHRINK


def _loudest_db(result: Result) -> float:
    return max((note.loudness_db for note in result.notes), default=QUIETEST_DB)


def _data(result: Result, with_sound: bool) -> dict[str, object]:
    pitches = pitch_range(result)
    levels = []
    wide = (pitches[0], pitches[1] + HARMONICS)
    if with_sound:
        picture = spectrogram.compute(result, wide, (0, result.duration), (ROWS, MAX_COLUMNS))
        levels = list(_levels(picture))
    cents = np.nan_to_num(100 * to_midi(result.pitch.hz, result.tuning_hz))
    notes = [
        {key: value and round(value, 3) for key, value in asdict(note).items()}
        | {"velocity": velocity}
        for note, velocity in zip(result.notes, velocities(result), strict=True)
    ]
    return {
        "duration": result.duration,
        "tuningHz": result.tuning_hz,
        "voiceRange": pitches,
        "wideRange": wide,
        "frameRate": _core.FRAME_RATE,
        "curve": np.rint(cents).astype(int).tolist(),  # MIDI number times 100, or 0
        "notes": notes,
        "partials": PARTIALS,
        "loudestDb": max(_loudest_db(result), QUIETEST_DB),
        "spectrogram": levels,
        "tape": page_sound.LAYOUT,
    }


def write(result: Result, path: Path) -> None:
    with_sound = has_recording(result)
    fields = {
        "title": escape(title(result)),
        "version": __version__,
        "style": _source("style.css"),
        "script": "\n".join(_source(f"{name}.js") for name in SCRIPTS),
        # Numbers and base64 only: no text of the user's can end the element.
        "data": json.dumps(_data(result, with_sound), separators=(",", ":")),
    }
    before, after = _source("index.html").split("$sound\n")
    with path.open("w", encoding="utf-8", newline="") as page:
        page.write(Template(before).substitute(fields))
        if with_sound:
            for piece in page_sound.pieces(result, max(QUIETEST_DB - _loudest_db(result), 0)):
                page.write(f'<script type="text/plain" class="sound">{_base64(piece)}</script>\n')
        page.write(Template(after).substitute(fields))
