"""The real voices that come with no pitch curve, labelled by one tracker."""

from pathlib import Path

from training import corpus, labelling, tones
from training.cache import Cache
from training.corpus import Stem
from training.stems import Stems
from training.threads import each


def unannotated(paths: list[Path], tracker: bytes | None, accompanied: bool) -> list[Stem]:
    def one(path: Path) -> Stem:
        stem = Stem(corpus.read(path), accompanied=accompanied)
        return labelling.label_unannotated(stem, labelling.paper_curve(stem), tracker)

    return each(one, paths)


def labelled(data: Path, cache: Cache, tracker: bytes) -> Stems:
    def make() -> Stems:
        ssvd = each(lambda stem: labelling.label_solo(stem, tracker), corpus.ssvd(data))
        return {
            "ssvd": ssvd,
            "repeated syllables": [tones.repeated_syllables(seed, ssvd) for seed in range(250)],
            "historic": unannotated(corpus.historic_paths(data, "train"), tracker, True),
            "makam": unannotated(corpus.makam_paths(data, "train"), tracker, False),
        }

    return cache.after(Path(__file__), labelling, tracker).get("labelled", make)


def with_guitars(backings: Stems, real: Stems) -> Stems:
    """The historic recordings' own guitar is a backing too."""
    guitars = [g for stem in real.get("historic", []) for g in labelling.guitar_of(stem)]
    return backings | ({"historic": guitars} if guitars else {})
