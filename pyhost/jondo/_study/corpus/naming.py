"""Names the verses of a query from labelled ones: those of a corpus, or of a folder's index."""

from collections.abc import Sequence
from pathlib import Path

from jondo._audio import warn_caller
from jondo._base.errors import FormatError, OptionError
from jondo._document.result import Result
from jondo._study.corpus.metadata import Metadata, Named, Sources, read_metadata
from jondo._study.corpus.verses import MOST_NOTES, Verse, column_named, verses_of
from jondo._study.folder import Entry, check_is_folder
from jondo._study.identifying import Example, Identification, identify
from jondo._study.index import with_index
from jondo._study.inputs import Input, checked_melody, name_of, result_of
from jondo._study.store import Store
from jondo._transcription.arguments import Progress

_MOST_QUERY_NOTES = 50_000  # about five hours of cante


def _examples(verses: Sequence[Verse], column: str) -> list[Example]:
    examples = [
        Example(it.name, it.number, it.span.start, it.span.end, str(it.values[column]), it.melody)
        for it in verses
        if it.values[column] is not None and len(it.melody) <= MOST_NOTES
    ]
    if not examples:
        raise OptionError(f"no verse has a value for {column}, so there is nothing to name one by")
    return examples


def _checked(query: Input) -> Result:
    result = result_of(query)
    checked_melody(result, name_of(query), _MOST_QUERY_NOTES)
    if not result.verses:
        raise FormatError(f"{name_of(query)}: has no verse to name")
    return result


def named_among(verses: Sequence[Verse], column: str, query: Input) -> list[Identification]:
    examples = _examples(verses, column)
    return identify(_checked(query), examples)


def named_in_folder(
    query: Path, folder: Path, sources: Sources, by: str, progress: Progress
) -> list[Identification]:
    """From the search index, which is much quicker to read than the results."""

    def labelled(store: Store, entries: dict[int, Entry]) -> tuple[Metadata, list[Verse]]:
        spans = {number: store.form(number)["verses"] for number in entries}
        sounds = {known.number: known.recording for known in store.known().values()}
        named = [
            Named(
                it.name,
                [str(folder / it.file), *filter(None, [sounds.get(number)])],
                len(spans[number]),
            )
            for number, it in entries.items()
        ]
        metadata = read_metadata(named, sources)
        return metadata, [
            verse
            for number, it in sorted(entries.items(), key=lambda pair: pair[1].name)
            for verse in verses_of(it.name, store.melody(number), spans[number], metadata)
        ]

    column_named(by, read_metadata([], sources))  # before the long work
    check_is_folder(folder)
    result = _checked(query)
    (metadata, verses), warnings = with_index(folder, progress, labelled)
    for warning in (*warnings, *metadata.warnings):
        warn_caller(warning)
    return identify(result, _examples(verses, column_named(by, metadata)))
