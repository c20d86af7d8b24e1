import threading
from pathlib import Path

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from signals import RATE, hz_of, sung

import jondo

TUNE = [(57, 0.5), (60, 0.5), (64, 0.5), (62, 0.5)]
VOICE = sung(TUNE, vibrato=0.2)
TIMES = np.arange(0, 2.6, 0.0029)
CURVE = np.where((TIMES > 0.3) & (TIMES < 2.3), hz_of(np.where(TIMES < 1.3, 65, 67)), 0)
methods = pytest.mark.parametrize("method", ["best", "paper"])


def labels(result):
    return [note.midi for note in result.notes]


@methods
def test_one_second_of_singing_gives_its_notes(method):
    voice = sung(TUNE[:2], vibrato=0.2, rest=0)
    assert labels(jondo.transcribe(voice, RATE, method=method)) == [57, 60]


@methods
@pytest.mark.parametrize(
    "samples",
    [np.zeros(0), np.zeros((0, 2)), np.ones(1), VOICE[20000:20200], np.zeros((RATE, 2))],
    ids=["empty", "empty stereo", "one sample", "under a window", "silence"],
)
def test_next_to_nothing_gives_no_notes_and_no_error(tmp_path, samples, method):
    soundfile.write(tmp_path / "a.wav", samples, RATE)
    assert jondo.transcribe(samples, RATE, method=method).notes == []
    assert jondo.transcribe(tmp_path / "a.wav", method=method).notes == []


@methods
def test_a_phrase_an_hour_in_is_found_at_its_time(tmp_path, method):
    rate = 11025  # a frame is not a whole number of samples
    voice = sung(TUNE, rate, vibrato=0.2)
    soundfile.write(tmp_path / "early.wav", voice, rate)
    with soundfile.SoundFile(tmp_path / "late.wav", "w", rate, 1) as file:
        for _ in range(60):
            file.write(np.zeros(60 * rate, np.int16))
        file.write(voice)
    early, late = (
        jondo.transcribe(tmp_path / f"{n}.wav", method=method) for n in ("early", "late")
    )
    assert labels(late) == labels(early) == [57, 60, 64, 62]
    np.testing.assert_allclose(late.onsets - 3600, early.onsets, atol=0.0101)


def test_a_truncated_file_warns_at_the_callers_line(tmp_path):
    path = tmp_path / "a.wav"
    soundfile.write(path, VOICE, RATE)
    path.write_bytes(path.read_bytes()[: round(1.3 * RATE) * 2])
    with pytest.warns(jondo.JondoWarning, match="a.wav: is truncated") as caught:
        assert labels(jondo.transcribe(path)) == [57, 60]
    assert [warning.filename for warning in caught] == [__file__]


@methods
def test_a_given_curve_decides_the_notes_in_each_of_its_forms(tmp_path, method):
    np.savetxt(tmp_path / "f0.csv", np.column_stack([TIMES, CURVE]), delimiter=",")
    with_nan = np.where(CURVE > 0, CURVE, np.nan).tolist()
    for f0 in (tmp_path / "f0.csv", jondo.Pitch(TIMES, CURVE), (TIMES, with_nan)):
        assert labels(jondo.transcribe(VOICE, RATE, f0=f0, method=method)) == [65, 67]


@pytest.mark.parametrize(("gains", "channel"), [([0, 1], "auto"), ([1, -1], "mix")])
def test_essentia_gets_the_channel_with_the_voice(gains, channel):
    pytest.importorskip("essentia", reason="needs the essentia extra")
    stereo = VOICE[:, None] * gains
    options = {"method": "paper", "voicing_tolerance": 1.4, "channel": channel}
    result = jondo.transcribe(stereo, RATE, melody="essentia", **options)
    assert labels(result) == [57, 60, 64, 62]
    assert result.options["melody"] == "essentia"


