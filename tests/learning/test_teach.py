import json
import sys

import numpy as np
import pytest
from click.testing import CliRunner

pytest.importorskip("jax", reason="needs the learn extra")

import jondo
from jondo._cli import cli
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of
from jondo._learning import plain_voice
from jondo._learning.teach import _outcome
from jondo._transcription.models import find_model

STEPS = 30
pytestmark = pytest.mark.filterwarnings("ignore:.*too little to learn much")


def detached(notes):
    """A convention that the default model lacks: each note ends 0.14 s before the next."""
    return notes - [0, 0.14, 0]


def learn(*arguments):
    return CliRunner().invoke(cli, ["learn", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture(scope="module")
def folder(song, tmp_path_factory):
    folder = tmp_path_factory.mktemp("material")
    song(1, 6).save(folder / "a", notes=detached(song(1, 6).notes))
    song(2).save(folder / "b", sound=False, curve=True, notes=detached(song(2).notes))
    return folder


@pytest.fixture(scope="module")
def lesson(folder, tmp_path_factory):
    shares = []
    with pytest.warns(jondo.JondoWarning, match="60 notes in .. s are too little to learn much"):
        output = tmp_path_factory.mktemp("models") / "mine.safetensors"
        lesson = jondo.learn(folder, output, seed=3, steps=STEPS, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    return lesson


@pytest.mark.parametrize("curve_is_given", [False, True])
def test_the_convention_carries_over_to_another_song(lesson, song, curve_is_given):
    other = song(7)
    f0 = (np.arange(len(other.hz)) / 100, other.hz) if curve_is_given else None
    before, after = (
        jondo.transcribe(other.samples, plain_voice.RATE, f0=f0, model=model)
        for model in (None, lesson)
    )
    scores = [note_scores(detached(other.notes), annotation_of(r).notes) for r in (before, after)]
    assert scores[1]["note_f"] > scores[0]["note_f"] + 0.3
    assert (lesson.outcome, lesson.notes, after.model["name"]) == ("better", 60, "mine")
    assert lesson.after > lesson.before + 0.3
    assert 12 <= lesson.aside_notes <= 24


def test_the_command_reports_and_the_same_seed_gives_the_same_bytes(lesson, folder, tmp_path):
    output = tmp_path / "new/again.safetensors"
    run = learn(folder, "-o", output, "--seed", 3, "--steps", STEPS)
    assert run.exit_code == 0
    assert output.read_bytes() == lesson.path.read_bytes()
    assert f"{lesson.before:.3f} before, {lesson.after:.3f} after" in run.stdout
    assert "Warning: 60 notes" in run.stderr
    assert run.stderr.count("left") >= 5


def test_its_own_notes_teach_it_nothing_and_it_says_so(song, tmp_path):
    stem = song(4, 6).save(tmp_path / "a", notes=False)
    jondo.transcribe(f"{stem}.wav").save(f"{stem}.notes.csv")
    run = learn(tmp_path, "-o", tmp_path / "same", "--steps", 2, "--json")
    report = json.loads(run.stdout)
    assert (report["before"], report["outcome"]) == (1, "unchanged")
    assert (tmp_path / "same").read_bytes() == find_model().weights


@pytest.mark.parametrize(
    ("before", "after", "outcome"),
    [(0.5, 0.51, "better"), (0.5, 0.45, "no better"), (0.5, 0.3, "unchanged")],
)
def test_only_a_fall_that_luck_cannot_explain_is_thrown_away(before, after, outcome):
    assert _outcome(before, after, chance=0.1) == outcome


def test_stopping_leaves_the_old_model_and_nothing_else(folder, tmp_path):
    def stop(share):
        if share > 0.5:
            raise KeyboardInterrupt

    (tmp_path / "old").write_bytes(find_model().weights)
    with pytest.raises(KeyboardInterrupt):
        jondo.learn(folder / "a.wav", tmp_path / "old", steps=3, progress=stop)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [find_model().weights]


def test_a_file_that_is_no_model_is_never_replaced(folder):
    notes = (folder / "a.notes.csv").read_text()
    run = learn(folder, "-o", folder / "a.notes.csv")
    assert (run.exit_code, (folder / "a.notes.csv").read_text()) == (1, notes)
    assert "exists, and is no model" in run.stderr


def test_too_little_or_nothing_is_an_error(song, tmp_path):
    for path, words in (tmp_path, "nothing to learn from"), (tmp_path / "no", "no such file"):
        with pytest.raises(jondo.JondoError, match=words):
            jondo.learn(path, tmp_path / "model")
    song(1, 2).save(tmp_path / "a", notes=detached(song(1, 2).notes))
    with pytest.raises(jondo.JondoError, match=r"12 notes in \d s are too little"):
        jondo.learn(tmp_path, tmp_path / "model")
    assert not (tmp_path / "model").exists()


@pytest.mark.parametrize(
    "wrong", [{"seed": -1}, {"steps": 0}, {"material": 3}, {"material": []}, {"output": None}]
)
def test_a_wrong_argument_is_named(wrong, tmp_path):
    with pytest.raises(jondo.OptionError, match=next(iter(wrong))):
        jondo.learn(**{"material": tmp_path, "output": tmp_path / "model"} | wrong)


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "optax", None)
    with pytest.raises(jondo.MissingExtraError, match=r'pip install "jondo\[learn\]"'):
        jondo.learn(tmp_path, tmp_path / "model")
