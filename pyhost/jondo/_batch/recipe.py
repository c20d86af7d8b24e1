"""Digests of all that decides what a draft or an export holds. A rerun skips those that match."""

import functools

import jondo._core as _core
from jondo._base.digest import data_digest
from jondo._base.options import to_keywords
from jondo._base.version import __version__
from jondo._transcription.arguments import Analysis


@functools.cache
def build() -> str:
    """This jondo: its version, and every weight that is built into it."""
    return data_digest(__version__, _core.embedded_weights())


def of_draft(analysis: Analysis) -> str:
    model = analysis.model and (analysis.model.name, analysis.model.sha256)
    return data_digest(to_keywords(analysis.parameters), analysis.melody, model)
