"""How a result shows itself in a notebook."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

from jondo._base.errors import MissingExtraError
from jondo._base.spelling import key_name, spelled, with_signs
from jondo._document.form import number_at
from jondo._document.result import Note, Result
from jondo._formats.common import clock, printable, title, tuning_text
from jondo._render import check_available

ROWS = 200
HEADINGS = ("Onset (s)", "Duration (s)", "Note", "Cents", "Hz", "Vibrato")
LINE_HEADINGS = ("Verse", "Line", "Start", "End")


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


def _note_cells(note: Note, result: Result) -> list[str]:
    vibrato = ""
    if note.vibrato_rate_hz:
        vibrato = f"{note.vibrato_rate_hz:.1f} Hz, ±{note.vibrato_extent_cents:.0f} cents"
    return [
        f"{note.onset:.2f}",
        f"{note.duration:.2f}",
        with_signs(spelled(note.midi, result.tonic, result.mode)),
        f"{round(note.cents):+d}",
        f"{note.hz:.1f}",
        vibrato,
    ]


def _table(what: str, count: int, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(printable(it))}</{tag}>' for it in cells)}</tr>"

    summary = f"The first {ROWS} {what}" if count > ROWS else what.capitalize()
    body = row("th", headings) + "".join(row("td", cells) for cells in rows)
    return f"<details><summary>{summary}</summary><table>{body}</table></details>" if count else ""


def _lines(result: Result) -> str:
    verses, lines = result._layers["verses"], result.lines
    has_text, rows = any(line.text for line in lines), []
    for number, line in enumerate(lines[:ROWS], 1):
        verse = number_at(verses, line.start, line.end)
        name = f"{verse} {verses[verse - 1].text}".strip() if verse else ""
        rows.append(
            [name, str(number), clock(line.start), clock(line.end), *[line.text] * has_text]
        )
    return _table("lines", len(lines), [*LINE_HEADINGS, *["Text"] * has_text], rows)


def _notes(result: Result) -> str:
    has_text = bool(result.words)
    rows = ([*_note_cells(it, result), *[it.syllable] * has_text] for it in result.notes[:ROWS])
    return _table("notes", len(result.notes), [*HEADINGS, *["Syllable"] * has_text], rows)


def _counted(count: int, what: str) -> str:
    return f"{count} {what}{'s' * (count != 1)}"


def to_html(result: Result) -> str:
    form = [
        _counted(len(spans), what)
        for what in ("verse", "line", "word")
        if (spans := result._layers.get(f"{what}s"))
    ]
    # The classes keep MathJax off a name with dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title(result))}</b>: '
        f"{_counted(len(result.notes), 'note')} in {clock(result.duration)}, "
        f"{tuning_text(result)}, {key_name(result.tonic, result.mode, signs=True)}"
        f"{'; ' * bool(form)}{', '.join(form)}</p>"
        f"{_picture(result)}{_lines(result)}{_notes(result)}</div>"
    )
