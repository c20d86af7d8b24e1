"""jondo.Corpus"""

import copy
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jondo._audio import warn_caller
from jondo._base.errors import FormatError, OptionError
from jondo._base.units import to_hz
from jondo._study.corpus.columns import Table, as_columns, described
from jondo._study.corpus.metadata import (
    MetadataInput,
    Value,
    cell_text,
    check_sources,
    read_metadata,
)
from jondo._study.corpus.recordings import Take, in_folder, in_list, takes_of
from jondo._study.corpus.verses import column_named, grouped, titles
from jondo._study.differences import rounded
from jondo._study.folder import check_is_folder
from jondo._study.inputs import Input
from jondo._transcription.arguments import Progress, check_count, check_progress

if TYPE_CHECKING:
    from jondo._study.corpus.aligned import AlignedTakes
    from jondo._study.corpus.intonation import Intonation
    from jondo._study.corpus.patterns import Pattern
    from jondo._study.identifying import Identification


def _test(wanted: object) -> Callable[[Value], bool]:
    """1910 and "1910" are the same. A function is not asked about an empty cell."""
    if callable(wanted):
        return lambda value: value is not None and bool(wanted(value))
    is_one = isinstance(wanted, str) or not isinstance(wanted, Iterable)
    choices: Iterable[Any] = [wanted] if is_one else wanted  # type: ignore[assignment]
    texts = set(map(cell_text, choices))
    return lambda value: ("" if value is None else str(value)) in texts


