"""The people whose speech the speech network learns from."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from jondo import AudioError
from jondo._base.units import Floats
from training import corpus
from training.threads import each

# Debian's fillets-ng-data-cs and -nl: a game's dialogue. Its files are named LEVEL-PART-LINE.
DIALOGUE = Path("/usr/share/games/fillets-ng/sound")
DIALOGUE_LANGUAGES = ("cs", "nl")
# The lowest and highest change of pitch, in semitones. Women are often slowed to a man's.
WOMAN, MAN = (-10.0, 3.0), (-5.0, 4.0)
PARTS = {"m": WOMAN, "v": MAN}


@dataclass(frozen=True)
class Speaker:
    utterances: list[Floats]
    semitones: tuple[float, float]


def check_installed() -> None:
    """So that a missing package does not cost hours."""
    wanted = [
        (corpus.PROMPTS, f"{language}_*/*.g722") for language in corpus.PROMPT_LANGUAGES["train"]
    ]
    wanted += [(DIALOGUE, f"*/{language}/*.ogg") for language in DIALOGUE_LANGUAGES]
    for folder, pattern in wanted:
        if not any(folder.glob(pattern)):
            raise SystemExit(f"Speech is missing from {folder / pattern}: see docs/training.md.")


def _read(path: Path) -> Floats:
    try:
        return corpus.read(path)
    except AudioError:  # a few of the game's files hold no sound
        return np.zeros(0, np.float32)


def for_training() -> list[Speaker]:
    """The telephone prompts have no man among their speakers, and no conversation."""
    prompts = [Speaker(utterances, WOMAN) for utterances in corpus.speech("train").values()]
    actors = [
        Speaker(each(_read, sorted(DIALOGUE.glob(f"*/{language}/*-{part}-*.ogg"))), semitones)
        for language in DIALOGUE_LANGUAGES
        for part, semitones in PARTS.items()
    ]
    return prompts + actors
