"""A sample is read at the time at which it went into the encoder."""

import numpy as np
import pytest
import soundfile
from media import decoded, encode, found_at, rumble


@pytest.mark.parametrize(
    ("name", "codec", "rate", "options"),
    [
        ("a.mp3", "libmp3lame", 44100, {}),
        ("a.mp3", "libmp3lame", 8000, {}),
        ("no header.mp3", "libmp3lame", 44100, {"write_xing": "0"}),
        ("no header.mp3", "libmp3lame", 11025, {"write_xing": "0"}),
        ("mp3 inside.wav", "libmp3lame", 22050, {}),
        ("a.mp2", "mp2", 48000, {}),
        ("a.m4a", "aac", 44100, {}),
        ("a.m4a", "alac", 44100, {}),
        ("no edit list.m4a", "aac", 44100, {"use_editlist": "0"}),
        ("fragments.m4a", "aac", 48000, {"movflags": "frag_keyframe+empty_moov"}),
        ("a.aac", "aac", 16000, {}),
        ("a.ac3", "ac3", 48000, {}),
        ("a.opus", "libopus", 48000, {}),
        ("a.webm", "libopus", 48000, {}),
        ("a.mka", "aac", 48000, {}),
        ("a.wma", "wmav2", 44100, {}),
        ("a.wma", "wmav2", 16000, {}),
        ("a.wma", "wmav1", 22050, {}),
        ("a.mp4", "aac", 48000, {"video": "mpeg4"}),
        ("a.webm", "libopus", 48000, {"video": "libvpx"}),
        ("a.wmv", "wmav2", 48000, {"video": "wmv2"}),
        ("a.avi", "libmp3lame", 48000, {"video": "mpeg4"}),
        ("a.ts", "aac", 48000, {"video": "mpeg2video"}),
    ],
)
def test_encoder_delay_is_removed(tmp_path, name, codec, rate, options):
    sound = rumble(2, rate)
    samples, found_rate, warnings = decoded(encode(tmp_path / name, sound, rate, codec, **options))
    assert (found_rate, warnings) == (rate, [])
    assert abs(found_at(sound, samples)) <= rate / 1000  # Some containers count in milliseconds.
    assert len(samples) / rate == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("name", ["a.mp3", "a.ogg", "a.flac"])
def test_files_from_another_encoder_keep_their_time_and_length(tmp_path, name):
    sound = rumble(3, 44100, 2)
    sound[30000:60000] /= 1000  # makes Vorbis change its block size
    soundfile.write(tmp_path / name, sound, 44100)
    samples, _, warnings = decoded(tmp_path / name)
    assert (found_at(sound[90000:], samples), len(samples), warnings) == (90000, len(sound), [])


@pytest.mark.parametrize(
    ("name", "codec", "video"),
    [("a.mp4", "aac", "mpeg4"), ("a.webm", "libopus", "libvpx"), ("a.mkv", "flac", "mpeg4")],
)
def test_sound_that_starts_after_the_picture_is_on_the_clock_of_the_video(
    tmp_path, name, codec, video
):
    sound = rumble(2, 48000)
    samples, _, warnings = decoded(
        encode(tmp_path / name, sound, 48000, codec, video=video, start=0.7)
    )
    assert found_at(sound, samples) / 48000 == pytest.approx(0.7, abs=0.002)
    assert not warnings


@pytest.mark.parametrize("frames", [0, 20, 150, 2000, 2**31 - 1])
def test_an_mp3_whose_header_miscounts_is_read_whole_and_in_time(tmp_path, frames):
    sound = rumble(6, 44100)
    path = encode(tmp_path / "a.mp3", sound, 44100, "libmp3lame")
    data = bytearray(path.read_bytes())
    count = data.index(b"Info") + 8
    data[count : count + 4] = frames.to_bytes(4, "big")
    path.write_bytes(data)
    samples, _, _ = decoded(path)
    assert found_at(sound[:20000], samples) == 0
    assert found_at(sound[-20000:], samples) == len(sound) - 20000


@pytest.mark.parametrize(
    ("name", "codec", "first", "second"),
    [
        ("a.mp3", "libmp3lame", (44100, 2), (44100, 2)),
        ("a.mp3", "libmp3lame", (44100, 2), (22050, 1)),
        ("a.opus", "libopus", (48000, 2), (48000, 2)),
    ],
)
def test_files_joined_end_to_end_are_read_to_the_end(tmp_path, name, codec, first, second):
    path = tmp_path / name
    parts = [encode(path, rumble(3, *it), it[0], codec).read_bytes() for it in (first, second)]
    path.write_bytes(b"".join(parts))
    samples, rate, _ = decoded(path)
    assert len(samples) / rate == pytest.approx(6, abs=0.2)
    assert np.std(samples[-rate:]) > 0.03
