"""How a result shows itself in a notebook."""

import base64
import io
from html import escape

from jondo._base.errors import MissingExtraError
from jondo._base.spelling import key_name, spelled, with_signs
from jondo._document.result import Note, Result
from jondo._formats.common import clock, title, tuning_text
from jondo._render import check_available

ROWS = 200
HEADINGS = ("Onset (s)", "Duration (s)", "Note", "Cents", "Hz", "Vibrato")


def _picture(result: Result) -> str:
    try:
        check_available("png")
    except MissingExtraError as error:
        return f"<p><small>No figure: {escape(str(error))}</small></p>"
    from jondo._render.figure import write_png

    png = io.BytesIO()
    write_png(result, png, stages=False, dpi=200)
    return (
        '<img alt="The notes and the pitch curve over time" style="width:60em;max-width:100%" '
        f'src="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}">'
    )


def _row(note: Note, result: Result) -> str:
    vibrato = ""
    if note.vibrato_rate_hz:
        vibrato = f"{note.vibrato_rate_hz:.1f} Hz, ±{note.vibrato_extent_cents:.0f} cents"
    cells = (
        f"{note.onset:.2f}",
        f"{note.duration:.2f}",
        with_signs(spelled(note.midi, result.tonic, result.mode)),
        f"{round(note.cents):+d}",
        f"{note.hz:.1f}",
        vibrato,
    )
    return f"<tr><td>{'</td><td>'.join(cells)}</td></tr>"


def to_html(result: Result) -> str:
    count = len(result.notes)
    table = (
        f"<details><summary>{f'The first {ROWS} notes' if count > ROWS else 'Notes'}</summary>"
        f"<table><tr><th>{'</th><th>'.join(HEADINGS)}</th></tr>"
        f"{''.join(_row(note, result) for note in result.notes[:ROWS])}</table></details>"
    )
    # The classes keep MathJax off a name with dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title(result))}</b>: '
        f"{count} note{'' if count == 1 else 's'} in {clock(result.duration)}, "
        f"{tuning_text(result)}, {key_name(result.tonic, result.mode, signs=True)}</p>"
        f"{_picture(result)}{table if count else ''}</div>"
    )
