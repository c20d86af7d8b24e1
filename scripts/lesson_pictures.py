"""python -m scripts.lesson_pictures: draws the manual's lesson and its handout.

They show the synthetic demo with a made-up letra. The pupil is the demo too, played lower and
slower, with one note moved. It needs the page that scripts/build-web writes.
"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from playwright.sync_api import Browser, Page, sync_playwright
from scipy.signal import resample_poly

import jondo
from scripts.build_web import PAGE
from scripts.demo_pictures import keep, sung, with_words

LINE = 2
REMARKS = {
    "en": "Take a breath first, and do not hurry the fall.",
    "es": "Respira antes, y no corras en la caída.",
}


def write_take(result: jondo.Result, path: Path) -> None:
    """The line a fourth lower, but for its longest inner note, which is a tone too high."""
    assert result.source
    samples, rate = soundfile.read(result.source)
    notes = [note for note in result.notes if note.line == LINE]
    wrong, line = max(notes[1:-1], key=lambda it: it.duration), result.lines[LINE - 1]
    times = (line.start, wrong.onset, wrong.onset + wrong.duration, line.end)
    parts = np.split(samples.mean(axis=1), [round(time * rate) for time in times])[1:-1]
    lower = [resample_poly(it, up, 100) for it, up in zip(parts, (133, 119, 133), strict=True)]
    soundfile.write(path, np.pad(np.concatenate(lower), rate // 2), rate, "PCM_16")


def lesson(browser: Browser, files: list[Path], language: str) -> Page:
    page = browser.new_page(
        viewport={"width": 1280, "height": 720}, locale=language, permissions=["microphone"]
    )
    page.goto(PAGE.as_uri())
    page.set_input_files("#files", files)
    page.wait_for_selector(".syllable")
    page.click(f"#line-{LINE}")
    page.click("#add-remark")
    page.keyboard.insert_text(REMARKS[language])
    page.click("#sing-line")
    page.wait_for_selector("#advice")
    page.mouse.move(0, 0)
    page.wait_for_timeout(500)
    return page


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        recording, take = Path(scratch, "synthetic-cante.wav"), Path(scratch, "take.wav")
        result = with_words(sung(recording))
        files = [recording, result.save(recording.with_suffix(".json"))]
        write_take(result, take)
        flags = [
            "--use-fake-device-for-media-stream",
            f"--use-file-for-fake-audio-capture={take}%noloop",
        ]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        keep(lesson(browser, files, "es").screenshot(), "leccion.png")
        page = lesson(browser, files, "en")
        keep(page.screenshot(), "lesson.png")
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 760, "height": 510})
        page.add_style_tag(content="body { padding: 20px }")
        page.wait_for_selector("#handout")
        keep(page.screenshot(), "handout.png")


if __name__ == "__main__":
    main()
