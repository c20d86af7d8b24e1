import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import mido
import pytest
from click.testing import CliRunner
from running import files, first_note, record, start, transcribe

import jondo
from jondo._cli import cli
from jondo._formats import FORMATS
from jondo._options import PARAMETERS


@pytest.fixture(autouse=True)
def _recording(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    record("a.wav")


def test_the_default_is_csv_and_midi_in_the_current_folder():
    assert "2 notes" in transcribe("a.wav")
    assert set(files(".")) == {"a.wav", "a.notes.csv", "a.mid"}
    assert first_note("a.notes.csv") == 57


@pytest.mark.parametrize("name", FORMATS)
def test_every_format(name):
    if package := FORMATS[name].package:
        pytest.importorskip(package, reason=f"needs {package}")
    transcribe("a.wav", "-o", "new/folder", "--format", name)
    assert set(files("new/folder")) == {"a" + FORMATS[name].suffix}


def test_bends_reach_the_midi_file():
    def bends(*flags):
        transcribe("a.wav", *flags)
        return sum(message.type == "pitchwheel" for message in mido.MidiFile("a.mid"))

    assert bends("--bends") > bends() + 20


def test_stages_reach_the_figure():
    image = pytest.importorskip("matplotlib.image", reason="needs the plot extra")

    def height(*flags):
        transcribe("a.wav", "--format", "png", *flags)
        return len(image.imread("a.png"))

    assert height("--stages") > height()


def test_every_parameter_is_a_flag():
    flags, expected = [], {}
    for keyword, parameter in PARAMETERS.items():
        if parameter.is_switch:
            expected[keyword] = not parameter.default
            flags += [f"--{'no-' if parameter.default else ''}{parameter.identifier}"]
        else:
            highest = round(parameter.maximum, 3)
            expected[keyword] = parameter.value_names[1] if parameter.value_names else highest
            flags += [f"--{parameter.identifier}", expected[keyword]]
    transcribe("a.wav", "--format", "json", *flags)
    assert jondo.load("a.json").options == expected


def test_a_corrected_curve_is_used_and_never_replaced():
    curve = "".join(f"{frame / 100},{349.2 * (30 < frame < 130)}\n" for frame in range(160))
    Path("a.f0.csv").write_text(curve)
    assert "is an input" in transcribe("a.wav", "--f0", "a.f0.csv", "--format=csv,f0", "--force")
    assert (first_note("a.notes.csv"), Path("a.f0.csv").read_text()) == (65, curve)
    Path("a.f0.csv").write_text(curve.replace("349.2", "392.0"))
    transcribe("a.wav", "--f0", "a.f0.csv")
    assert first_note("a.notes.csv") == 67


def test_the_melody_can_be_essentias():
    pytest.importorskip("essentia", reason="needs the essentia extra")
    transcribe("a.wav", "--melody", "essentia", "--format", "json")
    assert jondo.load("a.json").options["melody"] == "essentia"


def test_a_saved_result_gives_other_formats_without_its_recording():
    transcribe("a.wav", "--format", "json,csv")
    notes = Path("a.notes.csv").read_bytes()
    Path("a.notes.csv").unlink()
    Path("a.wav").unlink()
    transcribe("a.json", "--format", "csv,midi,json")
    assert set(files(".")) == {"a.json", "a.notes.csv", "a.mid"}
    assert Path("a.notes.csv").read_bytes() == notes
    assert "need the recording" in transcribe("a.json", "--method", "paper", status=2)


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["missing.wav"], 1, "missing.wav: cannot be read"),
        (["two\nlines\x1b[2J.wav"], 1, r"two\nlines\x1b[2J.wav"),
        (["text.mp3"], 1, "text.mp3: cannot be decoded"),
        (["text.json"], 1, "text.json: is not JSON"),
        (["empty"], 1, "holds no recordings"),
        (["a.wav", "--f0", "text.mp3"], 1, "text.mp3"),
        (["a.wav", "-o", "a.wav/out"], 1, "cannot be written"),
        (["a.wav", "-o", "a.wav"], 2, "is a file"),
        (["a.wav", "text.mp3", "--f0", "a.csv"], 2, "one recording"),
        (["a.wav", "--format", "csv,doc"], 2, "unknown format 'doc'"),
        (["a.wav", "--min-duration", "9"], 2, "min-duration must be"),
        (["a.wav", "--tuning", "nan"], 2, "tuning must be"),
        (["a.wav", "--method", "magic"], 2, "--method"),
        (["a.wav", "--jobs", "0"], 2, "--jobs"),
    ],
)
def test_a_failure_is_one_line_and_leaves_nothing(arguments, status, cause):
    Path("empty").mkdir()
    for name in ("text.mp3", "text.json"):
        Path(name).write_text("neither sound nor pitch")
    before = set(Path().iterdir())
    [line] = transcribe(*arguments, status=status).splitlines()
    assert cause in line
    assert set(Path().iterdir()) == before


def test_a_truncated_file_is_one_warning_and_a_success():
    Path("a.wav").write_bytes(Path("a.wav").read_bytes()[:-3000])
    warning, outcome = transcribe("a.wav", "--format", "csv,wav").splitlines()
    assert warning.startswith("Warning: a.wav: is truncated") and "2 notes" in outcome


def test_version():
    assert CliRunner().invoke(cli, ["--version"]).output == f"jondo {jondo.__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "unneeded"),
    [
        (["--help"], {"numpy", "soundfile", "av", "scipy", "rich"}),
        (["transcribe", "a.wav"], {"av", "scipy", "rich", "matplotlib", "mir_eval"}),
    ],
)
def test_it_imports_only_what_it_needs(arguments, unneeded):
    script = (
        f"import sys; sys.path[:] = {sys.path!r}; from jondo._cli import cli; "
        f"cli({arguments!r}, standalone_mode=False); print(*sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "click" in printed.split() and not unneeded & set(printed.split())


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    shown = b""
    with start("a.wav", stderr=terminal) as process, suppress(OSError):
        os.close(terminal)
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert process.returncode == 0
    assert b"100%" in shown and b"left" in shown and b"2 notes" in shown
