import json

import pytest
from click.testing import CliRunner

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