class Corpus:
    """The verses of many recordings, with what is known of each.

    `results` is a folder, or a list of results or paths. `metadata` is a table with a column
    `name`, as a CSV file or as columns. `pattern` takes columns from the names of the files, as in
    "solea-{style}-{singer}-{year}". A file that cannot be read is left out, with a warning.
    """

    def __init__(
        self,
        results: str | os.PathLike[str] | Iterable[Input],
        metadata: MetadataInput | None = None,
        *,
        pattern: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        progress, sources = check_progress(progress), check_sources(metadata, pattern)
        self._warnings: list[str] = []
        warn = self._warnings.append
        if isinstance(results, str | os.PathLike):
            self._prefix = f"{Path(results)}{os.sep}"  # of the paths in the warnings
            check_is_folder(results)
            found, place = in_folder(Path(results), warn, progress), os.fsdecode(results)
        elif isinstance(results, Iterable):
            self._prefix, found, place = "", in_list(results, warn, progress), "the list"
        else:
            raise OptionError(f"results must be a folder or a list, not {results!r:.60}")
        recordings = list(found)
        if isinstance(results, str | os.PathLike):
            recordings.sort(key=lambda it: it.name)
        self._metadata = read_metadata([it.named for it in recordings], sources)
        self._takes = [take for it in recordings for take in takes_of(it, self._metadata, warn)]
        if not self._takes:
            why = f": {self._warnings[-1]}" if self._warnings else ""
            raise FormatError(f"{place}: holds nothing that can be studied{why}")
        self._first = self._takes[0]
        self._chosen: list[str] = []  # what `where` was asked for
        for warning in (*self._warnings, *self._metadata.warnings):
            warn_caller(warning)
        progress(1.0)

    def __len__(self) -> int:
        """The number of verses."""
        return len(self._takes)

    def __repr__(self) -> str:
        recordings = len({take.name for take in self._takes})
        return f"<jondo.Corpus of {len(self)} verses in {recordings} recordings>"

    @property
    def unmatched(self) -> list[str]:
        """The names in the metadata that match no recording or verse."""
        return list(self._metadata.unmatched)

    def _column(self, by: str | None) -> str | None:
        return None if by is None else column_named(by, self._metadata)

    def _some(self, purpose: str) -> list[Take]:
        if not self._takes:
            raise OptionError(
                f"no verse has {', '.join(self._chosen)}, so there is nothing to {purpose}"
            )
        return self._takes

    def where(self, /, **values: object) -> "Corpus":
        """The verses with that value in each column. A list gives several; a function tests."""
        tests = [(column_named(key, self._metadata), _test(it)) for key, it in values.items()]
        part = copy.copy(self)
        part._takes = [
            take
            for take in self._takes
            if all(passes(take.values[column]) for column, passes in tests)
        ]
        part._chosen = [*self._chosen, *(f"{key}={it!r:.60}" for key, it in values.items())]
        return part

    def _empty(self, table_of: Callable[["Corpus"], Table]) -> Table:
        """The columns that the table would have, if `where` had left a verse."""
        one = copy.copy(self)
        one._takes = [self._first]
        return {column: [] for column in table_of(one)}

    def verses(self) -> Table:
        """A row for each verse: its times, its key, whether it was corrected, and the metadata."""
        if not self._takes:
            return self._empty(Corpus.verses)
        return as_columns(
            described(
                take,
                {
                    "start": rounded(take.span.start),
                    "end": rounded(take.span.end),
                    "notes": len(take.melody),
                    "tonic": take.tonic_name,
                    "mode": take.mode,
                    "tonic_hz": take.tonic and rounded(float(to_hz(take.tonic)), 2),
                    "corrected": take.recording.corrected,
                },
            )
            for take in self._takes
        )

    def _note_rows(self) -> Iterator[dict[str, Any]]:
        for recording, own in groupby(self._takes, lambda take: take.recording):
            takes, notes = {take.number: take for take in own}, recording.result.table()
            # A shout or an opening "ay" lies in no verse. It stays where all of the verses do.
            is_whole = takes.keys() >= set(notes["verse"]) - {None}
            take = next(iter(takes.values()))
            loose = dict.fromkeys(take.values) | self._metadata.of(take.name, None)
            for index, (number, pitch) in enumerate(
                zip(notes["verse"], recording.melody.pitches, strict=True)
            ):
                if number in takes or (number is None and is_whole):
                    take = takes.get(number, take)
                    cents = None if take.tonic is None else rounded(100 * (pitch - take.tonic), 1)
                    row = {key: column[index] for key, column in notes.items()}
                    known = take if number else replace(take, values=loose)
                    yield described(known, row | {"cents_from_tonic": cents})

    def table(self) -> Table:
        """A row for each note: `recording`, the note's fields, `cents_from_tonic`, the metadata."""
        return as_columns(self._note_rows()) or self._empty(Corpus.table)

    def intonation(self, by: str | None = None) -> "Intonation":
        """The time spent at each pitch, from the tonic: for all, or for each value of a column."""
        from jondo._study.corpus.intonation import intonation_of

        column, takes = self._column(by), self._some("measure")
        unsure = [take for take in takes if take.tonic is None]
        problem = f"the tonic is unsure in {titles(unsure)}"
        if len(unsure) == len(takes):
            raise FormatError(f"{problem}: name it in the editor, or transcribe with --tonic")
        if unsure:
            warn_caller(f"{problem}, so the intonation leaves that out")
        return intonation_of(grouped([it for it in takes if it.tonic is not None], column), column)

    def align(self) -> "AlignedTakes":
        """Align the verses to one another, and find the melody that they have in common."""
        from jondo._study.corpus.aligned import aligned_takes

        return aligned_takes(self._some("align"))

    def patterns(self, by: str | None = None, *, top: int = 20) -> list["Pattern"]:
        """The `top` figures and cadences that most exceed chance, with counts by a column."""
        from jondo._study.corpus.patterns import patterns_in

        column, most = self._column(by), check_count("top", top)
        return list(islice(patterns_in(self._some("look through"), column), most))

    def identify(self, query: Input, by: str = "style") -> list["Identification"]:
        """Name each verse of a result, a note file or a recording, by the values of a column."""
        from jondo._study.corpus.naming import named_among

        return named_among(self._some("compare with"), column_named(by, self._metadata), query)
