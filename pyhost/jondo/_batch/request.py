"""What a run of `jondo transcribe` is asked for."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jondo._base.digest import data_digest
from jondo._batch import recipe
from jondo._batch.lyrics import LyricsFile
from jondo._document.excerpt import EXCERPT_OPTIONS
from jondo._document.key import KEY_OPTIONS
from jondo._formats.lyrics import read_lyrics
from jondo._render import FORMATS
from jondo._transcription.arguments import Analysis, check_analysis

# These shape the exports of one run, and leave the document as it is.
VIEW_OPTIONS = (*EXCERPT_OPTIONS, "verse", *KEY_OPTIONS)
GIVEN_FILES = ("notes", "f0")
_NOT_OF_THE_DRAFT = (*VIEW_OPTIONS, *GIVEN_FILES, "track")


@dataclass(frozen=True)
class Request:
    formats: list[str]
    switches: dict[str, Any]
    options: dict[str, Any]  # the keywords of `transcribe` that were given
    analysis: Analysis  # those that decide the draft of a whole recording, checked
    force: bool
    lyrics: LyricsFile | None = None

    @classmethod
    def of(
        cls, formats: list[str], switches: dict[str, Any], options: dict[str, Any], force: bool
    ) -> "Request":
        """A given file is read only once, since it may be a pipe: lyrics here, others by a job."""
        options, lyrics = dict(options), None
        if path := options.pop("lyrics", None):
            lyrics = LyricsFile(Path(os.path.realpath(path.parent), path.name), read_lyrics(path))
        melody = options.get("melody")
        rest = {k: v for k, v in options.items() if k not in (*GIVEN_FILES, "track", "melody")}
        check_analysis(options.get("f0") if melody else None, melody, rest)
        whole = {name: value for name, value in rest.items() if name not in VIEW_OPTIONS}
        files = {name: options[name].absolute() for name in GIVEN_FILES if name in options}
        analysis = check_analysis(None, melody, whole)
        return cls(formats, switches, options | files, analysis, force, lyrics)

    @property
    def view(self) -> dict[str, Any]:
        return {name: self.options[name] for name in VIEW_OPTIONS if name in self.options}

    @property
    def given(self) -> list[Path]:
        return [self.options[name] for name in GIVEN_FILES if name in self.options]

    @property
    def draft_options(self) -> dict[str, Any]:
        """Where there are any, the user asks for a new draft, also of a corrected document."""
        skipped = (*_NOT_OF_THE_DRAFT, "stream")
        return {name: value for name, value in self.options.items() if name not in skipped}

    def recipe(self, format: str, revision: str, view: dict[str, Any], recording: Path) -> str:
        switches = {switch: self.switches[switch] for switch in FORMATS[format].switches}
        # JSON says where the recording is, and the others have its name for a title.
        place = recording if format == "json" else recording.name
        return data_digest(recipe.build(), format, revision, view, switches, place)
