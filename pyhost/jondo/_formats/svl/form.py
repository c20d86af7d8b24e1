"""Verses, lines and words, from the region layers that we named so."""

from jondo._document.spans import Span
from jondo._formats.form_labels import NUMBERED, LabelledForm, text_of
from jondo._formats.svl.reader import OUR_LAYERS, Layers

SHOWN = ("verses", "lines", "words")


def read_form(layers: Layers) -> LabelledForm | None:
    found = {}
    for name in SHOWN:
        if (regions := layers.regions(OUR_LAYERS + name)) is not None:
            spans = (Span(start, end, text_of(name, label)) for start, end, label in regions)
            found[name] = [it for it in spans if it.text or name in NUMBERED]
    return LabelledForm(found) if found else None
