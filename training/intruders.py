"""What leads for a while and is not the singer: a solo on a held instrument, and shouts."""

from dataclasses import replace
from itertools import pairwise, product

import mido
import numpy as np
from scipy.ndimage import gaussian_filter1d

from jondo import _core
from jondo._base.units import Floats
from jondo._synth.melody import CURVE_RATE, MODES, Melody, wander
from jondo._synth.voice import sing
from training import soundfonts, voices
from training.corpus import HOP, RATE, Stem, sung_midi
from training.threads import each

FONTS = (soundfonts.FLUID, soundfonts.MUSESCORE, soundfonts.TIM)
# General MIDI programs, with the middle of each one's register. An ocarina or a whistle is left
# out, since nothing tells it from a hum.
ON_STAGE = {40: 72, 42: 55, 64: 70, 65: 65, 66: 60, 71: 66, 73: 74}
SELDOM = {21: 66, 22: 70, 41: 64, 43: 45, 56: 68, 57: 55, 59: 68, 60: 60, 67: 50, 68: 72}
SELDOM |= {69: 65, 70: 52, 72: 80, 74: 74, 75: 72, 77: 70, 110: 70, 111: 68}
CHOIRS = {52: 62, 53: 62}  # sampled as the instruments are, and yet sung
TUNE_MS = 14000
ATTACK_FRAMES, RELEASE_FRAMES = 6, 30  # in which it is unknown whether a note sounds


def _tune(rng: np.random.Generator, centre: int) -> list[tuple[int, int, int]]:
    """The start and the end of each note in ms, and its pitch."""
    tonic, mode = centre + int(rng.integers(-13, 3)), MODES[rng.integers(len(MODES))]
    scale = [tonic + 12 * octave + step for octave in (0, 1) for step in mode]
    degree, start, notes = int(rng.integers(8)), 300, []
    typical_ms, evenness = rng.uniform(150, 800), rng.choice([0, 0.4, 0.7])
    held = rng.choice([1, 1, 0.95, 0.85, 0.7])
    while start + (length := int(max(typical_ms * rng.lognormal(0, evenness), 90))) < TUNE_MS - 900:
        notes.append((start, start + int(held * length), scale[degree]))
        degree = int(np.clip(degree + rng.choice([-3, -2, -1, -1, -1, 0, 1, 1, 1, 2, 4]), 0, 12))
        start += length + int(rng.integers(200, 900)) * (rng.random() < 0.08)
    return notes


