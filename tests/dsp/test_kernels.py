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

PORTABLE = """
import pickle, sys, jondo
from jondo import _core
result = jondo.transcribe(sys.argv[1], method=sys.argv[2])
sys.stdout.buffer.write(pickle.dumps((_core.kernels(), result)))
"""


@pytest.mark.parametrize("method", ["paper", "learned"])
def test_the_portable_kernels_give_the_notes_of_the_vector_ones(method, tmp_path):
    if _core.kernels() == "portable":
        pytest.skip("this processor has no AVX2, so every other test runs the portable kernels")
    song = cante(1, seconds=12)
    soundfile.write(tmp_path / "a.wav", song.samples, song.sample_rate)
    run = subprocess.run(
        [sys.executable, "-c", PORTABLE, tmp_path / "a.wav", method],
        env=os.environ | {"JONDO_KERNELS": "portable"},
        capture_output=True,
        check=True,
    )
    kernels, portable = pickle.loads(run.stdout)
    fast = jondo.transcribe(tmp_path / "a.wav", method=method)
    assert kernels == "portable"
    assert len(fast.notes) > 10
    assert [(n.onset, n.duration, n.midi) for n in portable.notes] == [
        (n.onset, n.duration, n.midi) for n in fast.notes
    ]
    np.testing.assert_allclose(portable.pitch.hz, fast.pitch.hz, rtol=1e-4)
