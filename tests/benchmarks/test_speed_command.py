"""That the command measures; what it measures is for an idle machine to say."""

import os

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from signals import RATE, sung

from benchmarks import processes, speed

pytestmark = pytest.mark.skipif(not hasattr(os, "wait4"), reason="needs wait4: Linux or macOS")


def test_a_short_trial_fills_its_rows_and_leaves_nothing_behind(tmp_path):
    voice = sung([(57, 0.5), (62, 0.5)])
    soundfile.write(tmp_path / "track.wav", np.column_stack([voice, voice]), RATE)
    trial = ["--scale", "0.003", "--repeats", "1", "--row", "cores", "--row", "note"]
    places = ["--track", str(tmp_path / "track.wav"), "--work", str(tmp_path / "work")]
    outcome = CliRunner().invoke(speed.main, trial + places)
    assert outcome.exit_code == 0, outcome.output
    assert outcome.stdout.count("identical results") == outcome.stdout.count("peak memory") == 2
    assert not any((tmp_path / "work").iterdir())


def test_a_miss_is_marked():
    assert [speed.at_least("", value, 2)[1] for value in (1, 3)] == ["**1.00: missed**", "3.00"]
    assert [speed.at_most("", value, 2)[1] for value in (1, 3)] == ["1.00", "**3.00: missed**"]


def test_a_process_s_peak_memory_is_seen():
    size = round(processes.python("-c", "pass").peak_mb + 100)
    assert size < processes.python("-c", f"b'x' * {size}_000_000").peak_mb < size + 50
