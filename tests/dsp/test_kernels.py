import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
import soundfile

import jondo
from jondo import _core
from jondo._synth import cante

FORCED = """
import pickle, sys, jondo
from jondo import _core
result = jondo.transcribe(sys.argv[1], method=sys.argv[2])
sys.stdout.buffer.write(pickle.dumps((_core.kernels(), result)))
"""
FASTEST_FIRST = ["avx512", "avx2", "portable"]


@pytest.mark.parametrize("method", ["paper", "learned"])
@pytest.mark.parametrize("slower", FASTEST_FIRST[1:])
def test_slower_kernels_give_the_notes_of_the_fastest(slower, method, tmp_path):
    if FASTEST_FIRST.index(slower) <= FASTEST_FIRST.index(_core.kernels()):
        pytest.skip(f"every other test runs the {_core.kernels()} kernels")
    song = cante(1, seconds=12)
    soundfile.write(tmp_path / "a.wav", song.samples, song.sample_rate)
    run = subprocess.run(
        [sys.executable, "-c", FORCED, tmp_path / "a.wav", method],
        env=os.environ | {"JONDO_KERNELS": slower},
        capture_output=True,
        check=True,
    )
    kernels, slow = pickle.loads(run.stdout)
    fast = jondo.transcribe(tmp_path / "a.wav", method=method)
    assert kernels == slower
    assert len(fast.notes) > 10
    assert [(n.onset, n.duration, n.midi) for n in slow.notes] == [
        (n.onset, n.duration, n.midi) for n in fast.notes
    ]
    np.testing.assert_allclose(slow.pitch.hz, fast.pitch.hz, rtol=1e-4)
