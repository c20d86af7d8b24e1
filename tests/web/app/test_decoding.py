"""The samples that the page gets from a file, against those that Python reads."""

import re

import numpy as np
import pytest
import soundfile
from media import decoded, encode, found_at, rumble
from playwright.sync_api import expect
from web.app.driving import drop, transcribe, wait_for_editor
from web.app.sound_files import (
    COMPRESSED,
    HEARD,
    OVERHEAR,
    PLAIN,
    TO_DAMAGE,
    WHOLE,
    cut,
    holed,
    made,
    samples_in,
)
from web.browsing import LISTEN, PAGE_RATE, played, saved

from jondo._synth import cante

# As in Safari before 26 and Firefox before 130.
NO_WEBCODECS = "delete window.AudioDecoder;"
NO_DECODING = """
BaseAudioContext.prototype.decodeAudioData = AudioDecoder.prototype.decode = () => alert("decoded");
"""
# A browser whose Web Audio takes an encoder's usual delay off unasked, and pads the end.
TRIMS = """
const { decodeAudioData } = BaseAudioContext.prototype;
BaseAudioContext.prototype.decodeAudioData = async function (bytes) {
  const whole = await decodeAudioData.call(this, bytes);
  const { numberOfChannels, length, sampleRate } = whole;
  const trimmed = this.createBuffer(numberOfChannels, length - 2112 + 529, sampleRate);
  for (let n = 0; n < numberOfChannels; n++)
    trimmed.copyToChannel(whole.getChannelData(n).subarray(2112), n);
  return trimmed;
};
"""
WINDOWS = """
const send = Worker.prototype.postMessage;
window.tiles = [];
Worker.prototype.postMessage = function (message, ...rest) {
  const [windows, grid] = message.given;
  if (message.name === "ridges") tiles.push([windows.slice(), grid.windowSize]);
  send.call(this, message, ...rest);
};
"""
LOUDEST_WINDOW = """(tile) => {
  const [windows, size] = tiles[tile];
  const column = Math.floor(windows.indexOf(windows.reduce((a, b) => Math.max(a, b))) / size);
  return [column, [...windows.subarray(column * size, (column + 1) * size)]];
}"""


def heard(page, path):
    page.set_input_files("input[type=file]", path)
    expect(page.locator(".editor h1")).to_have_text(path.stem)
    return samples_in(page.evaluate(HEARD))


def transcribe_long(page, path):
    page.set_input_files("input[type=file]", path)
    page.wait_for_selector("#summary, [role=alert]", timeout=180_000)
    return wait_for_editor(page)


def warnings_of(page, path):
    return re.findall(rf"{re.escape(path.name)}: (.*)", page.inner_text("body"))


