"""The key that each verse of a score or a figure is written in, and how far it is transposed."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import jondo._core as _core
from jondo._base.errors import JondoWarning
from jondo._base.spelling import key_name, spelled_class
from jondo._base.transposition import semitones_to
from jondo._document.excerpt import verses_in_own_keys
from jondo._document.result import Result
from jondo._formats.common import title
from jondo._render.passages import Passage

SHARPS = "FCGDAEB"  # in a signature's order; the flats go backwards


@dataclass(frozen=True)
class Spelling:
    step: str
    alter: int  # semitones
    octave: int


@dataclass(frozen=True)
class Key:
    """The tonic and the mode are None where unsure."""

    tonic: int | None
    mode: str | None

    @property
    def is_sure(self) -> bool:
        return self.tonic is not None and self.mode is not None

    @property
    def name(self) -> str:
        return key_name(self.tonic, self.mode, signs=True)

    def spell(self, midi: int) -> Spelling:
        name = spelled_class(midi % 12, self.tonic, self.mode)
        alter = {"#": 1, "b": -1}.get(name[1:], 0)
        return Spelling(name[0], alter, (midi - alter) // 12 - 1)


@dataclass(frozen=True)
class Setting:
    """How the notes of one key go on the stave."""

    sung: Key
    semitones: int  # from sung to written
    written: Key
    fifths: int  # the signature's sharps, or less its flats


def interval_text(semitones: int) -> str:
    """Such as "2 semitones higher"."""
    steps = f"{abs(semitones)} semitone{'s' * (abs(semitones) > 1)}"
    return f"{steps} {'higher' if semitones > 0 else 'lower'}"


def in_signature(step: str, fifths: int) -> int:
    """What a signature of so many sharps, or less so many flats, does to a letter."""
    return (fifths + 6 - SHARPS.index(step)) // 7


def _accidentals(sung: Sequence[Spelling], fifths: int) -> int:
    return sum(it.alter != in_signature(it.step, fifths) for it in sung)


def _signature(key: Key, labels: Sequence[int]) -> int:
    """The key's. Where that is unsure, the one that leaves the fewest accidentals."""
    if key.tonic is not None and key.mode:
        return _core.key_signature(key.tonic, key.mode)
    sung = [key.spell(midi) for midi in labels]
    return min(sorted(range(-6, 7), key=abs), key=lambda fifths: _accidentals(sung, fifths))


def _verse_keys(result: Result, labels: Sequence[list[int]]) -> list[Key]:
    """An unsure verse borrows the key that suits it, so that no doubt changes the signature."""
    whole = Key(result.tonic, result.mode)
    verses = verses_in_own_keys(result) or ([] if whole.is_sure else result.verses)
    own = [Key(verse.tonic, verse.mode) for verse in verses]
    if not own:
        return [whole] * len(labels)
    sure = [key for key in dict.fromkeys([whole, *own]) if key.is_sure]

    def suited(key: Key, sung: list[int]) -> Key:
        if key.is_sure:
            return key
        return min(
            (it for it in sure or [whole] if key.tonic in (None, it.tonic)),
            key=lambda it: _accidentals([it.spell(midi) for midi in sung], _signature(it, sung)),
            default=key,
        )

    return list(map(suited, own, labels))


def _semitones(key: Key, labels: Sequence[int], transpose: str | int | None) -> int:
    if not isinstance(transpose, str):
        return transpose or 0
    return 0 if key.tonic is None else semitones_to(transpose, key.tonic, median(labels))


def _setting(key: Key, labels: Sequence[int], semitones: int) -> Setting:
    written = key if key.tonic is None else replace(key, tonic=(key.tonic + semitones) % 12)
    return Setting(key, semitones, written, _signature(written, [it + semitones for it in labels]))


def as_sung(result: Result) -> Setting:
    """The recording's key; of an excerpt that lies in one piece of a tape, that piece's."""
    own = {Key(it.tonic, it.mode) for it in verses_in_own_keys(result)}
    is_one = len(own) == 1 and all(it.is_sure for it in own)
    return _setting(own.pop() if is_one else Key(result.tonic, result.mode), [], 0)


def settings(
    result: Result, passages: Sequence[Passage], transpose: str | int | None
) -> list[Setting]:
    """One for each passage: that of its verse. Where there are no passages, just one."""
    whole = Key(result.tonic, result.mode)
    if not passages:
        return [_setting(whole, [], transpose if isinstance(transpose, int) else 0)]
    labels: list[list[int]] = [[] for _ in range(max(len(result._layers["verses"]), 1))]
    for passage in passages:
        labels[passage.near_verse] += [it.note.midi for it in passage.sung]
    keys = _verse_keys(result, labels)
    sung: defaultdict[Key, list[int]] = defaultdict(list)
    for key, own in zip(keys, labels, strict=True):
        sung[key] += own
    if isinstance(transpose, str) and any(key.tonic is None for key in sung if sung[key]):
        what = "the notes are" if len(sung) == 1 else "some verses are"
        message = f"{title(result)}: the tonic is unsure, so {what} not put on {transpose}"
        warnings.warn(f"{message}: give the tonic, or semitones", JondoWarning, stacklevel=2)

    def piece(key: Key) -> Key:
        """The C major of a fandango on E is sung at the same capo, and moves with it."""
        both = key.is_sure and whole.is_sure
        return whole if both and _signature(key, []) == _signature(whole, []) else key

    found = {}
    for key, own in sung.items():
        # Verses on one tonic keep one octave, whatever their mode.
        moved = [
            it for other in sung if piece(other).tonic == piece(key).tonic for it in sung[other]
        ]
        found[key] = _setting(key, own, _semitones(piece(key), moved, transpose) if own else 0)
    return [found[keys[it.near_verse]] for it in passages]
