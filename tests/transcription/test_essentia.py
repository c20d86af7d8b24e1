"""Essentia's melody ahead of our later stages."""

import importlib.util
import subprocess
import sys

import numpy as np
import pytest
from signals import sung

import jondo

needs_essentia = pytest.mark.skipif(
    importlib.util.find_spec("essentia") is None, reason="needs the essentia extra"
)


def transcribe(samples, rate=44100, **options):
    return jondo.transcribe(samples, rate, method="paper", melody="essentia", **options)


@needs_essentia
@pytest.mark.parametrize("rate", [16000, 44100, 48000])
def test_gives_the_notes_at_their_times(rate):
    result = transcribe(sung([(60, 0.8), (62, 0.8)], rate, vibrato=0.3), rate, a_cappella=True)
    assert [note.midi for note in result.notes] == [60, 62]
    assert result.onsets == pytest.approx([0.3, 1.1], abs=0.05)


@needs_essentia
def test_takes_the_pitch_limits():
    result = transcribe(sung([(83, 1)], vibrato=0.3), max_pitch=1200, a_cappella=True)
    assert [note.midi for note in result.notes] == [83]


@needs_essentia
@pytest.mark.parametrize("a_cappella", [False, True])
@pytest.mark.parametrize(
    "samples",
    [
        np.zeros(44100),
        np.full(44100, 0.2),
        np.full(10, 0.1),
        sung([(60, 0.04)], rest=0),
        np.random.default_rng(0).normal(0, 0.1, 3 * 44100),
    ],
    ids=["silence", "offset", "ten samples", "under one window", "noise"],
)
def test_what_has_no_singing_gives_no_notes(samples, a_cappella):
    assert transcribe(samples, a_cappella=a_cappella).notes == []


@needs_essentia
def test_says_nothing_on_the_terminal():
    code = (
        "import jondo, numpy as n; jondo.transcribe(n.sin(n.arange(9e3)), 8000, melody='essentia')"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert (run.stdout, run.stderr) == ("", "")


def test_without_essentia_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "essentia", None)
    with pytest.raises(jondo.JondoError, match=r"pip install .*essentia"):
        transcribe(sung([(60, 0.5)]))
