import tracemalloc

import numpy as np
import pytest
import soundfile
from media import decoded, encode, rumble

import jondo
from jondo._audio import open_audio

RATE = 16000
SOUND = rumble(5, RATE, 2)


@pytest.mark.parametrize(
    ("dtype", "scale", "zero"),
    [
        *((kind, 1, 0) for kind in ("float16", "float32", "float64", ">f4")),
        *(("int8", 2**7, 0), ("int16", 2**15, 0), (">i2", 2**15, 0), ("int32", 2**31, 0)),
        *(("int64", 2**15, 0), ("int64", 2**63, 0), ("uint8", 2**7, 2**7)),
        ("uint16", 2**15, 2**15),
    ],
)
def test_every_type_and_layout_is_read_at_the_same_level(dtype, scale, zero):
    array = (SOUND.astype(float) * scale + zero).astype(dtype)
    for laid_out in (array, array.T, np.ascontiguousarray(array.T)):
        np.testing.assert_allclose(decoded(laid_out, RATE)[0], SOUND, atol=1 / 128)
    np.testing.assert_allclose(decoded(array[:, 1], RATE)[0], SOUND[:, 1:], atol=1 / 128)


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_a_wav_has_the_samples_that_soundfile_gives(tmp_path, subtype):
    soundfile.write(tmp_path / "a.wav", SOUND, RATE, subtype)
    expected, _ = soundfile.read(tmp_path / "a.wav", dtype="float32")
    np.testing.assert_array_equal(decoded(tmp_path / "a.wav")[0], expected)


def test_an_array_is_neither_copied_whole_nor_changed():
    array = np.ones((2, 2_000_000))
    array.flags.writeable = False
    tracemalloc.start()
    with open_audio(array, RATE) as audio:
        assert sum(len(block) for block in audio.blocks) == 2_000_000
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < array.nbytes / 10


def likeness(samples, voice):
    return max(abs(np.corrcoef(side, voice)[0, 1]) for side in samples.T if side.any())


@pytest.mark.parametrize("channels", [3, 4, 6, 8, 64])
def test_a_voice_in_any_one_channel_survives(channels):
    voice = SOUND[:2000, 0]
    for channel in range(channels):
        array = np.zeros((len(voice), channels), np.float32)
        array[:, channel] = voice
        array[:, channel - 2] = np.nan
        assert likeness(decoded(array, RATE)[0], voice) > 0.999


def test_channels_in_opposite_phase_do_not_cancel_in_the_fold():
    samples, _, _ = decoded(SOUND[:, :1] * [1, 1, -1, -1], RATE)
    np.testing.assert_allclose(samples, SOUND[:, [0, 0]], atol=1e-6)


@pytest.mark.parametrize(
    ("name", "codec", "channels"), [("a.m4a", "aac", 8), ("a.opus", "libopus", 6)]
)
def test_the_centre_of_compressed_surround_survives(tmp_path, name, codec, channels):
    voice = rumble(1, 48000)
    path = encode(tmp_path / name, voice * (np.arange(channels) == 2), 48000, codec)
    assert likeness(decoded(path)[0][:48000], voice[:, 0]) > 0.9


@pytest.mark.parametrize(
    ("audio", "rate", "cause"),
    [
        (SOUND, None, "needs its sample_rate"),
        *((SOUND, rate, "whole number") for rate in (44100.5, "44100", np.nan, np.inf, 10**400)),
        *((SOUND, rate, "outside the limits") for rate in (0, -44100, 100, 2**40)),
        (SOUND[None], RATE, "one or two dimensions"),
        (np.zeros((100, 1000)), RATE, "100 channels"),
        (SOUND.astype(complex), RATE, "real numbers"),
        (np.array(["a", "b"]), RATE, "real numbers"),
        (np.broadcast_to(np.float32(0), 13 * 3600 * RATE), RATE, "12 hours"),
        *((thing, RATE, "a path or an array") for thing in (None, 3, b"a.wav", (SOUND, RATE))),
        ("a\0.wav", None, "not a name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_array_or_rate_is_explained(audio, rate, cause):
    with pytest.raises(jondo.JondoError, match=cause):
        jondo.transcribe(audio, rate)
