"""python -m benchmarks.editor: the cost of a frame in Chromium, for a minute and for an hour.

A synthetic cante of 20 s is transcribed, and its result, picture and sound are repeated.
"""

import platform
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click
import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

import jondo
from benchmarks import ROOT, pages
from jondo._formats.common import pitch_range
from jondo._render import editor_page, page_sound, spectrogram
from jondo._synth import cante

PAGE = ROOT / "docs" / "editor.md"
PIECE_S = page_sound.PIECE // page_sound.RATE
FRAMES = 60

EACH_FRAME = """async (frames) => {
  const stage = document.getElementById("stage");
  const { x, y, height } = document.getElementById("current").getBoundingClientRect();
  const wheel = (deltaY, ctrlKey) =>
    stage.dispatchEvent(new WheelEvent("wheel", { deltaY, ctrlKey }));
  const move = (right, down) => stage.dispatchEvent(
    new PointerEvent("pointermove", { clientX: x + right, clientY: y + height / 2 + down }),
  );
  const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  for (let i = 0; i < frames; i++) {
    ACTION;
    await new Promise(requestAnimationFrame);
  }
}"""


def _repeated(once: jondo.Result, times: int) -> jondo.Result:
    starts = range(0, times * PIECE_S, PIECE_S)
    hz = np.tile(once.pitch.hz, times)
    return replace(
        once,
        duration=times * PIECE_S,
        notes=[replace(note, onset=note.onset + at) for at in starts for note in once.notes],
        onset_cues=once.onset_cues * times,
        phrases=[(start + at, end + at) for at in starts for start, end in once.phrases],
        pitch=jondo.Pitch(np.arange(len(hz)) * once.pitch.times[1], hz),
        curves={name: np.tile(curve, times) for name, curve in once.curves.items()},
    )


def _write_page(once: jondo.Result, times: int, path: Path) -> None:
    low, high = pitch_range(once)
    pitches = (low, high + editor_page.HARMONICS)
    columns = min(editor_page.MAX_COLUMNS // times + 1, len(once.pitch.hz) + 1)
    picture = spectrogram.compute(once, pitches, (0, PIECE_S), (editor_page.ROWS, columns))
    picture = replace(picture, shades=np.tile(picture.shades, times))
    sound = [next(page_sound.pieces(once, 0))] * times
    editor_page.write_editor(_repeated(once, times), path, pitches, picture, sound)


def _costs(page: Page) -> Iterator[tuple[str, float]]:
    """Milliseconds of the main thread's CPU time for each frame."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent_ms() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * float(next(it["value"] for it in metrics if it["name"] == "ThreadTime"))

    def cost(action: str, frames: int = FRAMES) -> float:
        before = spent_ms()
        page.evaluate(EACH_FRAME.replace("ACTION", action), frames)
        return (spent_ms() - before) / frames

    def dragging(action: str, right: int, down: int) -> float:
        box = page.locator("#current").bounding_box()
        assert box
        x, y = box["x"] + 1, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + right, y + down)
        spent = cost(action)
        page.mouse.up()
        page.keyboard.press("Control+z")
        cost("", 2)
        return spent

    yield "scrolling, 12 s in view", cost("wheel(25)")
    page.keyboard.press("Enter")
    cost("", 2)
    yield "dragging an edge", dragging("move(i % 20 - 20, 0)", -8, 0)
    yield "dragging a note, and hearing it", dragging("move(0, -2 * i)", 0, -8)
    yield "an edit by key at every frame", cost("press(i % 2 ? 'ArrowUp' : 'ArrowDown')", 20)
    page.keyboard.type("ss ")
    yield "playing at half speed", cost("")
    page.keyboard.type(" -----")
    if float(page.get_attribute("#stage", "aria-valuemax") or 0) > 600:
        yield "scrolling, 2 min in view", cost("wheel(i % 40 < 30 ? 25 : -25)")
    page.keyboard.press("0")
    yield "zooming, nearly all in view", cost("wheel(i % 2 ? 9 : -9, true)")


def _measure(browser: Browser, path: Path) -> dict[str, float]:
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    page.set_default_timeout(300_000)
    page.goto(path.as_uri())
    page.wait_for_selector("#time")
    costs = dict(_costs(page))
    page.close()
    return costs


@click.command()
@click.option("--write", is_flag=True, help="Put the table into docs/editor.md.")
def main(write: bool) -> None:
    """Measure what a frame of the editor costs."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        raise click.ClickException("this needs Chromium on PATH")
    song = cante(37, PIECE_S)
    once = jondo.transcribe(song.samples[: PIECE_S * song.sample_rate], song.sample_rate)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        path, costs = Path(folder, "page.html"), []
        for seconds in (60, 3600):
            _write_page(once, seconds // PIECE_S, path)
            costs.append(_measure(browser, path))
        about = (
            f"The hour has {len(once.notes) * 3600 // PIECE_S:,} notes, and its page takes "
            f"{path.stat().st_size / 1e6:.0f} MB. Chromium {browser.version.split('.')[0]}, "
            f"on {platform.machine()}."
        )
    rows = [
        [what, *(f"{it[what]:.1f}" if what in it else "" for it in costs)] for what in costs[-1]
    ]
    text = f"{pages.table(['ms for each frame', 'a minute', 'an hour'], rows)}\n\n{about}"
    click.echo(text)
    if write:
        pages.write_between_markers(PAGE, "frames", text)


if __name__ == "__main__":
    main()
