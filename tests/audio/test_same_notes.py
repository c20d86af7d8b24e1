"""One synthetic performance gives the same notes however it is stored."""

import numpy as np
import pytest
import soundfile
from media import encode
from scipy.signal import resample_poly

import jondo
from jondo._evaluation.paper import note_scores
from jondo._synth import cante

RATE = 48000
LOSSLESS, LOSSY = 0.95, 0.9


def rows(result):
    return np.array([(note.onset, note.duration, note.midi) for note in result.notes])


@pytest.fixture(scope="module")
def stereo():
    """Long enough that a close call between one note and two costs little."""
    return cante(2, seconds=32, sample_rate=RATE).samples


@pytest.fixture(scope="module", params=["best", "paper"])
def check(request, stereo):
    def notes(audio, rate=None):
        return rows(jondo.transcribe(audio, rate, method=request.param))

    whole = notes(stereo, RATE)

    def check(copy, least, rate=None, original=None):
        expected = whole if original is None else notes(original, RATE)
        found = notes(copy, rate)
        assert len(expected) >= 15
        assert note_scores(expected, found)["note_f"] >= least
        shifts = [min(found[:, 0] - onset, key=abs) for onset in expected[:, 0]]
        assert abs(np.median(shifts)) < 0.005

    return check


@pytest.mark.parametrize(
    ("format", "subtype", "rate", "least"),
    [
        ("WAV", "PCM_U8", RATE, LOSSY),
        *(("WAV", kind, RATE, LOSSLESS) for kind in ("PCM_16", "PCM_24", "PCM_32", "FLOAT")),
        *((kind, "PCM_24", RATE, LOSSLESS) for kind in ("WAVEX", "RF64", "AIFF", "FLAC")),
        *(("WAV", "PCM_16", rate, LOSSY) for rate in (8000, 11025)),
        *(("WAV", "PCM_16", rate, LOSSLESS) for rate in (16000, 22050, 44100, 96000, 192000)),
        ("OGG", "VORBIS", 44100, LOSSY),
        ("MP3", "MPEG_LAYER_III", 44100, LOSSY),
    ],
)
def test_formats_and_rates(tmp_path, stereo, check, format, subtype, rate, least):
    with soundfile.SoundFile(tmp_path / "a", "w", rate, 2, subtype, format=format) as file:
        # In pieces, since the Vorbis encoder takes each onto the stack, which is small on Windows.
        for piece in np.array_split(resample_poly(stereo, rate, RATE), 100):
            file.write(piece)
    check(tmp_path / "a", least)


@pytest.fixture(
    scope="module",
    params=[
        ("a.opus", "libopus", None),
        ("a.m4a", "aac", None),
        ("a.wma", "wmav2", None),
        ("a.mp4", "aac", "mpeg4"),
        ("a.webm", "libopus", "libvpx"),
    ],
    ids=lambda param: param[0],
)
def compressed(request, tmp_path_factory, stereo):
    name, codec, video = request.param
    return encode(tmp_path_factory.mktemp("media") / name, stereo, RATE, codec, video=video)


def test_compressed_sound_and_video(compressed, check):
    check(compressed, LOSSY)


@pytest.mark.parametrize(
    "gains",
    [[1, 1], [1, 0], [0, 1], [1, -1], [0, 0, 1, 0, 0, 0], [0.5, 0.5, 0.7, 0, 0.2, 0.2]],
    ids=["twice", "right silent", "left silent", "opposite", "centre of 5.1", "all of 5.1"],
)
def test_mono_in_more_channels(tmp_path, stereo, check, gains):
    mono = stereo.mean(axis=1, keepdims=True)
    soundfile.write(tmp_path / "a.wav", mono * gains, RATE, "PCM_24", format="WAVEX")
    check(tmp_path / "a.wav", LOSSLESS, original=mono)


@pytest.mark.parametrize(
    "change",
    [
        lambda x: x / 100,
        lambda x: x / 2 + 0.3,
        lambda x: x * [1, -1],
        lambda x: np.pad(x, [(0, 0), (0, 4)]),
    ],
    ids=["40 dB quieter", "DC offset", "opposite phase", "front of 5.1"],
)
def test_level_offset_and_phase(tmp_path, stereo, check, change):
    soundfile.write(tmp_path / "a.wav", change(stereo), RATE, "PCM_24")
    check(tmp_path / "a.wav", LOSSLESS)


def test_40_db_quieter_in_16_bits_of_which_it_fills_nine(tmp_path, stereo, check):
    soundfile.write(tmp_path / "a.wav", stereo / 100, RATE, "PCM_16")
    check(tmp_path / "a.wav", LOSSLESS)


def test_arrays(stereo, check):
    check((stereo.T * 32767).astype(np.int16), LOSSLESS, RATE)
    check(stereo.astype(np.float64), LOSSLESS, float(RATE))


@pytest.mark.parametrize("format", ["WAV", "FLAC", "MP3"])
def test_the_name_makes_no_difference(tmp_path, stereo, format):
    path = tmp_path / "plain"
    soundfile.write(path, stereo[3 * RATE : 6 * RATE], RATE, format=format)
    expected = jondo.transcribe(path).notes
    assert expected
    for name in ("Soleá de Cádiz, niña.WAV", "a.MP3", "a.ogg", "a.raw", "a.txt", "100%d.m4a"):
        path = path.rename(tmp_path / name)
        assert jondo.transcribe(str(path)).notes == expected
