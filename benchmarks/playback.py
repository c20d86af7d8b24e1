"""python -m benchmarks.playback"""

import json
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import click
import numpy as np
from scipy import fft, linalg, signal

import jondo
from benchmarks import DATA, ROOT, pages
from jondo._audio import open_audio
from jondo._base.units import Floats
from training import corpus

ESBUILD = ROOT / "web/node_modules/.bin/esbuild"
RATE = 44100
HEARD_RATE = 16000  # of the measures
FRAME_S, WINDOW_S = 0.01, 0.04
EXCERPT_S = 8
MANNERS = [(1.0, key) for key in (-12, -5, -2, 2, 5, 12)]  # speed, and key in semitones
MANNERS += [(0.5, -5), (0.5, 0), (0.5, 5), (0.25, -5), (0.25, 0), (0.25, 5)]
FORMANTS_HZ = np.geomspace(500, 3000, 64)
COLUMNS = {
    "pitch off, cents": "{:.1f}",
    "within 50 cents": "{:.2f}",
    "formants moved, semitones": "{:.1f}",
    "late, ms": "{:+.1f}",
    "level, dB": "{:+.1f}",
    "harmonics over noise, dB": "{:+.1f}",
    "CPU, % of real time": "{:.1f}",
}


@dataclass(frozen=True)
class Played:
    """Two rows of samples, as the player makes them."""

    sides: Floats
    rate: int
    speed: float = 1
    key: float = 0
    cpu_s: float = 0

    def frames(self, times: Floats, seconds: float = WINDOW_S) -> Floats:
        """What is heard while the playhead is at each of these times."""
        mono = signal.resample_poly(self.sides.mean(axis=0), HEARD_RATE, self.rate)
        half = round(seconds * HEARD_RATE / 2)
        middles = np.round(times / self.speed * HEARD_RATE).astype(int)
        frames: Floats = mono.take(middles[:, None] + np.arange(-half, half), mode="clip")
        return frames * np.hanning(2 * half)

    def pitch(self, times: Floats) -> Floats:
        """In Hz, by jondo, with its range moved to the key."""
        ratio = 2 ** (self.key / 12)
        low, high = max(80 * ratio, 50), min(900 * ratio, 1500)
        hz = jondo.transcribe(self.sides.T, self.rate, min_pitch=low, max_pitch=high).pitch.hz
        return hz.take(np.round(times / self.speed / FRAME_S).astype(int), mode="clip")


def play(sides: Floats, rate: int, manners: Sequence[tuple[float, float]]) -> list[Played]:
    """Through the player's own code, in Node, at each speed and key."""
    with tempfile.TemporaryDirectory() as folder:
        script, sound = Path(folder, "playback.mjs"), Path(folder, "sound")
        flags = ["--bundle", "--platform=node", "--format=esm", "--log-level=error"]
        source = Path(__file__).with_suffix(".ts")
        subprocess.run([ESBUILD, source, *flags, f"--outfile={script}"], check=True)
        sides.astype(np.float32).tofile(sound)
        runs = [f"{speed},{key}" for speed, key in manners]
        seconds = json.loads(subprocess.check_output(["node", script, sound, str(rate), *runs]))
        return [
            Played(np.fromfile(f"{sound}.{n}", np.float32).reshape(2, -1), rate, *manner, cpu_s)
            for n, (manner, cpu_s) in enumerate(zip(manners, seconds, strict=True))
        ]


def _correlations(frames: Floats) -> Floats:
    found: Floats = fft.irfft(np.abs(fft.rfft(frames, 2 * frames.shape[-1])) ** 2)
    return found[..., : frames.shape[-1]] / (found[..., :1] + 1e-20)


def _envelopes(frames: Floats, hz: Floats) -> Floats:
    """By linear prediction, which the player does not use. In dB, less each frame's mean."""
    order = 16
    rows = _correlations(np.diff(frames))[:, : order + 1]
    rows[:, 0] += 1e-4
    weights = np.array([linalg.solve_toeplitz(row[:-1], row[1:]) for row in rows])
    turns = np.exp(-2j * np.pi * np.multiply.outer(np.arange(1, order + 1), hz) / HEARD_RATE)
    db: Floats = -20 * np.log10(np.abs(1 - np.tensordot(weights, turns, 1)))
    db -= db.mean(axis=-1, keepdims=True)
    return db


