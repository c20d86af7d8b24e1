"""The real voices that come with no pitch curve, labelled by one tracker."""

from pathlib import Path

from training import corpus, labelling, tones
from training.cache import Cache
from training.corpus import Stem
from training.stems import Stems
from training.threads import each


def labelled(data: Path, cache: Cache, tracker: bytes) -> Stems:
    def unannotated(name: str, paths: list[Path], accompanied: bool) -> list[Stem]:
        stems = each(lambda path: Stem(corpus.read(path), accompanied=accompanied), paths)
        curves = cache.get(f"paper-{name}", lambda: each(labelling.paper_curve, stems))
        pairs = zip(stems, curves, strict=True)
        return each(lambda pair: labelling.label_unannotated(*pair, tracker), pairs)

    def make() -> Stems:
        ssvd = each(lambda stem: labelling.label_solo(stem, tracker), corpus.ssvd(data))
        return {
            "ssvd": ssvd,
            "repeated syllables": [tones.repeated_syllables(seed, ssvd) for seed in range(250)],
            "historic": unannotated("historic", corpus.historic_paths(data, "train"), True),
            "makam": unannotated("makam", corpus.makam_paths(data, "train"), False),
        }

    return cache.after(Path(__file__), labelling, tracker).get("labelled", make)


def with_guitars(backings: Stems, real: Stems) -> Stems:
    """The historic recordings' own guitar is a backing too."""
    guitars = [g for stem in real.get("historic", []) for g in labelling.guitar_of(stem)]
    return backings | ({"historic": guitars} if guitars else {})
