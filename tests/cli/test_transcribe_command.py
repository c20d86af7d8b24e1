import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import av
import mido
import pytest
from click.testing import CliRunner
from running import files, first_note, record, start, transcribe
from signals import sung

import jondo
from jondo._base.options import PARAMETERS
from jondo._cli import cli
from jondo._cli.help import GROUPS
from jondo._cli.transcribe import command
from jondo._render import FORMATS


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


def test_a_part_keeps_the_times_of_the_whole():
    transcribe("a.wav", "--start", "0:00.9", "--end", "1.5")
    [note] = jondo.load("a.notes.csv").notes
    assert (note.onset, note.midi) == (0.9, 60)


def test_a_second_audio_stream_is_mentioned_and_can_be_chosen():
    voice = sung([(57, 0.5)], 8000).astype("float32")
    with av.open("tape.mka", "w") as container:
        streams = [container.add_stream("flac", rate=8000, layout="mono") for _ in range(2)]
        for stream, samples in zip(streams, (0 * voice, voice), strict=True):
            frame = av.AudioFrame.from_ndarray(samples[None], format="flt", layout="mono")
            frame.sample_rate, frame.pts = 8000, 0
            container.mux([*stream.encode(frame), *stream.encode()])
    said = transcribe("tape.mka")
    assert "tape.mka: 0 notes" in said and "--stream N" in said
    assert "Warning" not in transcribe("tape.mka", "--stream", "2")
    assert first_note("tape.notes.csv") == 57


def test_the_score_is_transposed_and_the_notes_are_not():
    transcribe("a.wav", "-f", "csv,musicxml", "--tonic", "A", "--transpose", "E")
    assert ElementTree.parse("a.musicxml").findtext(".//pitch/step") == "E"
    assert first_note("a.notes.csv") == 57


def test_another_title_transposition_or_axis_writes_its_files_again_and_keeps_corrections():
    formats = ("-f", "csv,musicxml,png,html", "--tonic", "A")
    transcribe("a.wav", *formats)
    Path("a.notes.csv").write_text(Path("a.notes.csv").read_text().replace(",57", ",55", 1))
    transcribe("a.wav", *formats)
    flags = []
    for more, expected in [
        (["--title", "Soleá $1 \udce9"], {"a.musicxml", "a.png", "a.html"}),
        (["--transpose", "2"], {"a.musicxml", "a.png"}),
        (["--axis", "degrees"], {"a.png"}),
        ([], set()),
    ]:
        before = {name: Path(name).read_bytes() for name in files(".")}
        flags += more
        transcribe("a.wav", *formats, *flags)
        assert {name for name in before if Path(name).read_bytes() != before[name]} == expected
    assert first_note("a.notes.csv") == 55
    assert ElementTree.parse("a.musicxml").findtext(".//pitch/step") == "A"


def test_many_inputs_share_a_title_unless_it_holds_their_name():
    record("b.wav", 60)
    line = ("a.wav", "b.wav", "-f", "musicxml", "--title")
    assert "all 2 get the same title" in transcribe(*line, "Soleá")
    assert "Warning" not in transcribe(*line, "Soleá: {name}")
    assert ElementTree.parse("b.musicxml").findtext(".//work-title") == "Soleá: b"


def test_help_has_every_option_under_a_heading_and_examples_that_run():
    text = CliRunner().invoke(cli, ["transcribe", "--help"]).output
    assert text.index("--tonic NOTE") < text.index("--output") < text.index("--dip-threshold")
    assert {it.name for it in command.params} - set(" ".join(GROUPS.values()).split()) == {"inputs"}
    examples = re.findall(r"(?m)^ +jondo transcribe (.+?)(?:  |$)", text)
    assert len(examples) > 3
    for example in examples:
        command.make_context("transcribe", example.split())


@pytest.mark.parametrize(
    ("flags", "hint"),
    [
        ([], "jondo view a.wav\n"),
        (["--detail", "0"], "jondo view a.wav --notes a.notes.csv\n"),
        (["-f", "json"], "jondo view a.json\n"),
        (["-f", "html"], "open a.html in a browser"),
    ],
)
def test_it_says_how_to_look_at_the_result(flags, hint):
    assert hint in transcribe("a.wav", *flags)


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
        (["a.wav", "-o", "text.mp3"], 2, "is a file"),
        (["a.wav", "-o", "solea.MID"], 2, "use -f midi"),
        (["a.wav", "-o", "new/solea.f0.csv"], 2, "use -f f0"),
        (["a.wav", "-o", "-"], 2, "standard output"),
        (["a.wav", "text.mp3", "--notes", "a.csv"], 2, "one recording"),
        (["a.wav", "--notes", "text.mp3"], 1, "text.mp3"),
        (["a.wav", "--start", "soon"], 2, "start must be"),
        (["a.wav", "--start", "1", "--end", "0:01"], 2, "after start"),
        (["a.wav", "--start", "1:00"], 1, "it ends at 1.6 s"),
        (["a.wav", "--tonic", "H#"], 2, "tonic must be"),
        (["a.wav", "--transpose", "up"], 2, "transpose"),
        (["a.wav", "--model", "nowhere"], 2, "no such model"),
        (["a.wav", "--model", "text.mp3"], 1, "text.mp3: cannot be used as a model"),
        (["a.wav", "--stream", "2"], 1, "stream"),
        (["a.wav", "-o", "a.xml"], 2, "use -f musicxml"),
        (["-"], 2, "standard input"),
        (["a.wav", "--f0", "-"], 2, "standard input"),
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


def test_a_folder_may_be_named_like_a_file_on_purpose():
    transcribe("a.wav", "-o", "take.mid/")
    assert "already done" in transcribe("a.wav", "-o", "take.mid")


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--stages", "--stages does nothing without the format png or pdf"),
        ("--transpose -2", "--transpose does nothing without the format musicxml"),
        ("--title Soleá", "--title does nothing without the format musicxml, png, pdf or html"),
        ("--axis degrees -f musicxml", "--axis does nothing without the format png or pdf"),
        ("--bends -f csv", "--bends does nothing without the format midi"),
        ("--detail 1 --method paper", "--detail does nothing"),
        ("--dip-threshold 3", "--dip-threshold does nothing"),
        ("--bends --dip-threshold 3 --method paper", None),
    ],
)
def test_a_flag_that_can_do_nothing_is_named(flags, warning):
    said = transcribe("a.wav", *flags.split())
    assert warning in said if warning else "Warning" not in said


def test_a_truncated_file_is_one_warning_and_a_success():
    Path("a.wav").write_bytes(Path("a.wav").read_bytes()[:-3000])
    warning, outcome, _ = transcribe("a.wav", "--format", "csv,wav").splitlines()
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
