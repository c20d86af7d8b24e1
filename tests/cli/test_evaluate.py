import json

import pytest
import soundfile
from click.testing import CliRunner
from formats.examples import make_result, midi_file, midi_track
from signals import RATE, sung

from jondo._cli import cli


@pytest.fixture
def evaluate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, second in (("ref/a", 62), ("ref/b", 62), ("est/a", 70)):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.notes.csv").write_text(f"0.5,0.3,60\n1,0.4,{second}\n")
    return lambda *arguments: CliRunner().invoke(cli, ["evaluate", *arguments])


def test_two_files_as_json(evaluate):
    report = json.loads(evaluate("ref/a.notes.csv", "est/a.notes.csv", "--json").stdout)
    assert (report["version"], report["onset_f"], report["note_f"]) == (1, 1, 0.5)


def test_two_folders_as_a_table(evaluate):
    run = evaluate("ref", "est")
    rows = [line.split() for line in run.stdout.splitlines()]
    assert ["a", "1.000", "1.000", "0.500", "0.500"] in rows
    assert ["b", "(missing)", "0.000", "0.000", "0.000", "0.000"] in rows
    assert ["Notes", "0.250", "0.250", "0.250"] in rows
    assert (run.exit_code, run.stderr) == (0, "Warning: no estimate, so scored as 0: b\n")


@pytest.mark.parametrize(("reference", "status"), [("none.csv", 1), ("ref", 2)])
def test_failures_take_one_line(evaluate, reference, status):
    run = evaluate(reference, "est/a.notes.csv")
    assert (run.exit_code, run.stdout, run.stderr.count("\n")) == (status, "", 1)
    assert reference in run.stderr


def test_an_archives_output_is_scored_as_it_lies(evaluate, tmp_path):
    (tmp_path / "set" / "toná").mkdir(parents=True)
    soundfile.write(tmp_path / "set/toná/01.wav", sung([(57, 0.5), (60, 0.5)]), RATE)
    (tmp_path / "set/toná/01.notes.Corrected").write_text("0.0\n0.3, 0.5, 57, 1\n0.8, 0.5, 60, 1\n")
    CliRunner().invoke(cli, ["transcribe", "set", "-o", "out", "--a-cappella"])
    run = evaluate("set", "out", "--json")
    assert (json.loads(run.stdout)["note_f"], run.stderr) == (1, "")


def test_as_sung_is_suggested_where_it_would_matter(evaluate, tmp_path):
    result = make_result([(0.5, 0.3, 60, 40.0, -12.0), (1, 0.4, 62, 40.0, -12.0)])
    result.save(tmp_path / "sung/a.json")
    (tmp_path / "fine").mkdir()
    (tmp_path / "fine/a.notes.csv").write_text("0.5,0.3,60.63\n1,0.4,62.63\n")
    for sides in (("fine/a.notes.csv", "sung/a.json"), ("fine", "sung")):
        run = evaluate(*sides, "--json")
        assert "With --as-sung, COnP is 1.000, not 0.000." in run.stderr
        assert json.loads(run.stdout)["conp_f"] == 0
        assert not evaluate(*sides, "--as-sung").stderr
    assert not evaluate("ref/a.notes.csv", "sung/a.json").stderr
    assert not evaluate("fine/a.notes.csv", "est/a.notes.csv").stderr


def test_track_applies_to_the_side_that_has_several(evaluate, tmp_path):
    tracks = (midi_track(name, [(0.5, 0.3, 60), (1, 0.4, m)]) for name, m in [("a", 70), ("b", 62)])
    (tmp_path / "two.mid").write_bytes(midi_file(*tracks))
    assert "--track" in evaluate("two.mid", "ref/a.notes.csv").stderr
    run = evaluate("two.mid", "ref/a.notes.csv", "--track", "b", "--json")
    assert (json.loads(run.stdout)["note_f"], run.stderr) == (1, "")
