"""Files of each kind, whole and damaged, and a way to see the samples that the core gets."""

import base64

import numpy as np
import soundfile
from media import encode, rumble

# It watches the page's messages to its worker, and changes none.
OVERHEAR = """
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, ...rest) {
  if (message.name === "begin") window.heard = { rate: message.given[0], sides: [[], []] };
  if (message.name === "push") message.given.forEach((side, n) => heard.sides[n].push(
    Float32Array.from(side, (value) => (side instanceof Int16Array ? value / 32768 : value))));
  postMessage.call(this, message, ...rest);
};
"""
HEARD = """new Promise((resolve) => {
  const reader = new FileReader();
  reader.onload = () => resolve([heard.rate, reader.result.split(",")[1]]);
  reader.readAsDataURL(new Blob(heard.sides.flat()));
})"""


def samples_in(answer):
    """From the value of HEARD: samples laid out (samples, 2), and their rate."""
    rate, text = answer
    return np.frombuffer(base64.b64decode(text), np.float32).reshape(2, -1).T, rate


def _noise(rate, channels):
    """Long enough for two blocks."""
    return rumble(300_000 / rate, rate, channels)


def _plain(rate, channels, *subtype):
    return lambda path: soundfile.write(path, _noise(rate, channels), rate, *subtype)


def _coded(rate, channels, codec, **options):
    return lambda path: encode(path, _noise(rate, channels), rate, codec, **options)


PLAIN = {
    "bytes.wav": _plain(8000, 1, "PCM_U8"),
    "archive.wav": _plain(96000, 2, "PCM_24"),
    "surround.wav": _plain(16000, 6, "PCM_32"),
    "doubles.rf64": _plain(11025, 2, "DOUBLE"),
    "telephone.wav": _plain(8000, 1, "ULAW"),
    "european.wav": _plain(8000, 1, "ALAW"),
    "camera.mov": _coded(48000, 2, "pcm_s24be", video="mpeg4"),
}
COMPRESSED = {
    "lossless.flac": _plain(32000, 2, "PCM_24"),
    "surround.flac": _plain(192000, 6, "PCM_16"),
    "vorbis.ogg": _plain(22050, 2),
    "tagged.mp3": _coded(44100, 2, "libmp3lame"),
    "low.mp3": _coded(22050, 1, "libmp3lame"),
    "memo.m4a": _coded(44100, 1, "aac"),
    "video.mp4": _coded(32000, 2, "aac", video="mpeg4"),
    "late.mp4": _coded(48000, 2, "aac", video="mpeg4", start=1.0),
    "video.mkv": _coded(44100, 2, "aac", video="mpeg4"),
    "message.opus": _coded(48000, 1, "libopus"),
    "no-length.webm": _coded(48000, 2, "libopus", live="1"),
    # These do not declare their encoder's delay.
    "old.mp3": _coded(11025, 1, "libmp3lame", write_xing="0"),
    "wrapped.wav": _coded(24000, 1, "libmp3lame"),
    "broadcast.mp2": _coded(48000, 2, "mp2"),
    "bare.aac": _coded(22050, 1, "aac"),
    "unedited.m4a": _coded(22050, 1, "aac", use_editlist="0"),
    "streamed.m4a": _coded(44100, 2, "aac", movflags="empty_moov", frag_duration="1000000"),
}
# Only the browser knows this one.
WHOLE = {"lossless.oga": _coded(32000, 2, "flac")}
TO_DAMAGE = {
    "a.flac": _coded(32000, 1, "flac"),
    "a.mp3": _coded(32000, 1, "libmp3lame"),
    "a.m4a": _coded(32000, 1, "aac", movflags="faststart"),
    "a.opus": _coded(48000, 1, "libopus"),
    "a.webm": _coded(48000, 1, "libopus", cluster_time_limit="1000"),
}


def made(folder, name, kinds):
    kinds[name](folder / name)
    return folder / name


def cut(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    return path


def holed(path, share=0.05):
    """Zeros from the middle on, as in a download that missed a part."""
    content = bytearray(path.read_bytes())
    middle, size = len(content) // 2, round(share * len(content))
    content[middle : middle + size] = bytes(size)
    path.write_bytes(content)
    return path
