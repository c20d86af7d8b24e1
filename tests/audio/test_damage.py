"""Files that are cut, spoilt, past a limit, or not audio."""

import os
import socket

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from media import decoded, encode, found_at, rumble

import jondo
from jondo._audio import open_audio

RATE = 48000
SOUND = rumble(6, RATE)
BY_SOUNDFILE = ["wav", "rf64", "aiff", "flac", "ogg", "mp3"]
BY_FFMPEG = {
    "opus": ("libopus", {}),
    "m4a": ("aac", {"movflags": "faststart"}),
    "wma": ("wmav2", {}),
    "webm": ("libopus", {"video": "libvpx"}),
}
KINDS = [*BY_SOUNDFILE, *BY_FFMPEG]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    for kind in BY_SOUNDFILE:
        soundfile.write(folder / f"a.{kind}", SOUND, RATE)
    for kind, (codec, options) in BY_FFMPEG.items():
        encode(folder / f"a.{kind}", SOUND, RATE, codec, **options)
    return {kind: (folder / f"a.{kind}").read_bytes() for kind in KINDS}


def saved(folder, data, name="recording"):
    (folder / name).write_bytes(data)
    return folder / name


@pytest.mark.parametrize("kind", KINDS)
def test_a_truncated_file_is_read_as_far_as_it_goes_with_a_warning(tmp_path, whole, kind, capfd):
    assert decoded(saved(tmp_path, whole[kind]))[2] == []
    samples, _, [warning] = decoded(saved(tmp_path, whole[kind][: len(whole[kind]) * 6 // 10]))
    assert "recording: is truncated" in warning
    assert 2.5 < len(samples) / RATE < 3.8
    assert abs(found_at(SOUND[:RATE], samples)) < 50
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("kind", ["flac", "ogg", "opus", "m4a"])
def test_what_follows_damage_keeps_its_time(tmp_path, whole, kind, capfd):
    data, middle = bytearray(whole[kind]), len(whole[kind]) // 2
    data[middle : middle + 1500] = np.random.default_rng(0).bytes(1500)
    samples, _, [warning] = decoded(saved(tmp_path, data))
    assert "is damaged" in warning
    assert abs(found_at(SOUND[-RATE:], samples) - 5 * RATE) < 0.01 * RATE
    assert capfd.readouterr() == ("", "")


def test_an_mp3_with_a_hole_in_it_warns_and_is_quiet(tmp_path, whole, capfd):
    data, middle = bytearray(whole["mp3"]), len(whole["mp3"]) // 2
    data[middle : middle + 1500] = bytes(1500)
    samples, _, warnings = decoded(saved(tmp_path, data))
    assert len(samples) > 5.5 * RATE
    assert len(warnings) == 1
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("size", "warns"), [(0, True), (1000, True), (2**32 - 1, False)])
def test_a_wav_whose_size_was_never_filled_in_is_read_to_the_end(tmp_path, whole, size, warns):
    data = whole["wav"][:40] + size.to_bytes(4, "little") + whole["wav"][44:]
    samples, _, warnings = decoded(saved(tmp_path, data))
    assert (len(samples), bool(warnings)) == (len(SOUND), warns)


def test_tags_after_a_wav_are_not_sound(tmp_path, whole):
    data = whole["wav"] + b"id3 " + (9000).to_bytes(4, "little") + bytes(9000)
    samples, _, warnings = decoded(saved(tmp_path, data))
    assert (len(samples), warnings) == (len(SOUND), [])


def with_flac_length(data, samples):
    field = int.from_bytes(data[21:26], "big") >> 36 << 36 | samples
    return data[:21] + field.to_bytes(5, "big") + data[26:]


@pytest.mark.parametrize("claimed", [0, 1000, 2**36 - 1])
def test_a_short_flac_is_read_whatever_length_it_claims(tmp_path, whole, claimed):
    samples, _, _ = decoded(saved(tmp_path, with_flac_length(whole["flac"], claimed)))
    assert len(samples) == len(SOUND)


@pytest.fixture(scope="module")
def thirteen_hours(tmp_path_factory):
    path = tmp_path_factory.mktemp("long") / "a.flac"
    with soundfile.SoundFile(path, "w", 4000, 1, compression_level=0) as file:
        for _ in range(13 * 60):
            file.write(np.zeros(60 * 4000, np.int16))
    return path.read_bytes()


@pytest.mark.parametrize("claimed", [13 * 3600 * 4000, 40000, 0])
def test_past_12_hours_is_refused_early_whatever_the_header_says(tmp_path, thirteen_hours, claimed):
    path, read = saved(tmp_path, with_flac_length(thirteen_hours, claimed)), 0
    with pytest.raises(jondo.AudioError, match="limit of 12 hours"), open_audio(path) as audio:
        for block in audio.blocks:
            read += len(block)
    assert read < 120 * 4000


@pytest.mark.parametrize(
    ("rate", "channels", "cause"),
    [(2000, 1, "2000 Hz"), (768000, 1, "768000 Hz"), (8000, 65, "65 channels")],
)
def test_rates_and_channels_past_the_limits_are_refused(tmp_path, rate, channels, cause):
    soundfile.write(tmp_path / "a.wav", np.zeros((100, channels)), rate)
    with pytest.raises(jondo.AudioError, match=f"a.wav: .*{cause}"):
        jondo.transcribe(tmp_path / "a.wav")


@pytest.mark.parametrize("suffix", [".wav", ".mp3", ".flac", ".raw", ".m4a", ""])
@pytest.mark.parametrize(
    "data",
    [b"", b"not audio\n" * 500, np.random.default_rng(0).bytes(200_000), b"RIFF\0\0\0\0WAVE"],
    ids=["empty", "text", "random", "stub"],
)
def test_what_is_not_audio_is_one_line_with_its_name(tmp_path, data, suffix, capfd):
    path = saved(tmp_path, data, f"thing{suffix}")
    with pytest.raises(jondo.AudioError) as caught:
        jondo.transcribe(path)
    assert str(caught.value).startswith(f"{path}: ") and "\n" not in str(caught.value)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("name", "cause"), [("no.wav", "cannot be read"), (".", "is a folder")])
def test_what_is_not_a_file(tmp_path, name, cause):
    with pytest.raises(jondo.AudioError, match=cause):
        jondo.transcribe(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a.wav")
    with pytest.raises(jondo.AudioError, match="not an ordinary file"):
        jondo.transcribe(tmp_path / "a.wav")


def test_playlists_and_addresses_lead_nowhere(tmp_path, whole):
    saved(tmp_path, whole["mp3"], "other.mp3")
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/other.mp3"
        playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:6\n#EXTINF:6,\n{}\n#EXT-X-ENDLIST\n"
        for audio in (
            url,
            f"concat:{tmp_path / 'other.mp3'}",
            saved(tmp_path, playlist.format(url).encode(), "remote.m3u8"),
            saved(tmp_path, playlist.format("other.mp3").encode(), "local.m3u8"),
            saved(tmp_path, b"ffconcat version 1.0\nfile other.mp3\n", "script.mp3"),
        ):
            with pytest.raises(jondo.AudioError):
                jondo.transcribe(audio)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_with_bytes_changed_gives_samples_or_an_audio_error(tmp_path, whole, kind, capfd):
    original = whole[kind][:20_000]
    places = st.integers(0, 120) | st.integers(0, len(original) - 1)

    @given(st.dictionaries(places, st.integers(0, 255), max_size=8), st.none() | places)
    def check(changes, end):
        data = bytearray(original)
        for place, byte in changes.items():
            data[place] = byte
        try:
            samples, _, _ = decoded(saved(tmp_path, data[:end]))
        except jondo.AudioError as error:
            assert "\n" not in str(error)
        else:
            assert samples.dtype == np.float32 and samples.shape[1] in (1, 2)

    check()
    assert capfd.readouterr() == ("", "")


def test_a_tag_that_is_not_utf_8_does_no_harm(tmp_path, whole):
    tag = b"ID3\4\0\0\0\0\0\x10" + b"TIT2\0\0\0\6\0\0" + b"\3sole\xe1"
    samples, _, warnings = decoded(saved(tmp_path, tag + whole["mp3"]))
    assert (len(samples), warnings) == (len(SOUND), [])


@pytest.mark.parametrize("name", ["a.mp3", "a.m4a", "a.flac", "a.wav", "a"])
def test_an_mp3_with_a_large_cover_is_read_under_any_name(tmp_path, whole, name):
    tag = b"ID3\3\0\0\1\0\0\0" + bytes(1 << 21)
    samples, _, warnings = decoded(saved(tmp_path, tag + whole["mp3"], name))
    assert (len(samples), warnings) == (len(SOUND), [])
