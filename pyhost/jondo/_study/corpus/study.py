"""All that `jondo study` finds in a corpus."""

from collections.abc import Iterator
from dataclasses import dataclass

from jondo._base.errors import OptionError
from jondo._study.corpus.aligned import AlignedTakes, aligned_takes
from jondo._study.corpus.corpus import Corpus
from jondo._study.corpus.intonation import Intonation, intonation_of
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.patterns import Pattern, patterns_in
from jondo._study.corpus.recordings import Take
from jondo._study.corpus.trees import Kinship, kinship_of
from jondo._study.corpus.verses import grouped
from jondo._transcription.arguments import Progress

_MOST_PATTERNS = {"figure": 12, "cadence": 8}


@dataclass(frozen=True, eq=False)
class Study:
    corpus: Corpus
    by: str | None
    groups: dict[Value, list[Take]]
    aligned: dict[Value, AlignedTakes]  # not for the verses that have no value
    kinship: Kinship
    # Of all the verses, and of each group. None where no verse has a tonic.
    intonation: Intonation | None
    intonation_by_group: Intonation | None
    patterns: list[Pattern]

    @property
    def takes(self) -> list[Take]:
        return self.corpus._takes


def _of_each_kind(patterns: Iterator[Pattern]) -> Iterator[Pattern]:
    """Cadences exceed chance less than figures do, and would be crowded out."""
    room = dict(_MOST_PATTERNS)
    for pattern in patterns:
        room[pattern.kind] -= 1
        if room[pattern.kind] >= 0:
            yield pattern
        if max(room.values()) <= 0:
            return


def study_of(corpus: Corpus, by: str | None, progress: Progress) -> Study:
    takes, column = corpus._some("study"), corpus._column(by)
    groups = grouped(takes, column)
    if column and list(groups) == [None]:
        raise OptionError(f"no verse has a value for {column}, so there is nothing to group by")
    kinship = kinship_of(takes, groups, lambda share: progress(0.4 * share))
    aligned, done = {}, 0
    for value, own in groups.items():
        progress(0.4 + 0.5 * done / len(takes))
        if value is not None or column is None:
            aligned[value] = aligned_takes(own)
        done += len(own)
    keyed = [take for take in takes if take.tonic is not None]
    by_group = intonation_of(grouped(keyed, column), column) if keyed else None
    patterns = list(_of_each_kind(patterns_in(takes, column)))
    return Study(
        corpus,
        column,
        groups,
        aligned,
        kinship,
        by_group and by_group._pooled(),
        by_group,
        patterns,
    )
