"""The library as a file: what it exports and needs, and other hosts and builds of it."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from hosts.driver import FOLDER, OUTPUTS, phrase
from hosts.rerun import assert_tests_pass

import jondo

RATE = 44100


def needs(program, package):
    usable = sys.platform == "linux" and shutil.which(program)
    return pytest.mark.skipif(not usable, reason=f"needs {program}, from Debian's {package}")


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def stereo(tmp_path_factory):
    path = tmp_path_factory.mktemp("audio") / "phrase.wav"
    soundfile.write(path, np.transpose([phrase(RATE), 0 * phrase(RATE)]), RATE)
    return path


def simple_host(transform, audio, emulator=()):
    """Rows of the numbers that it prints: the time, then any duration and values."""
    text = output_of(*emulator, shutil.which("vamp-simple-host"), transform, audio)
    number = r"(?<![\w#])-?\d[\d.]*(?:e[-+]\d+)?"
    return [[float(n) for n in re.findall(number, line)] for line in text.splitlines()]


@needs("nm", "binutils")
def test_it_exports_one_symbol():
    symbols = output_of("nm", "--dynamic", "--defined-only", Path(FOLDER, "jondo.so"))
    assert [line.split()[-1] for line in symbols.splitlines()] == ["vampGetPluginDescriptor"]


@needs("readelf", "binutils")
def test_it_needs_only_the_system_runtime():
    dynamic = output_of("readelf", "--dynamic", Path(FOLDER, "jondo.so"))
    needed = set(re.findall(r"\[(lib[^.]+)\.so", dynamic))
    assert {"libc"} <= needed <= {"libc", "libm", "libpthread", "libgcc_s", "libstdc++"}
    assert "PATH)" not in dynamic


def test_its_folder_holds_no_other_library():
    others = [path for path in Path(FOLDER).iterdir() if path.suffix != ".svt"]
    assert [path.stem for path in others] == ["jondo"] * 3


@needs("vamp-simple-host", "vamp-examples")
@pytest.mark.parametrize("transform", [f"{key}:{o}" for key, each in OUTPUTS.items() for o in each])
def test_the_simple_host_prints_the_same_values(stereo, transform):
    samples = soundfile.read(stereo, dtype="float32")[0].T
    found = jondo.collect(samples, RATE, *transform.rsplit(":", 1))
    fixed = found.get("vector") or found.get("matrix")
    if fixed:
        step, rows = fixed
        expected = [[frame * step, *np.atleast_1d(row)] for frame, row in enumerate(rows)]
    else:
        times = [[f[k] for k in ("timestamp", "duration") if k in f] for f in found["list"]]
        expected = [[*t, *f.get("values", [])] for t, f in zip(times, found["list"], strict=True)]
    # It reads one block more than the file has, and a label may follow the numbers.
    printed = [row[: len(expected[0])] for row in simple_host(transform, stereo)]
    assert len(expected) <= len(printed) <= len(expected) + 19 * bool(fixed)
    np.testing.assert_allclose(printed[: len(expected)], expected, rtol=1e-5, atol=1e-6)


@needs("vamp-simple-host", "vamp-examples")
@needs("qemu-x86_64", "qemu-user")
@pytest.mark.skipif(platform.machine() != "x86_64", reason="is about the x86 build")
def test_it_runs_on_a_processor_without_avx(stereo):
    notes = simple_host("jondo:notes:midi", stereo, ["qemu-x86_64", "-cpu", "Nehalem"])
    assert notes == simple_host("jondo:notes:midi", stereo)
    assert [note[2] for note in notes] == [57, 60, 64]


def test_the_rules_hold_in_vamp_1_1_0():
    folder = Path(sys.prefix, "vamp-1.1.0")
    if not folder.is_dir():
        pytest.skip(f"needs vamp 1.1.0 in {folder}, where scripts/test puts it")
    assert list(folder.glob("vampyhost*"))
    path = os.pathsep.join([str(folder), *filter(None, [os.environ.get("PYTHONPATH")])])
    assert_tests_pass(["descriptors", "rules", "collect"], PYTHONPATH=path)
