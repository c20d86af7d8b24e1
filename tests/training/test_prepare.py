"""The command, on small local repositories that are laid out as the public ones are."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner

from training import corpus
from training.prepare import __main__ as command
from training.prepare.sets import SETS

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")

RATE = 16000
TIMES = np.arange(RATE // 2) / RATE
VOICE, BAND = (0.3 * np.sin(2 * np.pi * hz * TIMES) for hz in (220, 500))
NOTES = "0.1,220,0.2,0\n0.3,440,0.15,0.8\n"
CURVE = "".join(f"{frame * 256 / 44100:.9f},{220 if frame > 9 else -61.7}\n" for frame in range(99))
SSVD = [f"test/{number}" for number in range(10, 16)] + ["train&valid/1", "train&valid/12"]
CLIPS = ["amy_1_01", "annar_1_01", "ariel_1_01", "ariel_1_02"]
REPOSITORIES = {
    "ssvd": {f"{name}.flac": VOICE for name in SSVD}
    | {f"{name}.txt": "0.10\t0.40\t57.25\n" for name in SSVD},
    "mir1k": {f"dataset/mir-1k/Wavfile/{n}.wav": np.column_stack([BAND, VOICE]) for n in CLIPS}
    | {f"dataset/mir-1k/PitchLabel/{n}.pv": "0 \n" + "57 \n" * 23 for n in CLIPS},
    "nylon": {"samples/A#3.ogg": VOICE, "demo.ogg": VOICE},
    "guitarset-1": {"data/audio/00_BN1-129-Eb_comp_mic.wav": BAND, "other.wav": BAND},
    "guitarset-2": {"model/00_BN1-147-Gb_solo_mic.wav": BAND},
    "historic": {
        f"scripts/audio_files/solea-frijones_2-tomás_pavón-{year}.mp3": VOICE
        for year in (1947, 1966, "unknown")
    },
    "makam": {f"{singer}/01.wav": VOICE for singer in ("barbaros", "idil", "safiye")},
    "jingju": {
        f"dataset/groundtruth/{name}_{kind}.csv": text
        for name in ("bcnRecording_001", "fem_01_neg_1")
        for kind, text in {
            "melodicTrans": NOTES,
            "pitchtrack": '"/a/b.wav"' + "".join(f",{row}" for row in CURVE.splitlines(True)),
        }.items()
    },
    "minyo": {
        "data/Song/GC/Song_f0.csv": CURVE,
        "data/Song/GC/So_note.csv": "0.1,220,0.2\n0.3,440,0.15\n",
        "data/Song/YO/Song_f0.csv": CURVE,
        "data/Song/YO/So_note.csv": "0.2,330,0.2\n",
        "data/Song/YO/Song_note_sv.csv": "TIME,VALUE,DURATION,LEVEL,LABEL\n" + NOTES,
    },
}


def commit(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, str):
            path.write_text(content)
        else:
            soundfile.write(path, content, RATE)
    git = ["git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for arguments in ("init", "config uploadpack.allowFilter true", "add .", "commit -m files"):
        subprocess.run([*git, *arguments.split()], check=True, capture_output=True)
    return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()


@pytest.fixture
def prepare(tmp_path, monkeypatch):
    def run(*arguments, make=()):
        for name in make:
            revision = commit(tmp_path / "host" / SETS[name].repository, REPOSITORIES[name])
            if SETS[name].revision != "HEAD":
                monkeypatch.setitem(SETS, name, replace(SETS[name], revision=revision))
        where = [str(tmp_path / "data"), "--host", (tmp_path / "host").as_uri()]
        return CliRunner().invoke(command.main, [*where, *arguments], catch_exceptions=False)

    return run


def test_the_layout_is_the_one_that_training_reads(prepare, tmp_path):
    run, data = prepare(make=SETS), tmp_path / "data"
    assert run.exit_code == 0, run.output
    assert (
        "1 of flamenco/historic/*.mp3, where the shipped weights and figures had 98" in run.stdout
    )
    sounds = {path.relative_to(data).as_posix() for path in data.rglob("*.opus")}
    assert sounds == {
        *(f"train/ssvd/{number}.opus" for number in (1, 12, 13, 14)),
        "test/solo/11.opus",
        "train/mir1k/amy_1_01.voice.opus",
        "train/mir1k/amy_1_01.band.opus",
        "test/band/ariel_1_01.opus",
        "train/guitar/nylon-notes/A#3.opus",
        "train/guitar/takes/00_BN1-129-Eb_comp_mic.opus",
        "train/guitar/takes/00_BN1-147-Gb_solo_mic.opus",
        "train/makam/idil_00.opus",
        "train/makam/safiye_01.opus",
    }
    assert corpus.ssvd(data)[0].notes.tolist() == [[0.1, 0.3, 57.25]]
    [voice] = corpus.mir1k_voices(data)
    assert np.abs(np.fft.rfft(voice.audio, RATE)).argmax() == 220
    assert voice.midi[[0, 25]] == pytest.approx([0, 57])
    for name in ("jingju/test/bcnRecording_001", "minyo/GC/Song", "minyo/YO/Song"):
        assert (data / f"curves/{name}.notes.csv").read_text() == "0.1,0.2,57\n0.3,0.15,69\n"
        curve = np.loadtxt(data / f"curves/{name}.f0.csv", delimiter=",")
        assert curve[[0, 30]].tolist() == [[0, 0], [0.3, 220]]


def test_a_set_that_fails_stops_no_other_and_is_the_only_one_tried_again(prepare):
    both = ["--only", "historic", "--only", "makam"]
    first = prepare(*both, make=["makam"])
    assert first.exit_code == 1
    assert "historic: failed: git fetch" in first.stdout
    second = prepare(*both, make=["historic"])
    assert second.exit_code == 0
    assert "historic: fetching" in second.stderr
    assert "makam" not in second.stderr


def test_a_run_stopped_while_converting_neither_fetches_nor_converts_twice(
    prepare, tmp_path, monkeypatch
):
    write, written = soundfile.write, []

    def write_one(path, *arguments, **keywords):
        if keywords and written == ["first"]:
            written.append("stopped")
            raise KeyboardInterrupt
        written.extend(["first"] if keywords else [])
        write(path, *arguments, **keywords)

    monkeypatch.setattr(soundfile, "write", write_one)
    assert prepare("--only", "makam", make=["makam"]).exit_code
    shutil.rmtree(tmp_path / "host")
    assert prepare("--only", "makam").exit_code == 0
    assert len(written) == 3
    assert len(list((tmp_path / "data/train/makam").iterdir())) == 2


def test_a_repository_that_has_changed_its_layout_is_a_failure(prepare, tmp_path):
    commit(tmp_path / "host" / SETS["makam"].repository, {"audio/idil.wav": VOICE})
    run = prepare("--only", "makam")
    assert run.exit_code == 1
    assert "gave no train/makam/*.opus" in run.stdout
