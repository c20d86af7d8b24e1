"""Where a pickle made by jondo 0.1.0 or 0.2.0 looks for the result's classes."""

from jondo._document.result import Note, Pitch, Result

__all__ = ["Note", "Pitch", "Result"]
