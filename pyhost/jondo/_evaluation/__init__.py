"""Scores of a transcription against a reference."""

from jondo._evaluation.field import pitch_scores, transcription_scores
from jondo._evaluation.paper import covered, frame_scores, note_scores
from jondo._evaluation.report import evaluate

__all__ = [
    "covered",
    "evaluate",
    "frame_scores",
    "note_scores",
    "pitch_scores",
    "transcription_scores",
]
