import subprocess
import sys

import numpy as np

from jondo._evaluation import note_scores
from jondo._synth import demo


def test_the_demo_needs_no_recording_and_says_where_its_files_are(tmp_path):
    for _ in range(2):
        run = subprocess.run(
            [sys.executable, "-m", "jondo", "demo"], cwd=tmp_path, capture_output=True, text=True
        )
        assert (run.returncode, run.stdout) == (0, "")
    folder = tmp_path / "jondo-demo"
    assert str(folder / "synthetic-cante.html") in run.stderr
    for suffix in ("wav", "f0.csv", "mid", "svl", "html"):
        assert (folder / f"synthetic-cante.{suffix}").stat().st_size > 100
    notes = np.loadtxt(folder / "synthetic-cante.notes.csv", delimiter=",")
    assert note_scores(demo().notes, notes)["note_f"] > 0.75
