import os
import subprocess
import sys

import pytest

from jondo import OutputError
from jondo._base.atomic import part_beside, replacing, sweep


@pytest.mark.parametrize(
    ("error", "raised"),
    [(OSError(28, "No space"), OutputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, error, raised):
    path = tmp_path / "a.csv"
    path.write_text("old")
    with pytest.raises(raised), replacing(path) as part:
        part.write_text("half")
        raise error
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_a_sweep_takes_old_parts_and_spares_those_in_use(tmp_path):
    ours = part_beside(tmp_path / "a.csv")
    remote, abandoned = (tmp_path / f".jondo-00000000-999999999-{c * 12}.part" for c in "ab")
    other = tmp_path / ".jondo-notes.part"
    for path in (ours, remote, abandoned, other):
        path.touch()
    for path in (abandoned, other):
        os.utime(path, (0, 0))
    sweep(tmp_path)
    assert set(tmp_path.iterdir()) == {ours, remote, other}


def test_a_sweep_takes_the_part_of_a_process_that_has_ended(tmp_path):
    ours = part_beside(tmp_path / "a.csv")
    with subprocess.Popen([sys.executable, "-c", ""]) as process:
        left = ours.with_name(ours.name.replace(f"-{os.getpid()}-", f"-{process.pid}-"))
    ours.touch()
    left.touch()
    sweep(tmp_path)
    assert list(tmp_path.iterdir()) == [ours]