def _add_tune(rng: np.random.Generator, track: mido.MidiTrack, centre: int) -> Floats:
    """It takes TUNE_MS. Gives its pitch for each frame."""
    midi, now = np.zeros(TUNE_MS // 10), 0
    # Vibrato, and the font's own reverb.
    for control, values in ((1, [0, 0, 0, 30, 70]), (91, [0, 0, 40, 90])):
        track.append(mido.Message("control_change", control=control, value=rng.choice(values)))
    force, spread = rng.uniform(60, 115), rng.choice([0, 10])
    for start, end, pitch in _tune(rng, centre):
        velocity = int(np.clip(rng.normal(force, spread), 40, 127))
        track.append(mido.Message("note_on", note=pitch, velocity=velocity, time=start - now))
        track.append(mido.Message("note_off", note=pitch, time=end - start))
        now = end
        midi[start // 10 : end // 10 + RELEASE_FRAMES] = np.nan
        midi[start // 10 + ATTACK_FRAMES : end // 10] = pitch
    track.append(mido.MetaMessage("marker", time=TUNE_MS - now))
    return midi


def sampled_solos(programs: dict[int, int], tunes: int) -> list[Stem]:
    """So many `tunes` for each program in each font."""

    def played(choice: tuple[int, int]) -> list[Stem]:
        (font, program), rng = choice, np.random.default_rng([20, *choice])
        song = mido.MidiFile(ticks_per_beat=500)  # a tick is a millisecond
        track = song.add_track()
        track.append(mido.Message("program_change", program=program))
        curves = [_add_tune(rng, track, programs[program]) for _ in range(tunes)]
        sound = soundfonts.rendered(song, FONTS[font], reverb=True)
        return [
            Stem(sound[i * len(midi) * HOP :][: len(midi) * HOP], midi)
            for i, midi in enumerate(curves)
        ]

    return [stem for some in each(played, product(range(len(FONTS)), programs)) for stem in some]


def shout(seed: int, banks: list[list[Floats]]) -> Stem:
    """Two syllables that rise a little and fall far, as "ole" does. It is synthetic."""
    rng = np.random.default_rng([21, seed])
    size, rest = round(rng.uniform(0.3, 1) * CURVE_RATE), CURVE_RATE // 20
    way, top = np.linspace(0, 1, size), rng.uniform(0.05, 0.55)
    # The first syllable lies under the top, and the consonant dips between the two.
    first, fall = -rng.uniform(0, 4), rng.uniform(4.5, 13)
    knots = top * np.array([0, 0.25, 0.55, 0.7, 1])
    heights = [first - rng.uniform(0, 3), first, first, first - rng.exponential(1), 0]
    pitch = np.interp(way, knots, heights) + rng.uniform(50, 74)
    pitch -= fall * np.clip((way - top) / (1 - top), 0, 1) ** rng.uniform(0.7, 1.6)
    pitch = gaussian_filter1d(pitch, 4) + rng.uniform(0, 0.2) * wander(rng, size, 4)
    gain_db = -rng.uniform(0, 18) * way**2
    melody = Melody(
        np.pad(pitch, rest, mode="edge"),
        np.pad(np.ones(size, dtype=bool), rest),
        np.pad(gain_db, rest, mode="edge"),
        syllables=[0, (rest + knots[3] * size) / CURVE_RATE],
    )
    syllables = voices.brightened(rng, banks[rng.integers(len(banks))]) if seed % 3 else None
    audio = sing(rng, melody, RATE, rng.random(), syllables)
    return Stem(audio, (melody.pitch * melody.voiced)[:: CURVE_RATE // 100])


def _falls_as_a_shout(midi: Floats) -> bool:
    """It is short, and ends in a long fall with no step in it."""
    from_top = midi[midi.argmax() :]
    if len(midi) > 110 or len(from_top) < max(15, len(midi) / 3):
        return False
    return bool(
        from_top[0] - from_top[-1] > 4.5
        and (from_top - np.minimum.accumulate(from_top)).max() < 0.35
    )


def shouts_in(midi: Floats) -> list[slice]:
    """The frames of a curve that look like shouts: model-labelled, and not all of them."""
    edges = np.flatnonzero(np.abs(np.diff(midi)) > 2.5) + 1
    pieces = (slice(*pair) for pair in pairwise([0, *edges, len(midi)]))
    return [piece for piece in pieces if midi[piece.start] > 0 and _falls_as_a_shout(midi[piece])]


def apart_from_shouts(verse: Stem, tracker: bytes) -> tuple[Stem, list[Stem]]:
    """An old record's labels call a shout singing. This makes it unknown there, and cuts it out."""
    found, labels, shouts = (
        sung_midi(_core.track(verse.audio, tracker)["hz"]),
        verse.midi.copy(),
        [],
    )
    for piece in shouts_in(found):
        labels[max(piece.start - 25, 0) : piece.stop + 10] = np.nan
        shouts.append(Stem(verse.audio[piece.start * HOP : piece.stop * HOP], found[piece]))
    return replace(verse, midi=labels), shouts


def exclamations(utterances: list[Floats], tracker: bytes) -> list[Stem]:
    """The utterances that are as short as a shout, and whose pitch falls."""
    found = []
    for audio in (it for it in utterances if 0.2 * RATE < len(it) < 1.3 * RATE):
        midi = sung_midi(_core.track(audio, tracker)["hz"])
        sung = midi[midi > 0]
        if len(sung) >= 15 and np.median(sung[: len(sung) // 2]) - np.median(sung[-6:]) > 2:
            found.append(Stem(audio, midi))
    return found


def made(
    banks: list[list[Floats]], utterances: list[Floats], tracker: bytes
) -> dict[str, list[Stem]]:
    return {
        "on stage": sampled_solos(ON_STAGE, 10),
        "seldom": sampled_solos(SELDOM, 4),
        "choirs": sampled_solos(CHOIRS, 5),
        "shouts": [shout(seed, banks) for seed in range(800)],
        "exclamations": exclamations(utterances, tracker),
    }
