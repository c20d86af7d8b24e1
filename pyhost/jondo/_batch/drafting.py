"""The analyses of one job's recording."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from jondo._base.errors import JondoError
from jondo._base.options import PARAMETERS
from jondo._batch.item import Job
from jondo._document.key import KEY_OPTIONS
from jondo._document.result import Result
from jondo._formats.lyrics import Lyrics
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import Analysis, GivenPitch, Progress, check_analysis
from jondo._transcription.models import find_model
from jondo._transcription.words import recording_of, with_lyrics

_OWN_CURVE = "the document's curve"


class Drafter:
    def __init__(self, job: Job, threads: int, progress: Progress | None) -> None:
        self._job, self._threads, self._progress = job, threads, progress
        self.warnings: list[str] = []

    def _warn(self, message: str) -> None:
        recording, lyrics = self._job.recording, self._job.texts.lyrics
        if lyrics and message.startswith(f"{lyrics.name}: "):
            message = message.replace(f" {recording}", f" {recording.name}")
        # The curve was checked against the recording when it was given.
        if not message.startswith(_OWN_CURVE):
            self.warnings.append(message)

    def run(self, analysis: Analysis) -> Result:
        recording = self._job.recording
        return analyse(recording, None, analysis, self._threads, self._progress, self._warn)

    @cached_property
    def draft(self) -> Result:
        """With the run's options, and nothing of a person's."""
        return self.run(self._job.request.analysis)

    @cached_property
    def draft_with_words(self) -> Result:
        """The same with the run's lyrics, if it has any, in one analysis."""
        lyrics = self._job.texts.lyrics
        return (
            self.run(replace(self._job.request.analysis, lyrics=lyrics)) if lyrics else self.draft
        )

    def with_lyrics(self, document: Result, lyrics: Lyrics) -> Result:
        job = self._job
        recording = job.recording if job.can_hear else recording_of(document, str(job.result))
        return with_lyrics(document, recording, lyrics, self._threads, self._progress, self._warn)

    def analysis_with(self, options: dict[str, Any]) -> Analysis:
        """The run's, over the options that a saved result in `options` brings."""
        request = self._job.request
        asked: dict[str, Any] = (
            request.draft_options | options | {"stream": request.analysis.stream}
        )
        asked.pop("model", None)  # Its bytes came with the job, and its file may not be here.
        analysis = check_analysis(asked.pop("f0", None), asked.pop("melody", None), asked)
        return replace(
            analysis, model=analysis.model and (request.analysis.model or analysis.model)
        )

    def analysis_of(self, document: Result) -> Analysis:
        """A corrected document keeps its options, unless the run gives others, and its curve."""
        analysis = self._job.request.analysis
        if document.corrected and not self._job.request.draft_options:
            kept = PARAMETERS.keys() - KEY_OPTIONS | {"stream"}
            options = {name: value for name, value in document.options.items() if name in kept}
            analysis = check_analysis(None, document.options.get("melody"), options)
            if document.model and analysis.model:
                with suppress(JondoError):
                    analysis = replace(analysis, model=find_model(document.model["name"]))
        if "pitch" not in document.given:
            return analysis
        curve = GivenPitch(_OWN_CURVE, False, document.pitch.hz, marks_rests=False)
        return replace(analysis, f0=curve, melody=None)

    def draft_for(self, document: Result) -> Result:
        analysis = self.analysis_of(document)
        return self.draft if analysis is self._job.request.analysis else self.run(analysis)
