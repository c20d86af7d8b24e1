"""Show the synthetic demo in the real Sonic Visualiser, and make the manual's picture of it.

    python -m scripts.screenshot

The second pane holds the .svl of `jondo view`. Those under it hold outputs from the Transform menu.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from scripts import ROOT, desktop

PICTURE = ROOT / "docs/images/sonic-visualiser.png"


def main() -> None:
    if missing := desktop.missing_programs():
        raise SystemExit(f"Needs {', '.join(missing)}: .ci/run names their Debian packages.")
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "jondo", "demo", "-o", scratch], check=True)
        audio = Path(scratch, "synthetic-cante.wav")
        with desktop.viewing(audio, Path(scratch)) as screen:
            for outputs in (["voiced", "names", "notes"], ["salience"]):
                screen.press("n")  # a new pane
                for output in outputs:
                    screen.transform(output)
            screen.press("x")  # hides the property boxes
            picture = screen.screenshot()
    PICTURE.parent.mkdir(exist_ok=True)
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURE, optimize=True)
    print(f"Wrote {PICTURE}")


if __name__ == "__main__":
    main()
