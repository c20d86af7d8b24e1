"""Recorded speech with its text, from Debian's packages, in languages that are spelt as they sound.

Italian and Czech are spelt anew as Spanish, which is what the core reads.
"""

import gzip
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import jondo._core as _core
from jondo import AudioError
from jondo._base.units import Floats
from training import corpus
from training.speakers import DIALOGUE
from training.threads import each
from training.words.clips import REST, VOWELS, Heard, Labels, heard

PROMPT_TEXTS = "/usr/share/doc/asterisk-core-sounds-{0}/core-sounds-{0}.txt.gz"
LONGEST_S = 9
CZECH_LINES = 900  # of some 1,700: more would drown the Spanish

# Applied in order. Capitals are finished, so that no later rule changes them.
RESPELLINGS = {
    "es": [],
    "it": [
        (r"([b-df-hj-np-tv-z])\1", r"\1"),
        *((r"sci(?=[aou])|sc(?=[eièéì])", "Ş"), (r"ci(?=[aouò])|c(?=[eièéì])", "CH")),
        *((r"gi(?=[aouàò])|g(?=[eièéì])|gli(?=[aeou])|gl(?=i)", "Y"), ("gn", "NI")),
        *(("ch|c|q", "K"), ("gh", "GU"), ("h", ""), ("z", "TS")),
    ],
    "cs": [
        *(("ch|h", "J"), ("c", "TS"), ("č", "CH"), ("[šž]", "Ş"), ("ř", "RŞ"), ("mě", "MNIE")),
        *(("ě", "IE"), ("[yý]", "I"), ("j(?=[aeiouáéíóú])", "Y"), ("j", "I"), ("z", "S")),
        *(("g(?=[eiéí])", "GU"), ("x", "KS"), ("ň", "NI"), ("ť", "T"), ("ď", "D"), ("ů", "U")),
    ],
}


@dataclass(frozen=True)
class Utterance:
    speaker: str
    text: str
    audio: Floats
    clip: Heard


def respelt(text: str, language: str) -> str:
    """Empty for a text that is not read as it is written."""
    if re.search(r"[\d\[\]()<>#*%@/]|\b[A-Z]{2,}", text):
        return ""
    text = " ".join(re.findall(r"[^\W\d_]+", text.lower().replace("'", "")))
    for pattern, spelling in RESPELLINGS[language]:
        text = re.sub(pattern, spelling, text)
    return text.lower()


def _prompts(language: str) -> Iterator[tuple[str, Path, str]]:
    (folder,) = corpus.PROMPTS.glob(f"{language}_*_*")
    listing = gzip.decompress(Path(PROMPT_TEXTS.format(language)).read_bytes()).decode()
    for name, text in re.findall(r"(?m)^([\w/-]+): *(.+)$", listing):
        if not name.startswith(("letters", "phonetic")):
            yield folder.name, folder / f"{name}.g722", respelt(text, language)


def _dialogue() -> Iterator[tuple[str, Path, str]]:
    for script in sorted((DIALOGUE.parent / "script").glob("*/dialogs_cs.lua")):
        lines = re.findall(
            r'dialogId\("(.+?)", "(.*?)".*\s+dialogStr\("(.*)"', script.read_text("utf-8")
        )
        for name, part, text in lines:
            yield part, DIALOGUE / script.parent.name / "cs" / f"{name}.ogg", respelt(text, "cs")


def _utterance(listed: tuple[str, Path, str]) -> Utterance | None:
    speaker, path, text = listed
    try:
        audio = corpus.read_g722(path) if path.suffix == ".g722" else corpus.read(path)
    except AudioError:  # a few of the game's files hold no sound
        return None
    # A text that is far from the usual pace is not what was said.
    seconds = len(audio) / corpus.RATE
    if seconds > LONGEST_S or not 5 < len(text) / seconds < 22:
        return None
    audio = np.pad(audio, corpus.RATE // 10)
    audio += 1e-4 * np.random.default_rng(0).standard_normal(len(audio), np.float32)
    return Utterance(speaker, text, audio.astype(np.float16), heard(audio, "melody"))


def utterances() -> list[Utterance]:
    dialogue = list(_dialogue())
    if not dialogue or not all(Path(PROMPT_TEXTS.format(it)).exists() for it in ("es", "it")):
        raise SystemExit("Speech or its text is missing: see docs/training.md.")
    # The two leading parts have most of the lines.
    order = np.random.default_rng(0).permutation(len(dialogue))
    leading = ("font_small", "font_big")
    czech = sorted((dialogue[it] for it in order), key=lambda it: it[0] in leading)[:CZECH_LINES]
    listed = [it for it in (*_prompts("es"), *_prompts("it"), *czech) if it[2] and it[1].exists()]
    return [it for it in each(_utterance, listed) if it]


def evenly_spread(utterance: Utterance) -> Labels:
    """The first guess: its phones one after another, through all that is not silent."""
    words = _core.pronounce(utterance.text)
    phones = np.array([phone for word in words for phone, silent in word if not silent] or [REST])
    db = utterance.clip.bands.max(axis=1) / 100
    loud = np.flatnonzero(db > db.max() - 32)
    ends = np.cumsum(np.where(np.isin(phones, VOWELS), 1.3, 1))
    labels = np.full(len(db), REST, np.uint8)
    labels[loud] = phones[
        np.searchsorted(ends, np.linspace(0, ends[-1], len(loud), endpoint=False))
    ]
    return labels
