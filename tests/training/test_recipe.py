"""Nothing stale is reused, and worse weights replace nothing."""

import shutil
from dataclasses import replace

import click
import pytest

from jondo._learning.network import Network
from training.__main__ import MODELS, accept
from training.cache import Cache
from training.validation import Files


def test_a_step_is_made_again_when_its_data_or_its_settings_change(tmp_path):
    recording = tmp_path / "data" / "a.wav"
    recording.parent.mkdir()

    def step(steps):
        cache = Cache(tmp_path / "work").after(recording.parent, steps)
        return cache.get("step", lambda: made.append(steps) or recording.read_text())

    made = []
    recording.write_text("one")
    assert [step(10), step(10), step(20)] == ["one"] * 3
    recording.write_text("two")
    assert step(10) == "two"
    assert made == [10, 20, 10]


def test_weights_that_merge_melismas_do_not_replace_the_built_in_ones(tmp_path):
    """With no recordings at hand, the synthetic melismas alone decide."""
    models = shutil.copytree(MODELS, tmp_path / "models")
    files = Files.read(models)
    network = Network.from_bytes(files.cante)
    merging = replace(network, settings=network.settings | {"note_cost": [8.0]})
    worse = replace(files, cante=merging.to_bytes())
    with pytest.raises(click.ClickException, match="worse at melismas"):
        accept(worse, tmp_path / "no data", tmp_path / "work", models)
    assert Files.read(models) == files
    assert Files.read(tmp_path / "work") == worse
