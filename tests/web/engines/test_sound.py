"""What Firefox and WebKit do in their own way: decoding, rates and the microphone."""

import numpy as np
import pytest
import soundfile
from media import encode
from scipy.signal import resample_poly
from web.browsing import rows
from web.engines.steps import likeness, play, saved, wait_for_editor

import jondo
from jondo._base.units import to_hz

TUNE = [57, 60, 64]  # half a second each, over and over


@pytest.mark.parametrize(
    ("name", "codec", "options"),
    [
        ("memo.m4a", "aac", {}),
        ("tagged.mp3", "libmp3lame", {}),
        # These do not declare their encoder's delay, and the last two do not declare their length.
        ("unedited.m4a", "aac", {"use_editlist": "0"}),
        ("bare.aac", "aac", {}),
        ("old.mp3", "libmp3lame", {"write_xing": "0"}),
    ],
)
def test_a_compressed_file_is_on_time(app, song, tmp_path, name, codec, options):
    path = encode(tmp_path / name, song.samples[: 4 * 44100], 44100, codec, **options)
    app.drop(path)
    theirs = jondo.transcribe(path).pitch.hz[:380]
    wait_for_editor(app)
    ours = saved(app, tmp_path).pitch.hz[:380]
    assert (theirs > 0).sum() > 100
    # One frame's shift would move a vibrato by far more.
    assert np.isclose(ours, theirs, rtol=0.002)[theirs > 0].mean() > 0.95


def test_a_wav_above_192_khz_is_played(app, song, tmp_path):
    """Older releases of Firefox refuse a context of sound at such a rate."""
    samples = song.samples[44100 : 4 * 44100, 0]
    soundfile.write(path := tmp_path / "archive.wav", resample_poly(samples, 8, 1), 8 * 44100)
    app.drop(path)
    wait_for_editor(app)
    assert likeness(play(app, 1), samples, 44100) > 0.98


def test_a_take_after_playing_becomes_notes_and_outlasts_a_reload(app, song, tmp_path):
    soundfile.write(path := tmp_path / "before.wav", song.samples, song.sample_rate)
    app.drop(path)
    wait_for_editor(app)
    play(app, 1)
    app.click("#another")

    rate = 44100
    phase = 2 * np.pi * np.cumsum(to_hz(np.repeat(TUNE, rate // 2))) / rate
    voice = 0.2 * sum(np.sin(n * phase) / n for n in range(1, 12))
    soundfile.write(tmp_path / "voice.wav", np.tile(voice, 20), rate)
    with app.singing(tmp_path / "voice.wav"):
        app.click("#sing")
        app.wait(lambda: app.text("#recorded") >= "0:04", "four seconds of a take")
        app.click("#stop")
    wait_for_editor(app)
    ours = saved(app, tmp_path)
    # A busy machine leaves gaps in the take, which may give some more notes.
    assert {note.midi for note in ours.notes} >= set(TUNE)
    assert rows(jondo.transcribe(app.download("#save-recording", tmp_path))) == rows(ours)

    app.reload()
    app.click("#kept button")
    wait_for_editor(app)
    assert rows(saved(app, tmp_path)) == rows(ours)
