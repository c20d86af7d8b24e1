"""A revision tells whether two results are equal."""

import json
from dataclasses import replace
from pathlib import Path

import jondo
from jondo._library.store import revision_of

STORED = Path(__file__).parent / "version-0.2.0/out/credited.json"


def test_a_revision_goes_by_the_content_and_not_by_the_release_that_saved_it(tmp_path):
    def saved_by(version):
        path = tmp_path / "a.json"
        stored = json.loads(STORED.read_text("utf-8")) | {"jondo_version": version}
        path.write_text(json.dumps(stored), "utf-8")
        return jondo.load(path)

    old, new = saved_by("0.2.0"), saved_by("9.0.0")
    assert revision_of(old) == revision_of(new)
    assert revision_of(old) != revision_of(replace(old, tuning_hz=old.tuning_hz + 1))
