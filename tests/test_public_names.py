from pathlib import Path

from public_names import public_names


def test_no_released_name_has_gone():
    lists = Path(__file__).with_name("released").glob("*.txt")
    released = {name for file in lists for name in file.read_text("utf-8").splitlines()}
    assert len(released) > 200
    assert sorted(released - public_names()) == []
