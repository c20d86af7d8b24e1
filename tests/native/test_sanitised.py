"""One build of the core under the sanitisers, for the unit tests, the fuzzer and a real host."""

import json
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from hosts.rerun import assert_tests_pass
from model_files import write_mutants
from weights_files import expected_content, odd_files

from scripts import ROOT, cmake

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("g++"), reason="needs Linux and GCC"
)


def runtime(name):
    path = subprocess.check_output(["g++", f"-print-file-name=lib{name}.so"], text=True).strip()
    if not path.startswith("/"):
        pytest.skip("needs GCC's AddressSanitizer")
    return path


@pytest.fixture(scope="module")
def build():
    """It is kept, so that the next run compiles only what has changed."""
    pytest.importorskip("pythran", reason="needs the build's requirements")
    runtime("asan")
    folder = ROOT / "build" / "sanitised"
    settings = {"JONDO_SANITISE": "ON", "JONDO_TESTS": "ON", "JONDO_WERROR": "OFF"}
    cmake.configure(folder, CMAKE_CXX_COMPILER=shutil.which("g++"), **settings)
    cmake.build(folder, "all")
    cmake.install(folder, folder)
    return folder


def output_of(*command):
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-4000:] + run.stderr[-4000:]
    return run.stdout


def test_the_unit_tests_pass(build):
    program = build / "tests/native/unit_tests"
    if not program.exists():
        pytest.skip("needs doctest, from Debian's doctest-dev")
    assert "Status: SUCCESS" in output_of(program)


def test_a_damaged_model_is_refused_or_harmless(build, tmp_path):
    files = write_mutants(tmp_path, 1200)
    verdicts = output_of(build / "tests/native/fuzz_model", *files).splitlines()
    assert len(verdicts) == len(files)
    # The mutants get past the header, and to every kind of refusal.
    assert Counter(verdicts)["accepted"] > 50
    for cause in ("header", "cut short", "shape", "missing", "dilations", "not a number"):
        assert any(cause in verdict for verdict in verdicts), cause


def test_weights_are_read_as_the_safetensors_library_reads_them(build, tmp_path):
    pytest.importorskip("safetensors", reason="needs the learn extra")
    files = [tmp_path / str(number) for number in range(5000)]
    for file, content in zip(files, odd_files(len(files), seed=1), strict=True):
        file.write_bytes(content)
    lines = output_of(build / "tests/native/show_weights", *files).splitlines()
    for file, line in zip(files, lines, strict=True):
        found = json.loads(line) if line.startswith("[") else None
        assert found == expected_content(file), (line, file.read_bytes())
        assert line.isascii() and line.isprintable()
    assert sum(line.startswith("[") for line in lines) > 1000
    for cause in ("header", "overlap", "no tensor", "goes on", "twice", "just one", "floats"):
        assert sum(cause in line for line in lines) > 10, cause


def test_the_rules_of_hosts_hold(build):
    pytest.importorskip("vamp", reason="needs a Python Vamp host: pip install vamphost")
    assert_tests_pass(
        ["descriptors", "rules", "models", "pitch_outputs"],
        JONDO_TEST_PLUGINS=str(build / "vamp"),
        LD_PRELOAD=f"{runtime('asan')} {runtime('stdc++')}",
        ASAN_OPTIONS="detect_leaks=0",  # Python itself never frees much of what it has
    )
