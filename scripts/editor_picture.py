"""python -m scripts.editor_picture: draws docs/images/editor.png, from the synthetic demo."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "editor.png"
# Check the first phrase, zoom in on it, and merge two of its notes.
KEYS = [*"pc", *["ArrowRight"] * 4, "+", "ArrowLeft", *["Shift+ArrowLeft"] * 5, "Enter", "m"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        subprocess.run([sys.executable, "-m", "jondo", "demo", "-o", folder], check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 660}, locale="en")
        page.goto(Path(folder, "synthetic-cante.html").as_uri())
        page.wait_for_selector("#time")
        for key in KEYS:
            page.keyboard.press(key)
        page.wait_for_function("() => spectrum.getContext('2d').getImageData(99, 99, 1, 1).data[3]")
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