@pytest.mark.parametrize(
    "arguments",
    [
        *({"threads": count} for count in (0, -1, 1.5, "2", True)),
        *({"f0": f0} for f0 in (3, CURVE, (TIMES, CURVE[1:]), (TIMES[::-1], CURVE), ("a", "b"))),
        *({"f0": ([0, end], [220, 220])} for end in (np.nan, 1e12)),
        {"f0": "no such file.csv"},
        {"f0": (TIMES, CURVE), "melody": "essentia"},
        *({"melody": melody} for melody in ("crepe", CURVE)),
        {"progress": True},
        {"min_pitch": 900, "max_pitch": 100},
        {"metod": "paper"},
    ],
    ids=lambda arguments: ",".join(arguments),
)
def test_a_wrong_argument_is_a_jondo_error_of_one_line(arguments):
    with pytest.raises(jondo.JondoError) as caught:
        jondo.transcribe(VOICE, RATE, **arguments)
    assert "\n" not in str(caught.value)


@pytest.fixture(scope="module")
def minute(tmp_path_factory):
    path = tmp_path_factory.mktemp("minute") / "a.flac"
    soundfile.write(path, np.tile(sung(TUNE, 16000, vibrato=0.2), 23), 16000)
    return path


def test_a_rate_that_is_not_the_files_is_refused(minute):
    with pytest.raises(jondo.OptionError, match="is at 16000 Hz"):
        jondo.transcribe(minute, 44100)


def test_threads_change_nothing_and_progress_rises_to_one(minute):
    shares = []
    many = jondo.transcribe(minute, threads=3, progress=shares.append)
    one = jondo.transcribe(minute, threads=1)
    assert many.notes == one.notes and len(one.notes) > 80
    np.testing.assert_array_equal(many.pitch.hz, one.pitch.hz)
    assert len(shares) > 10 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.skipif(not Path("/proc/self/task").is_dir(), reason="counts threads in /proc")
def test_one_thread_is_one_thread(minute):
    def tasks():
        return set(Path("/proc/self/task").iterdir())

    before, during = tasks(), set()
    jondo.transcribe(minute, threads=1, progress=lambda _: during.update(tasks()))
    assert during <= before


def test_an_error_in_the_callers_function_comes_through_and_ends_the_reader(minute):
    def stop(share):
        raise ValueError("the caller's own")

    with pytest.raises(ValueError, match="the caller's own") as caught:
        jondo.transcribe(minute, threads=2, progress=stop)
    assert not isinstance(caught.value, jondo.JondoError)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("jondo")]


@st.composite
def recordings(draw):
    rate = draw(st.sampled_from([4000, 8000, 11025, 44100, 47999]))
    rng = np.random.default_rng(draw(st.integers(0, 2**16)))
    tune = st.lists(st.tuples(st.floats(40, 84), st.floats(0.04, 0.6)), min_size=1, max_size=5)
    pieces = st.one_of(
        st.builds(lambda notes, v: sung(notes, rate, v, rest=0), tune, st.floats(0, 2)),
        st.integers(0, rate).map(lambda length: rng.normal(size=length) / 10),
        st.builds(np.full, st.integers(1, rate // 2), st.floats(width=32)),
    )
    mono = np.concatenate(draw(st.lists(pieces, min_size=1, max_size=4)))
    gains = draw(st.lists(st.sampled_from([1, -1, 1e-6, 1e20]), min_size=1, max_size=3))
    return mono[:, None] * gains, rate


@methods
@given(recordings(), st.booleans(), st.sampled_from([0.01, 0.05]))
def test_notes_are_ordered_apart_and_inside_the_audio(method, recording, a_cappella, shortest):
    result = jondo.transcribe(
        *recording, method=method, a_cappella=a_cappella, min_duration=shortest, threads=1
    )
    end = 0
    for note in result.notes:
        assert note.onset >= end - 1e-9 and note.duration > 0
        assert np.isfinite([note.hz, note.cents, note.loudness_db, note.confidence]).all()
        end = note.onset + note.duration
    assert end <= result.duration + 1e-9
    for curve in (result.pitch.hz, *result.curves.values()):
        assert np.isfinite(curve).all() and len(curve) == len(result.pitch.times)
