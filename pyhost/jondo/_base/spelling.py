"""Sharps or flats, as the key asks. The rule is the core's, which the browser shares."""

import jondo._core as _core


def spelled(midi: int, tonic: int | None, mode: str | None) -> str:
    """Such as "Bb3". The octave is the letter's, so MIDI 60 may be "B#3"."""
    return _core.spelled(midi, tonic, mode)


def spelled_class(pitch_class: int, tonic: int | None, mode: str | None) -> str:
    """Such as "Bb"."""
    return _core.spelled_class(pitch_class, tonic, mode)


def with_signs(name: str) -> str:
    """A spelled name as it is printed: "B♭3"."""
    return name.replace("#", "♯").replace("b", "♭")


def key_name(tonic: int | None, mode: str | None, *, signs: bool = False) -> str:
    """Such as "Bb Phrygian", "A minor", "D, mode unsure" or "mode unsure"."""
    mode_name = "Phrygian" if mode == "phrygian" else mode
    if tonic is None:
        return f"{mode_name}, tonic unsure" if mode else "mode unsure"
    letter = spelled_class(tonic, tonic, mode)
    letter = with_signs(letter) if signs else letter
    return f"{letter} {mode_name}" if mode else f"{letter}, mode unsure"


_DEGREES = ("I", "♭II", "II", "♭III", "III", "IV", "♭V", "V", "♭VI", "VI", "♭VII", "VII")


def degree_name(semitones: int) -> str:
    """Such as "♭III", for so many semitones above the tonic. It is the same in every mode."""
    return _DEGREES[semitones % 12]
