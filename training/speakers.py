"""The people whose speech the speech network learns from."""

from dataclasses import dataclass
from pathlib import Path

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


def for_training() -> list[Speaker]:
    """The telephone prompts have no man among their speakers, and no conversation."""
    prompts = [Speaker(utterances, WOMAN) for utterances in corpus.speech("train").values()]
    actors = [
        Speaker(each(corpus.read, sorted(DIALOGUE.glob(f"*/{language}/*-{part}-*.ogg"))), semitones)
        for language in DIALOGUE_LANGUAGES
        for part, semitones in PARTS.items()
    ]
    if not prompts or not all(actor.utterances for actor in actors):
        raise SystemExit(
            f"Speech is missing from {corpus.PROMPTS} or {DIALOGUE}: see docs/training.md."
        )
    return prompts + actors
