"""What a column's name says, in English or Spanish: its role and its unit."""

import re
import unicodedata
from dataclasses import dataclass, replace

# The first role with a word in the name wins, so "end time" is an offset. Words after the bar are
# vague, and yield to a column with a plain one: "frame" to "time", "note" to "pitch".
ROLES = {
    "other": "vibrato velocity level energy loudness amplitude db bend label name tuning id index"
    " etiqueta nombre|",
    "confidence": "confidence conf confianza periodicity probability prob voicing|",
    "voiced": "voiced vuv|",
    "duration": "duration durations dur length duracion|",
    "offset": "offset offsets end stop fin final|off",
    "time": "time times timestamp onset onsets start begin tiempo inicio|",
    "pitch": "pitch f0 frequency frequencies freq frecuencia hz khz midi altura tono"
    "|note nota value valor cents semitones",
}
VAGUE_TIME = "t on s sec secs seconds segundos ms frame frames sample samples in"
UNITS = {
    "ms": "ms msec millis milliseconds milisegundos",
    "s": "s sec secs seconds segundos",
    "samples": "sample samples muestras",
    "frames": "frame frames",
    "beats": "beat beats tick ticks",
    "minutes": "min minutes minutos",
    "Hz": "hz hertz f0 frequency frequencies freq frecuencia",
    "kHz": "khz",
    "MIDI": "midi",
    "cents": "cent cents",
    "semitones": "semitone semitones st",
}


@dataclass(frozen=True)
class Heading:
    role: str | None = None
    unit: str | None = None
    vague: bool = False
    name: str = ""  # in lower case, as in "loudness_db"


def _words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain)  # startTime, but not kHz
    return re.findall(r"[a-z]+0?", plain.lower())


def heading(name: str) -> Heading:
    return replace(_meaning(name), name="_".join(_words(name)))


def _meaning(name: str) -> Heading:
    if re.search(r"\s\d+\b", name):
        return Heading()  # a remark, such as "hop 10 ms"
    words = set(_words(name))
    # The last that fits, so that "f0 (MIDI)" is not in Hz; but "frame time (s)" is in seconds.
    units = [unit for unit, names in UNITS.items() if words & set(names.split())]
    unit = None if not units else units[0] if units[0] in ("ms", "s") else units[-1]
    for vague in (False, True):
        for role, names in ROLES.items():
            if words & set(names.split("|")[vague].split()):
                return Heading(role, unit, vague)
    return Heading("time", unit, True) if words and words <= set(VAGUE_TIME.split()) else Heading()
