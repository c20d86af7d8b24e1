"""python -m benchmarks.live_curve"""

import base64
import io
import shutil
from pathlib import Path

import click
import numpy as np
import soundfile
from numpy.typing import NDArray
from playwright.sync_api import Browser, sync_playwright

import jondo
from benchmarks import ROOT, options, pages
from benchmarks.browser import APP, QUIET
from benchmarks.speed import Row, at_most, hardware

DOC = ROOT / "docs" / "speed.md"
MOST_S = 0.2
SCRAP_S = 0.4  # of a held note
REST_S = 0.4  # between two scraps: too short to end a take
SCRAPS = 8  # in a take

# The page's microphone becomes a stream that plays the take. `begun` is when its first sample is
# played, and `drawn` has the time and the number of points of each frame that changes the curve.
LISTEN = """async (wav) => {
  const context = new AudioContext();
  const bytes = Uint8Array.from(atob(wav), (it) => it.charCodeAt(0));
  const buffer = await context.decodeAudioData(bytes.buffer);
  await context.resume();
  navigator.mediaDevices.getUserMedia = async () => {
    const source = new AudioBufferSourceNode(context, { buffer });
    const { stream } = source.connect(new MediaStreamAudioDestinationNode(context));
    setTimeout(() => {
      window.begun = performance.now();
      source.start();
    }, 500);
    return stream;
  };
  window.drawn = [];
  const curve = document.getElementById("sung");
  window.watcher?.disconnect();
  window.watcher = new MutationObserver(() => {
    const points = curve.getAttribute("d").split(/[ML]/).length - 1;
    requestAnimationFrame(() => drawn.push([performance.now(), points]));
  });
  watcher.observe(curve, { attributes: true });
}"""


def _scraps(track: Path) -> tuple[list[NDArray[np.float32]], int]:
    """The middles of the singer's long notes."""
    samples, rate = soundfile.read(track, dtype="float32", always_2d=True)
    notes = [note for note in jondo.transcribe(track).notes if note.duration > SCRAP_S + 0.1]
    starts = (round((note.onset + (note.duration - SCRAP_S) / 2) * rate) for note in notes)
    return [samples[at : at + round(SCRAP_S * rate)].mean(axis=1) for at in starts], rate


def _wav(scraps: list[NDArray[np.float32]], rate: int) -> str:
    file = io.BytesIO()
    take = np.concatenate([np.pad(it, (0, round(REST_S * rate))) for it in scraps])
    soundfile.write(file, take, rate, "PCM_16", format="WAV")
    return base64.b64encode(file.getvalue()).decode()


def _delays(drawn: NDArray[np.float64], scraps: int) -> list[float]:
    """From each scrap's first sample until the curve grows. `drawn` is seconds and points."""
    delays = []
    for start in np.arange(scraps) * (SCRAP_S + REST_S):
        before = drawn[drawn[:, 0] <= start, 1]
        grown = drawn[
            (drawn[:, 0] > start) & (drawn[:, 1] > (before[-1] if len(before) else 0) + 1)
        ]
        delays.append(min(float(grown[0, 0] - start), SCRAP_S) if len(grown) else SCRAP_S)
    return delays


def measure(browser: Browser, track: Path, takes: int, slowdown: int) -> list[Row]:
    scraps, rate = _scraps(track)
    delays: list[float] = []
    with browser.new_context(offline=True, locale="en") as context:
        page = context.new_page()
        page.goto(APP.as_uri())
        page.set_input_files("#files", track)
        page.click("#line-1")
        session = context.new_cdp_session(page)
        session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
        for first in range(0, min(takes * SCRAPS, len(scraps)), SCRAPS):
            sung = scraps[first : first + SCRAPS]
            page.evaluate(LISTEN, _wav(sung, rate))
            page.click("#sing-line")
            page.wait_for_timeout(1000 * (1 + len(sung) * (SCRAP_S + REST_S)))
            drawn = page.evaluate("drawn.map(([time, points]) => [(time - begun) / 1000, points])")
            delays += _delays(np.array(drawn).reshape(-1, 2), len(sung))
            page.keyboard.press("Escape")
            page.wait_for_selector("#sing-line[aria-pressed=false]")
    what = f"{len(delays)} notes" + f", the page's thread {slowdown} times slower" * (slowdown > 1)
    return [
        at_most(f"{what}: median s", float(np.median(delays)), MOST_S),
        at_most("… for nine in ten", float(np.quantile(delays, 0.9)), MOST_S),
    ]


@click.command()
@options.track
@click.option("--takes", type=click.IntRange(1), default=6, help="Of eight notes each. [6]")
@click.option("--write", is_flag=True, help="Put the table into docs/speed.md.")
def main(track: Path, takes: int, write: bool) -> None:
    """Measure how late dist/jondo.html draws a pupil's curve, in Chromium."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium or not APP.exists():
        raise click.UsageError("needs Chromium on PATH, and the page that scripts/build-web writes")
    if write:
        pages.check_markers(DOC, ["live-curve"])
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        rows = [row for slowdown in (1, 4) for row in measure(browser, track, takes, slowdown)]
        where = f"Measured in Chromium {browser.version.split('.')[0]}, on {hardware()}."
    table = pages.table(["from a note's start to its curve", "measured", "target"], rows)
    pages.show(DOC, "live-curve", f"{table}\n\n{where}", write)


if __name__ == "__main__":
    main()
