"""Which lyrics a recording has in a run, and whether its document has met them.

A text is taken in once. So a file that is touched, moved or removed changes nothing, and the words
that a person has since retyped stay. A changed text counts only in the lines that have changed.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from jondo._base.digest import data_digest, digest_of
from jondo._base.errors import FormatError
from jondo._document.pins import text_of
from jondo._document.result import Result
from jondo._document.work import is_whole
from jondo._formats.lyrics import Lyrics, lyrics_beside, read_lyrics, with_edits
from jondo._library.editing import OpenDocument
from jondo._library.store import State
from jondo._library.walk import Input

LYRICS = "lyrics"  # in a state's `given_files`


@dataclass(frozen=True)
class LyricsFile:
    path: Path  # absolute
    lyrics: Lyrics

    @property
    def digest(self) -> str:
        return data_digest(self.lyrics.text)[:32]


def _merged(lyrics: Lyrics, earlier: str, document: Result) -> tuple[Lyrics, bool]:
    """The text to place, and whether it overrules words that a person typed."""
    own = text_of(document._layers)
    if earlier and own and document.corrected and is_whole(document):
        return with_edits(lyrics, earlier, own)
    has_text = bool(own) or any(line.text for line in document.lines)
    is_filed = bool(own) and own.split() == earlier.split()
    return lyrics, has_text and not is_filed and own.split() != lyrics.text.split()


@dataclass(frozen=True)
class Texts:
    given: LyricsFile | None = None  # by `--lyrics`, which comes first
    beside: LyricsFile | None = None

    @classmethod
    def of(cls, it: Input, given: LyricsFile | None) -> "Texts":
        """Raises FormatError for a bad file that would be used."""
        if it.is_result or (path := lyrics_beside(it.path)) is None:
            return cls(given)
        if given and given.path == path:
            return cls(given, given)
        try:
            return cls(given, LyricsFile(path, read_lyrics(path, it.given.with_name(path.name))))
        except FormatError:
            if given is None:
                raise
            return cls(given)

    @property
    def lyrics(self) -> Lyrics | None:
        file = self.given or self.beside
        return file.lyrics if file else None

    def has_news_beside(self, state: State) -> bool:
        if self.beside is None:
            return False
        known = state.lyrics_beside.get(str(self.beside.path))
        return self.beside.digest not in ([known] if known else state.lyrics_beside.values())

    def is_due(self, state: State) -> bool:
        if self.given:
            return state.lyrics != self.given.lyrics.text
        return self.has_news_beside(state)

    def fits_a_draft(self, state: State, document: Result) -> bool:
        """Whether the words of a document with no corrections can be placed with its new draft."""
        if self.lyrics is None:
            return False
        return text_of(document._layers) == self.lyrics.text or (
            self.is_due(state) and not document.words
        )

    def _note_beside(self, state: State) -> None:
        """Copies of a recording share a document, and each may have a file of its own."""
        if self.beside and self.has_news_beside(state):
            others = {k: v for k, v in state.lyrics_beside.items() if os.path.lexists(k)}
            state.lyrics_beside = others | {str(self.beside.path): self.beside.digest}

    def _rival(self, state: State) -> str | None:
        """The file beside a copy of the recording, if it had another text."""
        assert self.beside
        own = str(self.beside.path), self.beside.digest
        others = (k for k, v in state.lyrics_beside.items() if k != own[0] and v != own[1])
        return next((it for it in others if os.path.lexists(it)), None)

    def note(self, state: State) -> None:
        """Write down that the text has been taken in."""
        if (file := self.given or self.beside) is None:
            return
        state.lyrics = file.lyrics.text
        state.given_files.pop(LYRICS, None)
        if file is not self.beside and (digest := digest_of(file.path)):  # none for a pipe
            state.given_files[LYRICS] = [str(file.path), digest]
        self._note_beside(state)

    def take(self, document: OpenDocument, place: Callable[[Result, Lyrics], Result]) -> None:
        old, state, lyrics = document.result, document.state, self.lyrics
        if lyrics is None:
            return
        if not self.is_due(state):
            if self.given and [word.text for word in old.words] != lyrics.text.split():
                document.warnings.append(
                    f"{lyrics.name}: was given before, so the words that were edited since then "
                    "stay; --force goes back to it"
                )
            if self.given:
                self.note(state)
            return
        merged, is_overruled = _merged(lyrics, state.lyrics, old)
        if is_overruled:
            document.warnings.append(
                f"{lyrics.name}: is new or has changed, so its words take the place of "
                f"{'some' if merged != lyrics else 'those'} that were typed in elsewhere"
            )
        elif merged != lyrics:
            document.remarks.append(
                f"{lyrics.name}: has changed; your corrections of its other lines stay"
            )
        if text_of(old._layers) != merged.text:
            document.replace(place(old, merged), keep=is_overruled)
        if not self.given and (rival := self._rival(state)):
            document.warnings.append(
                f"{lyrics.name}: takes the place of {rival}, since copies of a recording share "
                "their words"
            )
        self.note(state)
