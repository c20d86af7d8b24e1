"""What a person does with dist/jondo.html."""

import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from jondo._evaluation import transcription_scores

PAGE = Path(__file__).resolve().parents[3] / "dist" / "jondo.html"
# Keeps the microphone's last track.
TRACKS = """
const { getUserMedia } = MediaDevices.prototype;
MediaDevices.prototype.getUserMedia = async function (wish) {
  const stream = await getUserMedia.call(this, wish);
  [window.track] = stream.getTracks();
  return stream;
};
"""


def drop(page, *paths):
    """As from a file manager."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 200, "y": 300, "data": data})


def wait_for_editor(page):
    expect(page.locator("#summary")).to_contain_text(re.compile(r"\d+ not(e|a)"))
    return page


def transcribe(page, *paths):
    page.set_input_files("input[type=file]", paths)
    return wait_for_editor(page)


def wait_for_notes(page):
    expect(page.locator(".app-controls")).to_have_attribute("aria-busy", "false")


def set_detail(page, value):
    page.fill("#detail", str(value))
    wait_for_notes(page)


def agreement(ours, theirs):
    """F, of notes with the same onset, label and end."""
    assert len(theirs.notes) > 5
    rows = (np.array([(n.onset, n.duration, n.midi) for n in it.notes]) for it in (theirs, ours))
    return transcription_scores(*rows)["conpoff_f"]
