"""What the note decoder hears of a performance: the same as when it is transcribed."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt

import jondo._core as _core
from jondo._audio import Warn, open_audio
from jondo._audio.source import Block
from jondo._base.errors import AudioError
from jondo._base.options import OptionValue, to_parameters
from jondo._base.units import Floats, to_hz, to_midi
from jondo._learning import plain_voice
from jondo._transcription.arguments import Curve, cores

TIMBRE_BANDS = 4
# The options of a saved result that decide its curve, and say nothing of what a note is.
LISTENING = ("a_cappella", "channel", "min_pitch", "max_pitch", "voicing_tolerance", "vocal_filter")


@dataclass(frozen=True)
class Hearing:
    midi: NDArray[np.float32]  # for each frame; 0 where no one sings
    level: NDArray[np.float32]  # for each frame
    timbre: NDArray[np.float32]  # a row for every `timbre_step` frames
    timbre_step: int

    def in_core(self) -> _core.Performance:
        hz = np.where(self.midi > 0, to_hz(self.midi), 0)
        return _core.Performance(hz, self.level, self.timbre.ravel())

    def notes(self, model: bytes) -> Floats:
        """Rows of onset, duration and pitch as sung."""
        rows = self.in_core().decode(model)["notes"]
        return np.array([row[:3] for row in rows], dtype=np.float64).reshape(-1, 3)


def _listen(core: _core.Transcriber, blocks: Iterable[Block]) -> Hearing:
    for block in blocks:
        core.push(block)
    found = core.finish()
    midi = np.nan_to_num(to_midi(found["curves"]["pitch"])).astype(np.float32)
    timbre = found["timbre"].reshape(-1, TIMBRE_BANDS)
    step = max(round(len(midi) / max(len(timbre), 1)), 1)
    # The last frame, which the sound does not fill, has no timbre.
    midi = midi[: len(timbre) * step]
    timbre = timbre[: -(-len(midi) // step)]
    # A rest takes the timbre of the nearest singing, so that a change of tempo opens no holes.
    if (sung := midi[::step] > 0).any():
        timbre = timbre[distance_transform_edt(~sung, return_indices=True)[1][0]]
    return Hearing(midi, found["curves"]["level"][: len(midi)], timbre, step)


def hear_recording(
    path: Path, options: dict[str, OptionValue], curve: Curve | None, warn: Warn
) -> Hearing:
    """Through the tracker, or under a given `curve`. `options` are those of a saved result."""
    parameters = to_parameters({name: options[name] for name in LISTENING if name in options})
    stream = int(options["stream"]) if "stream" in options else None
    with open_audio(path, None, warn, stream) as audio:
        shape = audio.sample_rate, audio.channels
        try:
            return _listen(_core.Transcriber(*shape, parameters, cores(), curve), audio.blocks)
        except ValueError as error:
            raise AudioError(f"{path}: {error}") from None


def hear_curve(
    rng: np.random.Generator,
    curve: Curve,
    tracked: bool,
    swell_db: float = 0,
    level_db: Floats | None = None,
) -> Hearing:
    """A synthetic voice sings it. The decoder gets the tracker's curve of that, or `curve`."""
    curve = np.pad(curve, (0, _core.FRAME_RATE // 2))  # a curve may stop with its last note
    if level_db is not None:
        level_db = np.pad(level_db[: len(curve)], (0, max(len(curve) - len(level_db), 0)), "edge")
    parameters = to_parameters({"a_cappella": True, "vocal_filter": False})
    core = _core.Transcriber(plain_voice.RATE, 1, parameters, cores(), None if tracked else curve)
    return _listen(core, plain_voice.sing(rng, curve, swell_db, level_db))
