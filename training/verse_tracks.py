"""Tracks made of real verses' notes and curves, laid out as a soleá, a fandango or a toná is."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

import jondo
from jondo import _synth
from jondo._base.units import Floats
from jondo._document.form import core_rows


@dataclass(frozen=True)
class Track:
    notes: Floats  # onset, duration, label, Hz, dB
    pitch: Floats
    starts_verse: NDArray[np.bool_]  # for each note, as are the next three
    starts_line: Floats  # NaN where it is not known
    wordless: Floats
    closes_line: NDArray[np.bool_]  # it lies in the melisma after a line's last consonant

    @property
    def ends(self) -> Floats:
        return np.asarray(self.notes[:, 0] + self.notes[:, 1])

    @property
    def rests(self) -> Floats:
        """Before each note."""
        return np.asarray(self.notes[:, 0] - np.append(-np.inf, self.ends[:-1]))


_OF_NOTES = ("starts_verse", "starts_line", "wordless", "closes_line")


def verse_of(result: jondo.Result, line_starts: Floats, melismas: Floats) -> Track:
    """`melismas` are rows of start and end. Notes before the first line are left out."""
    notes = np.array(core_rows(result.notes))
    middles = notes[:, 0] + notes[:, 1] / 2
    starts_line = np.zeros(len(notes))
    for start in line_starts:
        apart = np.abs(notes[:, 0] - start + 0.03)
        starts_line[(apart < 0.5) & (starts_line == 0)] = np.nan  # near enough to count
        starts_line[apart.argmin()] = 1 if apart.min() < 0.5 else starts_line[apart.argmin()]
    closes = ((notes[:, :1] > melismas[:, 0]) & (middles[:, None] < melismas[:, 1])).any(axis=1)
    blank = np.zeros(len(notes))
    whole = Track(notes, result.pitch.hz, blank > 0, starts_line, blank, closes)
    verse = part(whole, int((middles < line_starts[0]).sum()), len(notes))
    return replace(verse, starts_verse=np.arange(len(verse.notes)) == 0)


def synthetic_verse(seed: int) -> Track:
    """It has no lines and no close, so it is no more than singing that belongs together."""
    seconds = 9 + seed % 16
    song = _synth.cante(1000 + seed, seconds + 6, 16000, seed % 2 == 0, verses=[(0.5, seconds)])
    result = jondo.transcribe(song.samples, song.sample_rate, threads=1)
    verse = verse_of(result, result.onsets[:1], np.zeros((0, 2)))
    return replace(verse, starts_line=verse.starts_line * np.nan)


def part(track: Track, first: int, end: int) -> Track:
    """Those notes, from the time 0."""
    start = np.floor(track.notes[first, 0] * 100)
    pitch = track.pitch[int(start) : int(np.ceil(track.ends[end - 1] * 100))]
    notes = track.notes[first:end] - [start / 100, 0, 0, 0, 0]
    return Track(notes, pitch, *(getattr(track, name)[first:end] for name in _OF_NOTES))


def changed(track: Track, pace: float, semitones: int = 0, db: float = 0) -> Track:
    ratio = 2 ** (semitones / 12)
    notes = track.notes * [pace, pace, 1, ratio, 1] + [0, 0, semitones, 0, db]
    frames = (np.arange(int(len(track.pitch) * pace)) / pace).astype(int)
    return replace(track, notes=notes, pitch=track.pitch[frames] * ratio)


def joined(parts: list[Track], rests_s: list[float]) -> Track:
    """Each after its rest."""
    pitches = [
        np.pad(it.pitch, (round(100 * rest), 0)) for it, rest in zip(parts, rests_s, strict=True)
    ]
    ends = np.cumsum([len(it) for it in pitches])
    notes = [
        it.notes + np.array([(end - len(it.pitch)) / 100, 0, 0, 0, 0])
        for it, end in zip(parts, ends, strict=True)
    ]
    labels = (np.concatenate([getattr(it, name) for it in parts]) for name in _OF_NOTES)
    return Track(np.concatenate(notes), np.concatenate(pitches), *labels)


def respaced(rng: np.random.Generator, verse: Track, palo: str, usual_s: float) -> Track:
    """With a new rest before each line that starts after a breath."""
    cuts = [0, *np.flatnonzero((verse.starts_line[1:] == 1) & (verse.rests[1:] > 0.1)) + 1]
    parts = [part(verse, *it) for it in zip(cuts, [*cuts[1:], len(verse.notes)], strict=True)]
    if palo == "any":
        parts = [parts[it] for it in rng.permutation(len(parts))]
    if palo in ("short", "any"):
        parts = parts[-int(rng.integers(2, 6)) :]
    whole = joined(parts, [0, *usual_s * rng.uniform(0.5, 1.5, len(parts) - 1)])
    return replace(whole, starts_verse=np.arange(len(whole.notes)) == 0)


def an_ay(rng: np.random.Generator, verse: Track) -> Track | None:
    """One of its closing melismas, sung by itself."""
    edges = np.flatnonzero(np.diff(np.pad(verse.closes_line & (verse.rests < 0.2), 1)))
    runs = [(a, b) for a, b in edges.reshape(-1, 2) if verse.notes[a:b, 1].sum() > 0.7]
    if not runs:
        return None
    ay = changed(part(verse, *runs[rng.integers(len(runs))]), rng.uniform(1, 1.5))
    blank = np.zeros(len(ay.notes))
    return replace(ay, starts_verse=blank > 0, starts_line=blank * np.nan, wordless=blank + 1)


# "Any" has lines in any order, so that only its rests show where a verse ends.
PALOS = {"solea": 0.5, "short": 0.1, "fandango": 0.15, "tona": 0.15, "any": 0.1}
# The usual rest between the lines of a verse, from and to, in seconds.
_LINE_RESTS_S = {"fandango": (1, 4), "tona": (0.5, 1.8), "any": (0.3, 1.5), "short": (0.3, 1)}


def laid_out(rng: np.random.Generator, verses: list[Track], palo: str, ays: float = 0) -> Track:
    """The verses in about one key. `ays` is the share of them that an "ay" opens."""
    pace = rng.uniform(0.9, 1.6) if palo in ("fandango", "tona") else rng.uniform(0.75, 1.2)
    usual_s = rng.uniform(*_LINE_RESTS_S.get(palo, (1, 1)))
    key_spread, db_spread = rng.choice([0, 0, 1.5]), rng.choice([0.5, 3])
    parts, rests = [], []
    for verse in verses:
        close = np.median(verse.notes[-6:, 2])
        semitones = round(55 - close + rng.normal(0, key_spread))
        db = rng.normal(-20, db_spread) - np.median(verse.notes[:, 4])
        verse = changed(verse, pace * rng.uniform(0.93, 1.07), semitones, db)
        if palo != "solea":
            verse = respaced(rng, verse, palo, usual_s)
        if palo == "tona":
            rest = usual_s * rng.uniform(1.3, 4)
        elif palo in ("fandango", "any"):
            rest = rng.uniform(6, 30)
        else:
            rest = rng.uniform(2, 20) if rng.random() < 0.75 else np.exp(rng.uniform(0, 3.6))
        for _ in range(rng.choice([1, 1, 2, 3]) * (rng.random() < ays)):
            if ay := an_ay(rng, verse):
                parts.append(ay)
                rests.append(rest)
                rest = rng.choice([0.3, 0.7, 2, 6]) * rng.uniform(0.8, 1.3)
        parts.append(verse)
        rests.append(rest)
    return joined(parts, rests)


def any_track(
    rng: np.random.Generator,
    verses: list[Track],
    synthetic: list[Track],
    count: int,
    ays: float = 0,
) -> Track:
    palo = str(rng.choice(list(PALOS), p=list(PALOS.values())))
    if rng.random() < 0.15:
        verses, palo = synthetic, "any"
    track = laid_out(rng, [verses[it] for it in rng.integers(len(verses), size=count)], palo, ays)
    if rng.random() < 0.1:  # as a note file has it
        return replace(track, notes=track.notes * [1, 1, 1, 1, 0], pitch=track.pitch[:0])
    return track
