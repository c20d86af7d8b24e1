import json
import shutil

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from signals import sung

from benchmarks import accuracy, pages
from benchmarks.cache import digest_of_files
from benchmarks.systems import _decoded


def run(*arguments):
    outcome = CliRunner().invoke(accuracy.main, list(map(str, arguments)), catch_exceptions=False)
    assert outcome.exit_code == 0, outcome.output
    return outcome.stdout


def test_it_scores_a_set_and_keeps_outputs_until_the_audio_changes(tmp_path):
    solo = tmp_path / "test" / "solo"
    solo.mkdir(parents=True)
    np.savetxt(solo / "a.notes.csv", [[0.3, 0.5, 57], [0.8, 0.5, 62]], delimiter=",")
    arguments = "--data", tmp_path, "--work", tmp_path, "--set", "solo", "--system", "paper"

    def sing(second):
        samples = sung([(57, 0.5), (second, 0.5)], 48000)
        soundfile.write(solo / "a.opus", samples, 48000, format="OGG", subtype="OPUS")

    sing(62)
    assert "| **jondo**, paper | 1.000 | 1.000 |" in run(*arguments)
    (kept,) = tmp_path.rglob("*.npz")
    written = kept.stat().st_mtime_ns
    assert json.loads(run(*arguments, "--json"))["paper"]["solo"]["note_f"] == 1
    assert kept.stat().st_mtime_ns == written

    sing(59)
    digest_of_files.cache_clear()  # as in a new process
    _decoded.cache_clear()
    assert json.loads(run(*arguments, "--json"))["paper"]["solo"]["note_f"] == 0.5


@pytest.mark.parametrize(("peer", "published"), [("pycante", (0, 0.665)), ("pyin", (0.298, 0.397))])
def test_the_peers_figures_on_the_track_are_reproduced(data, peer, published):
    means = json.loads(run("--data", data, "--set", "track", "--system", peer, "--json"))
    scores = means[peer]["track"]
    assert (scores["guitar_covered"], scores["sung_covered"]) == pytest.approx(published, abs=0.005)


def test_every_table_has_its_place_on_the_page_and_replaces_only_itself(tmp_path):
    page = shutil.copy(accuracy.PAGE, tmp_path / "page.md")
    for name in accuracy.TABLES:
        pages.write_between_markers(page, name, "old figures")
    before = page.read_text(encoding="utf-8")
    pages.write_between_markers(page, "notes", r"new \1")
    assert before.count("old figures") == len(accuracy.TABLES)
    assert page.read_text(encoding="utf-8") == before.replace("old figures", r"new \1", 1)
