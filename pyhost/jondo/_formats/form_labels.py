"""The form as labelled stretches, as a TextGrid, Sonic Visualiser and JAMS hold it."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from jondo._document.form_edit import shown_lines
from jondo._document.result import Result
from jondo._document.spans import Interval, Span
from jondo._formats.common import printable

# With no text, these go by their numbers, since an empty label is a gap in Praat.
NUMBERED = {"verses": "verse", "lines": "line"}
GAP = "-"  # says that an interval is no verse or line, though it is sung


@dataclass(frozen=True)
class LabelledForm:
    """What a file says. A layer that it lacks is absent, and one that was emptied is empty."""

    layers: dict[str, list[Span]]  # with the text that each label stands for
    blanks: dict[str, list[Interval]] = field(default_factory=dict)  # intervals with no label
    other_tiers: list[Any] | None = None  # a person's own, in a TextGrid

    @property
    def end(self) -> float:
        return max((span.end for spans in self.layers.values() for span in spans), default=0)


def _tidy(text: str) -> str:
    return printable(" ".join(text.split()))


def text_of(layer: str, label: str) -> str:
    """Less the number. Two intervals that were joined have both of theirs."""
    label = _tidy(label)
    if layer not in NUMBERED:
        return label
    number = rf"{NUMBERED[layer]} \d+"
    if named := re.fullmatch(rf"{number}: (.*)", label):
        return named[1]
    return _tidy(re.sub(rf"^\d{{1,3}}$|(?<! ){number}", " ", label))


def label_of(layer: str, number: int, text: str) -> str:
    text = _tidy(text)
    if layer not in NUMBERED or (text_of(layer, text) == text and text not in ("", GAP)):
        return text
    return f"{NUMBERED[layer]} {number}" + f": {text}" * bool(text)


def labelled(result: Result, layer: str) -> list[Span]:
    """With each one's label as its text."""
    spans = as_written(result, layer)
    return [replace(it, text=label_of(layer, at, it.text)) for at, it in enumerate(spans, 1)]


def as_written(result: Result, layer: str) -> list[Span]:
    """What a file says of the layer, if no one has changed it."""
    spans = shown_lines(result) if layer == "lines" else result._layers.get(layer, [])
    return [Span(it.start, it.end, _tidy(it.text)) for it in spans]
