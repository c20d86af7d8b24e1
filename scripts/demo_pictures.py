"""python -m scripts.demo_pictures: draws the manual's editor, score and comparison.

All three show the synthetic demo. Its voice sings no words, so the letra is made up.
"""

import io
import shutil
import tempfile
from pathlib import Path

import soundfile
import verovio
from PIL import Image
from playwright.sync_api import Page, sync_playwright

import jondo
from jondo._synth import demo
from scripts import ROOT

LETRA = ["Sale la luna a mi casa", "y no me quiere mirar", "ay mi niña"]
# Check the first phrase, zoom in on it, and merge two of its notes.
KEYS = [*"pc", *["ArrowRight"] * 4, "+", "ArrowLeft", *["Shift+ArrowLeft"] * 5, "Enter", "m"]


def keep(screenshot: bytes, name: str) -> None:
    """In 256 colours, which take a quarter of the bytes."""
    picture = Image.open(io.BytesIO(screenshot)).convert("RGB")
    few = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1)
    few.save(ROOT / "docs" / "images" / name, optimize=True)


def sung(path: Path, semitones: float = 0) -> jondo.Result:
    """The demo, played faster or slower by this interval."""
    song = demo()
    soundfile.write(path, song.samples, round(song.sample_rate * 2 ** (semitones / 12)))
    return jondo.transcribe(path)


def with_a_wrong_note(result: jondo.Result) -> jondo.Result:
    """The longest note of the second line is a tone higher."""
    note = max((it for it in result.notes if it.line == 2), key=lambda it: it.duration)
    times, hz = result.pitch.times, result.pitch.hz.copy()
    hz[(times >= note.onset) & (times < note.onset + note.duration)] *= 2 ** (2 / 12)
    assert result.source
    return jondo.transcribe(result.source, f0=(times, hz))


def with_words(result: jondo.Result) -> jondo.Result:
    """Typed into the lines of a TextGrid, since `lyrics=` would listen for them in vain."""
    assert result.source
    grid = result.save(result.source.with_suffix(".TextGrid"))
    text = grid.read_text("utf-8")
    for number, line in enumerate(LETRA, start=1):
        text = text.replace(f'"line {number}"', f'"{line}"')
    grid.write_text(text, "utf-8")
    return jondo.transcribe(result.source, notes=grid, f0=result.pitch)


def editor(page: Page, path: Path) -> bytes:
    page.goto(path.as_uri())
    page.wait_for_selector("#time")
    for key in KEYS:
        page.keyboard.press(key)
    page.wait_for_function("() => spectrum.getContext('2d').getImageData(99, 99, 1, 1).data[3]")
    return page.screenshot()


def score(page: Page, path: Path) -> bytes:
    toolkit = verovio.toolkit()
    toolkit.setOptions({"breaks": "line", "adjustPageHeight": True, "footer": "none", "scale": 45})
    toolkit.loadFile(str(path))
    page.goto("about:blank")
    page.set_content(toolkit.renderToSVG(1))
    return page.locator("svg").first.screenshot()


def comparison(page: Page, path: Path) -> bytes:
    page.goto(path.as_uri())
    page.wait_for_selector("canvas")
    page.wait_for_timeout(1000)
    return page.screenshot()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        result = with_words(sung(folder / "synthetic-cante.wav"))
        other = with_words(with_a_wrong_note(sung(folder / "another-take.wav", -3)))
        verse = jondo.transcribe(result.save(folder / "result.json"), verse=1)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 672}, locale="en")
        keep(editor(page, result.save(folder / "editor.html")), "editor.png")
        keep(score(page, verse.save(folder / "verse.musicxml", transpose="E")), "score.png")
        both = jondo.compare(result, other).save(folder / "both.html")
        keep(comparison(page, both), "comparison.png")


if __name__ == "__main__":
    main()