def formants_moved(original: Played, played: Played, times: Floats) -> float:
    """The semitones by which the envelopes must be moved to fit best."""
    shifts = np.arange(-14, 14.1, 0.1)
    halves = 2 ** (shifts[:, None] / 24)
    before = _envelopes(original.frames(times), FORMANTS_HZ / halves)
    after = _envelopes(played.frames(times), FORMANTS_HZ * halves)
    return float(shifts[np.abs(after - before).mean(axis=(0, 2)).argmin()])


def late_ms(original: Played, played: Played, times: Floats) -> float:
    """Behind the playhead, in the recording's time: the delay at which the loudness fits best."""
    fine = np.arange(times[0], times[-1], 0.001)
    before, after = (it.frames(fine, 0.03 / it.speed).std(axis=1) for it in (original, played))
    before, after = (it[20:] - it[:-20] for it in (before, after))
    return float(signal.correlate(after, before).argmax() - len(before) + 1)


def _harmonicity_db(played: Played, times: Floats, hz: Floats) -> float:
    """How like each period is to the next (Boersma, 1993). Roughness lowers it."""
    ratio = 2 ** (played.key / 12)
    frames = played.frames(times, WINDOW_S / ratio)  # as many periods in any key
    fine = signal.resample(frames, 4 * frames.shape[1], axis=1)
    periods = 4 * HEARD_RATE / (hz * ratio)
    lags = np.round(np.outer(periods, np.linspace(0.96, 1.04, 41))).astype(int)
    window = _correlations(np.hanning(fine.shape[1]))[lags]
    alike = (np.take_along_axis(_correlations(fine), lags, 1) / window).max(axis=1)
    alike = alike.clip(0.01, 0.999)
    return float(np.mean(10 * np.log10(alike / (1 - alike))))


def scores(original: Played, versions: Sequence[Played]) -> list[list[float]]:
    """A row of COLUMNS for each version."""
    times = np.arange(0.1, original.sides.shape[1] / original.rate - 0.1, FRAME_S)
    hz = original.pitch(times)
    sung, hz = times[hz > 0], hz[hz > 0]
    harmonicity_db = _harmonicity_db(original, sung[::3], hz[::3])
    rows = []
    for played in versions:
        found = played.pitch(sung)
        cents = 1200 * np.log2(found.clip(1) / hz) - 100 * played.key
        # On an old disc jondo may take the wrong octave, in the original too. A lost frame counts.
        cents = np.where(found > 0, np.abs((cents + 600) % 1200 - 600), 600)
        rows.append(
            [
                float(np.median(cents)),
                float(np.mean(cents < 50)),
                abs(formants_moved(original, played, sung[::5])),
                late_ms(original, played, times),
                float(20 * np.log10(played.sides.std() / original.sides.std())),
                _harmonicity_db(played, sung[::3], hz[::3]) - harmonicity_db,
                100 * played.cpu_s * played.rate / played.sides.shape[1],
            ]
        )
    return rows


def excerpt(path: Path, start_s: float) -> Played:
    with open_audio(path) as audio:
        samples, rate = np.concatenate(list(audio.blocks)), audio.sample_rate
    part = samples[round(start_s * rate) :][: EXCERPT_S * rate, [0, -1]]
    return Played(signal.resample_poly(part, RATE, rate).T, RATE)


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
def main(data: Path) -> None:
    """Play real singing in other keys and at other speeds, and measure it against the original."""
    warnings.simplefilter("ignore", jondo.JondoWarning)
    discs = corpus.historic_paths(data, "test")
    if not discs:
        raise click.UsageError(f"{data} has no soleás")
    paths = [*discs[:: len(discs) // 4][:4], *corpus.makam_paths(data, "test")[:1]]
    paths.append(data / "flamenco/poly.wav")
    originals = [excerpt(path, 3) for path in paths]
    found = [scores(it, play(it.sides, it.rate, MANNERS)) for it in originals]
    rows = [
        [f"{speed:g}", f"{key:+}", *map(str.format, COLUMNS.values(), means)]
        for (speed, key), means in zip(MANNERS, np.mean(found, axis=0), strict=True)
    ]
    click.echo(pages.table(["speed", "key", *COLUMNS], rows))


if __name__ == "__main__":
    main()
