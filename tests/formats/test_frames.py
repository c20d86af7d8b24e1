import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jondo._formats.frames import to_frames

HOPS = [64 / 44100, 128 / 44100, 256 / 44100, 0.01, 512 / 44100, 0.016, 0.02, 2048 / 44100, 0.2]


def glide(times):
    return 200 * 2 ** (times / 8)


@pytest.mark.parametrize("hop", HOPS)
@pytest.mark.parametrize("left_out", [False, True])
def test_any_hop_keeps_its_rests_and_its_time(hop, left_out):
    times = np.arange(0, 6, hop)
    sung = (times % 3 >= 1) & (times % 3 < 2.5)
    kept = sung if left_out else slice(None)
    frames = to_frames(times[kept], (glide(times) * sung)[kept])

    edges = np.flatnonzero(np.diff(frames > 0, append=False)) + 1
    assert edges / 100 == pytest.approx([1, 2.5, 4, 5.5], abs=hop / 2 + 0.0101)
    # A shift of 1 ms would be an error of 9e-5.
    assert frames[130:220] == pytest.approx(glide(np.arange(130, 220) / 100), rel=2e-5)


@pytest.mark.parametrize(("hop", "decimals"), [(64 / 44100, 3), (512 / 44100, 2), (0.016, 2)])
def test_rounded_times_open_no_holes(hop, decimals):
    times = np.arange(0, 3, hop).round(decimals)
    assert (to_frames(times, np.full(len(times), 220))[:295] == 220).all()


@given(st.lists(st.just(0) | st.floats(65, 1100, width=32)), st.integers(0, 360_000))
def test_our_own_frames_come_back_unchanged(hz, start):
    frames = to_frames((start + np.arange(len(hz))) / 100, hz)
    assert frames[start:].tolist() == hz
    assert not frames[:start].any()


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100])
def test_one_frame_left_out_is_a_rest_also_on_whole_samples(rate):
    hz = glide(np.arange(50.0) / 10).astype(np.float32)
    hz[[0, 10, 30, 32]] = 0
    times = np.rint(np.flatnonzero(hz) / 100 * rate) / rate
    assert to_frames(times, hz[hz > 0]).tolist() == hz.tolist()


def test_a_leap_invents_no_pitch_between():
    assert set(to_frames([0, 0.02, 0.04, 0.06], [220, 220, 440, 440])) == {220, 440}
