"""Real Chromium, and what a person does with it."""

import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from formats.examples import DURATION
from playwright.sync_api import expect, sync_playwright

import jondo

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

# Keeps each block that the page schedules, and the peak of each stream that reaches the speaker.
LISTEN = """
window.blocks = [];
window.peaks = [];
const { start } = AudioBufferSourceNode.prototype;
AudioBufferSourceNode.prototype.start = function (when) {
  blocks.push(this.buffer);
  start.call(this, when);
};
const { connect } = AudioNode.prototype;
AudioNode.prototype.connect = function (target, ...rest) {
  if (target instanceof AudioDestinationNode) {
    const analyser = connect.call(this, new AnalyserNode(this.context));
    const [index, samples] = [peaks.push(0) - 1, new Float32Array(2048)];
    setInterval(() => {
      analyser.getFloatTimeDomainData(samples);
      peaks[index] = Math.max(peaks[index], ...samples);
    }, 30);
  }
  return connect.call(this, target, ...rest);
};
"""
# No test can answer the system's dialog, so Save downloads, as in Firefox and Safari.
NO_SAVE_DIALOG = "delete window.showSaveFilePicker;"
NO_STORAGE = "<script>indexedDB.open = () => { throw new DOMException('denied'); };</script>"
HOLD_TIMERS = """() => {
  const [later, held] = [setTimeout, []];
  window.setTimeout = (call, ms) => (ms === 500 ? void held.push(call) : later(call, ms));
  window.releaseTimers = () => [(window.setTimeout = later), held.map((call) => call())].length;
}"""
# The elements that are hidden, cut off, outside a screen so wide, or too small for a finger.
UNFIT = """(all, [screen, least]) => all.filter((it) => {
  const { left, right, top, bottom, width, height } = it.getBoundingClientRect();
  const isInside = left >= 0 && right <= screen && top >= 0 && bottom <= innerHeight;
  return !isInside || !width || Math.min(width, height) < least || it.scrollWidth > it.clientWidth;
}).map((it) => it.id || it.textContent)"""
PLAYED = "[0, 1, 2].map((n) => blocks.map((block) => block.getChannelData(n).join()).join())"
PAGE_RATE = 44100
PITCHES = (55, 67)  # what the page shows of the `result` fixture
FOUND = [(0.3, 0.8, 57), (0.8, 1.0, 58), (1.0, 1.2, 58), (1.8, 2.8, 64)]  # and its `rows`
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}


@contextmanager
def chromium(*flags):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("needs Chromium on PATH")
    expect.set_options(timeout=30_000)  # the machine may be busy
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[*QUIET, *flags])


def position(page):
    settle(page)
    minutes, seconds = page.inner_text("#time").split()[0].split(":")
    return 60 * int(minutes) + float(seconds)


def play_past(page, seconds):
    page.wait_for_function(f"document.querySelector('#time').textContent >= '0:{seconds:05.2f}'")


def played(page, seconds):
    """The first seconds of left, right and notes that went to the mixer."""
    length = round(seconds * PAGE_RATE)
    page.wait_for_function(f"blocks.reduce((n, block) => n + block.length, 0) >= {length}")
    return [np.array(text.split(",")[:length], float) for text in page.evaluate(PLAYED)]


def starts(samples):
    """When each sound begins, after a silence."""
    loud = np.flatnonzero(np.abs(samples) > 0.05)
    return loud[np.diff(loud, prepend=-PAGE_RATE) > 0.03 * PAGE_RATE] / PAGE_RATE


def strongest_hz(samples):
    return np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 10 * PAGE_RATE)).argmax() / 10


def point(page, share, target="#stage"):
    box = page.locator(target).bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def view(page, duration):
    """The seconds that are shown, read from the overview."""
    settle(page)
    whole, part = (page.locator(name).bounding_box() for name in ("#overview", "#window"))
    start = (part["x"] - whole["x"]) / whole["width"] * duration
    return pytest.approx((start, start + part["width"] / whole["width"] * duration), abs=0.05)


def spot(page, seconds, midi):
    return spot_in(page.locator("#stage").bounding_box(), seconds, midi)


def spot_in(box, seconds, midi):
    """Where a time and a pitch are, on a stage that shows the whole of the `result` fixture."""
    (low, high), ruler = PITCHES, 22
    y = box["y"] + ruler + (high - midi) / (high - low) * (box["height"] - ruler)
    return box["x"] + seconds / DURATION * box["width"], y


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def download(page, folder, button="#save"):
    with page.expect_download() as event:
        page.locator(button).click()
    path = folder / "downloads" / event.value.suggested_filename
    event.value.save_as(path)
    return path


def open_file(page, *paths):
    with page.expect_file_chooser() as chooser:
        page.locator("#open").click()
    chooser.value.set_files(paths)


def double_tap(page, locator):
    """The second comes once the page has changed, within the page's own double-tap time."""
    locator.hover()
    box = locator.bounding_box()
    page.evaluate(HOLD_TIMERS)
    for _ in range(2):
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.wait_for_timeout(200)
    page.evaluate("releaseTimers()")


def saved(page, folder):
    return jondo.load(download(page, folder))


def rows(result):
    """Each note's start, end and label."""
    return [(round(n.onset, 3), round(n.onset + n.duration, 3), n.midi) for n in result.notes]


def assert_measured_as_the_core_does(result):
    edited = [note for note in result.notes if note.edited]
    given = [(note.onset, note.duration, note.midi) for note in edited]
    core = jondo._core.measure_notes(given, result.pitch.hz, result.tuning_hz)["notes"]
    for note, measured in zip(edited, core, strict=True):
        assert note.hz == pytest.approx(measured["hz"], rel=1e-5)
        for name in ("cents", "vibrato_rate_hz", "vibrato_extent_cents"):
            assert (getattr(note, name) or 0) == pytest.approx(measured[name] or 0, abs=0.02)