def assert_as_in_python(page, path, first=0):
    ours, rate = heard(page, path)
    theirs, their_rate, _ = decoded(path)
    assert rate == their_rate, path.name
    # Only the encoder's padding may differ.
    assert abs(len(ours) - len(theirs)) < 0.005 * rate, path.name
    length = min(len(ours), len(theirs))
    errors = ours[first:length] - theirs[first:length]
    # An AAC decoder makes up some noise at random. One sample's shift would give 0.04.
    is_aac = path.suffix in (".aac", ".m4a", ".mp4", ".mkv")
    assert (errors.std() < 0.01) if is_aac else (abs(errors).max() < 0.001), path.name
    assert not warnings_of(page, path)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Each has a stem of its own, by which a test knows that it has opened."""
    folder, kinds = tmp_path_factory.mktemp("kinds"), PLAIN | COMPRESSED | WHOLE
    return {
        name: made(folder, name, kinds).rename(folder / f"{index}-{name}")
        for index, name in enumerate(kinds)
    }


def test_each_kind_of_file_gives_pythons_samples(visit, files):
    page = visit(OVERHEAR)
    for path in files.values():
        assert_as_in_python(page, path)


def test_so_does_each_codec_without_webcodecs(visit, files):
    page = visit(OVERHEAR + NO_WEBCODECS)
    for name in ("lossless.flac", "vorbis.ogg", "old.mp3", "video.mp4", "no-length.webm"):
        assert_as_in_python(page, files[name])


def test_a_browser_that_trims_the_priming_itself_keeps_the_time(visit, files):
    page = visit(OVERHEAR + NO_WEBCODECS + TRIMS)
    for name in ("memo.m4a", "unedited.m4a", "tagged.mp3"):
        assert_as_in_python(page, files[name], first=2112)


@pytest.mark.parametrize("name", TO_DAMAGE)
def test_a_damaged_file_opens_with_a_warning_and_keeps_its_time(visit, tmp_path, name):
    page = visit(OVERHEAR)
    path = cut(made(tmp_path, name, TO_DAMAGE)).rename(tmp_path / f"cut-{name}")
    ours, rate = heard(page, path)
    assert len(ours) == pytest.approx(len(decoded(path)[0]), abs=0.1 * rate)
    end = f"0:{len(ours) / rate:04.1f}"
    assert warnings_of(page, path) == [f"it is truncated. The sound ends early, at {end}."]

    whole = decoded(made(tmp_path, name, TO_DAMAGE))[0]
    path = holed(tmp_path / name)
    ours, theirs = heard(page, path)[0], decoded(path)[0]
    said = re.match(r"it is damaged, first at 0:(.*)\. Some", warnings_of(page, path)[0])
    assert float(said[1]) == pytest.approx(len(whole) / rate / 2, abs=0.3)
    ending = whole[-rate // 2 :]
    assert found_at(ending, ours) == pytest.approx(found_at(ending, theirs), abs=0.001 * rate)


def test_an_mp3_goes_on_after_a_long_hole(visit, tmp_path):
    path = encode(tmp_path / "a.mp3", rumble(20, 44100), 44100, "libmp3lame", bit_rate=320_000)
    ending = decoded(path)[0][-44100:-22050]
    page = visit(OVERHEAR)
    ours, rate = heard(page, holed(path, 0.25))
    assert found_at(ending, ours) / rate == pytest.approx(14, abs=0.1)
    assert warnings_of(page, path)[0].startswith("it is damaged, first at 0:10.0")


def test_tags_are_not_damage(visit, files, tmp_path):
    page = visit(OVERHEAR)
    cover = b"APETAGEX" + np.random.default_rng(0).bytes(200_000)
    for name, tag in [("lossless.flac", b"TAG" + bytes(125)), ("tagged.mp3", cover)]:
        (path := tmp_path / name).write_bytes(files[name].read_bytes() + tag)
        assert len(heard(page, path)[0]) == 300_000
        assert not warnings_of(page, path)


def test_joined_mp3s_are_read_once_across_a_large_tag(visit, files, tmp_path):
    mp3 = files["old.mp3"].read_bytes()
    tag = b"ID3\3\0\0" + bytes([0, 64, 0, 0]) + bytes(64 << 14)
    (path := tmp_path / "joined.mp3").write_bytes(tag + mp3 + tag + mp3)
    page = visit(OVERHEAR)
    assert len(heard(page, path)[0]) == 2 * len(decoded(files["old.mp3"])[0]) + 1105
    assert not warnings_of(page, path)


def test_a_join_to_another_rate_ends_the_sound_with_a_warning(visit, files, tmp_path):
    parts = (files[name].read_bytes() for name in ("tagged.mp3", "low.mp3"))
    (path := tmp_path / "joined.mp3").write_bytes(b"".join(parts))
    page = visit(OVERHEAR)
    assert len(heard(page, path)[0]) == 300_000
    assert warnings_of(page, path) == ["it is truncated. The sound ends early, at 0:06.8."]


def test_a_file_that_is_moved_while_it_is_open_says_so(visit, tmp_path):
    soundfile.write(path := tmp_path / "a.wav", np.zeros((40 * 384000, 2), np.int16), 384000)
    page = transcribe_long(visit(), path)
    path.unlink()
    page.keyboard.press("Space")
    expect(page.get_by_text("cannot play")).to_be_visible()


def test_a_wav_with_a_wrong_size_is_warned_of_in_both_languages(visit, solea, song, tmp_path):
    wav, second = solea.read_bytes(), 4 * 44100
    solea.write_bytes(wav[: 44 + 5 * second])
    page = transcribe(visit(OVERHEAR), solea)
    assert warnings_of(page, solea) == ["it is truncated. The sound ends early, at 0:05.0."]
    page.get_by_role("button", name="Español").click()
    expect(
        page.get_by_text("está cortado. El sonido acaba antes de tiempo, en 0:05,0")
    ).to_be_visible()

    (path := tmp_path / "more.wav").write_bytes(wav[:40] + second.to_bytes(4, "little") + wav[44:])
    assert len(heard(page, path)[0]) == len(song.samples)
    assert warnings_of(page, path)[0].startswith("contiene más de lo que dice su cabecera")


def test_an_mp3_with_no_length_is_measured_by_its_packets(visit, tmp_path):
    """At the bit rate of its opening, it would last over two hours."""
    parts = [(np.zeros(8 * 16000), 8000), (rumble(10, 16000), 160_000)]
    quiet, loud = (
        encode(
            tmp_path / "part.mp3",
            part,
            16000,
            "libmp3lame",
            bit_rate=bit_rate,
            write_xing="0",
            id3v2_version="0",
        ).read_bytes()
        for part, bit_rate in parts
    )
    (path := tmp_path / "vbr.mp3").write_bytes(quiet + 40 * loud)
    assert 8 * path.stat().st_size / 8000 > 7200
    page = transcribe_long(visit(), path)
    assert saved(page, tmp_path).duration == len(decoded(path)[0]) / 16000
    assert not warnings_of(page, path)


def silence(path, minutes, rate, channels=1, **format):
    with soundfile.SoundFile(path, "w", rate, channels, **format) as file:
        for _ in range(minutes):
            file.write(np.zeros((60 * rate, channels), np.int16))
    return path


def test_a_long_recording_is_refused_before_it_is_decoded(visit, tmp_path):
    minute = encode(
        tmp_path / "long.mp3",
        np.zeros(60 * 8000),
        8000,
        "libmp3lame",
        bit_rate=8000,
        write_xing="0",
        id3v2_version="0",
    )
    minute.write_bytes(121 * minute.read_bytes())
    page = visit(NO_DECODING)
    for path in (
        minute,
        silence(tmp_path / "long.wav", 121, 4000, subtype="PCM_U8"),
        silence(tmp_path / "long.flac", 121, 4000),
    ):
        drop(page, path)
        said = f"{path.name}: it lasts more than the limit of 120 minutes"
        expect(page.get_by_role("alert")).to_contain_text(said)
    drop(page, encode(tmp_path / "long.oga", np.zeros(36 * 60 * 8000), 8000, "flac"))
    expect(page.get_by_role("alert")).to_contain_text("in this format it may last 35 minutes")


def test_a_header_that_overstates_the_length_is_not_believed(visit, files, tmp_path):
    flac = bytearray(files["lossless.flac"].read_bytes())
    flac[22:26] = (3 * 3600 * 32000).to_bytes(4, "big")
    (path := tmp_path / "a.flac").write_bytes(flac)
    page = visit(OVERHEAR)
    assert len(heard(page, path)[0]) == 300_000
    assert warnings_of(page, path)[0].startswith("it is truncated")


@pytest.mark.parametrize("rate", [4000, 8 * PAGE_RATE])
def test_an_unusual_rate_is_played_at_a_usual_one(visit, tmp_path, rate):
    tone = 0.5 * np.sin(2 * np.pi * 220 * np.arange(4 * rate) / rate)
    soundfile.write(path := tmp_path / "tone.wav", tone, rate)
    page = transcribe(visit(LISTEN), path)
    page.keyboard.press("Space")
    left = played(page, 0.3)[0]
    usual = page.evaluate("blocks[0].sampleRate")
    assert usual == {4000: 8000, 352800: 88200}[rate]
    expected = 0.5 * np.sin(2 * np.pi * 220 * np.arange(len(left)) / usual)
    assert abs(left - expected)[2000:].max() < 0.01


@pytest.fixture(scope="module")
def long_mp3(tmp_path_factory):
    """Six minutes: more than the page keeps in memory. The song is at the end."""
    folder, options = tmp_path_factory.mktemp("long"), {"write_xing": "0", "id3v2_version": "0"}
    rest, song = (
        encode(folder / "long.mp3", part, PAGE_RATE, "libmp3lame", **options).read_bytes()
        for part in (np.zeros((10 * PAGE_RATE, 2)), cante(seed=3, seconds=12).samples)
    )
    (folder / "long.mp3").write_bytes(35 * rest + song)
    return folder / "long.mp3"


def step_of(column, window, sound):
    """In s, at which a tile of 256 columns would have this window in this column."""
    for step in (0.81, 0.01):
        for at in range(column, round(len(sound) / PAGE_RATE / step), 256):
            start = round(at * step * PAGE_RATE) - len(window) // 2
            part = sound[max(start, 0) : start + len(window)]
            if len(part) == len(window) and abs(part - window).max() < 1e-3:
                return step
    return None


def test_what_is_not_in_memory_is_heard_and_seen(visit, long_mp3, tmp_path):
    whole = decoded(long_mp3)[0]
    theirs = whole[345 * PAGE_RATE :]
    page = transcribe_long(visit(LISTEN + WINDOWS), long_mp3)
    page.keyboard.press("Space")  # the editor opens where the singing starts
    left = played(page, 3)[0][4000:]
    start = found_at(left[:, None], theirs)
    assert abs(left).max() > 0.05
    assert abs(left - theirs[start : start + len(left), 0]).max() < 1e-3

    # The overview is made of the glimpses, and the tiles of the view are read from the file.
    page.wait_for_function("tiles.length > 5")
    channel = saved(page, tmp_path).channel
    sound = {"left": whole[:, 0], "right": whole[:, 1], "mix": whole.mean(axis=1)}[channel]
    tiles = [page.evaluate(LOUDEST_WINDOW, tile) for tile in range(6)]
    steps = [step_of(column, window, sound) for column, window in tiles if max(window) > 0.01]
    assert set(steps) == {0.01, 0.81}
