"""The review page: the files under page/, the result and the recording, as one HTML file."""

import base64
import json
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from fractions import Fraction
from html import escape
from importlib import resources
from itertools import chain
from pathlib import Path
from string import Template
from typing import IO, TextIO

import av
import numpy as np
from numpy.typing import NDArray

from jondo import __version__, _core
from jondo._audio import Audio
from jondo._formats import spectrogram
from jondo._formats.common import PARTIALS, pitch_range, title, to_midi, velocities
from jondo._formats.sound import finite, has_recording, open_recording, open_silence, to_frames
from jondo._result import Result

SCRIPTS = ("music", "timeline", "picture", "synth", "player", "pointer", "keyboard", "main")

# MP3 plays in every browser. At a constant rate, with the header that gives the encoder's delay,
# a seek lands where it should.
MP3_RATE = 44100
LONG_S = 1200  # past this, a page trades quality for size
CHUNK = 3 << 18  # bytes of sound in one element; a browser's strings have a limit
QUIETEST_DB = -24  # a recording whose loudest note is quieter is brought up to this

MAX_COLUMNS = LONG_S * _core.FRAME_RATE + 2
HARMONICS = 24  # semitones above the voice, shown on request
ROWS = 320
TILE = 2048  # columns
SHRINK = 6  # from one level of tiles to the next, for a view that is zoomed out
JPEG_QUANTISER = "7"


def _source(name: str) -> str:
    return (resources.files(__package__) / "page" / name).read_text(encoding="utf-8")


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def _jpeg(shades: NDArray[np.uint8]) -> bytes:
    encoder = av.CodecContext.create("mjpeg", "w")
    encoder.height, encoder.width = shades.shape
    encoder.pix_fmt = "yuvj420p"
    encoder.time_base = Fraction(1)
    encoder.options = {"qmin": JPEG_QUANTISER, "qmax": JPEG_QUANTISER}
    frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(shades), "gray")
    return b"".join(bytes(packet) for packet in encoder.encode(frame) + encoder.encode(None))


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


def _encode_mp3(result: Result, audio: Audio, file: IO[bytes]) -> None:
    gain = np.float32(10 ** (max(QUIETEST_DB - _loudest_db(result), 0) / 20))
    blocks = (np.clip(finite(block) * gain, -1, 1) for block in audio.blocks)
    stereo = audio.channels > 1
    with av.open(file, "w", format="mp3") as container:
        stream = container.add_stream(
            "libmp3lame",
            MP3_RATE,
            {"compression_level": "7"},  # quicker than the default
            layout="stereo" if stereo else "mono",
            format="fltp",
            bit_rate=112_000 if stereo and result.duration <= LONG_S else 64_000,
        )
        for frame in chain(to_frames(blocks, audio.sample_rate), [None]):
            container.mux(stream.encode(frame))


def _write_sound(result: Result, with_sound: bool, page: TextIO, folder: Path) -> None:
    """With no recording the page gets silence, since the sound is its clock."""
    with tempfile.TemporaryFile(dir=folder) as mp3:
        with open_recording(result) if with_sound else open_silence(result) as audio:
            _encode_mp3(result, audio, mp3)
        mp3.seek(0)
        while chunk := mp3.read(CHUNK):
            page.write(f'<script type="text/plain" class="sound">{_base64(chunk)}</script>\n')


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
        _write_sound(result, with_sound, page, path.parent)
        page.write(Template(after).substitute(fields))
