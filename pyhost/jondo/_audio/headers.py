"""What a file's own framing says of it. The decoders mend or ignore a wrong size in silence."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Literal

# WAV, AIFF, Ogg, FLAC, MP3, Matroska, ASF, CAF, AU and MP4 (without its still-image brands).
_SIGNATURE = re.compile(
    rb"(RIF[FX]|RF64|BW64)....(WAVE|AVI )|FORM....AIF[FC]|OggS|fLaC|ID3[\2-\4]"
    rb"|\xff[\xfa\xfb\xf2\xf3\xe2\xe3]|\x1a\x45\xdf\xa3|\x30\x26\xb2\x75|caff\0|\.snd\0"
    rb"|....ftyp(?!hei|hev|mif|msf|avi|crx)",
    re.DOTALL,
)
_PCM_TAGS = (1, 3)  # integer and float
_EXTENSIBLE = 0xFFFE
_ASF_PROPERTIES = bytes.fromhex("a1dcab8c47a9cf118ee400c00c205365")
_LONGEST_OGG_PAGE = 65307  # bytes
_PADDING = 4096  # bytes that writers may leave after the sound


@dataclass(frozen=True)
class Layout:
    is_pcm: bool = False  # WAV or AIFF without compression
    cut_short: bool = False  # the file ends before its framing does
    runs_on: bool = False  # the sound goes on past the size in the header
    counts_frames: bool = False  # an MP3 with a Xing header; without one its length is a guess


def looks_like_audio(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(_SIGNATURE.match(file.read(16)))


def _number(data: bytes, order: Literal["little", "big"] = "little") -> int:
    return int.from_bytes(data, order)


def _sound_chunk(file: BinaryIO, is_pcm: bool, size: int, file_size: int) -> Layout:
    left = file_size - file.tell() - size
    # A program that writes to a pipe puts about 2 or 4 GB for a size that it cannot know.
    unknown = size >> 20 in (0x7FF, 0x800, 0xFFF)
    if left <= _PADDING:
        return Layout(is_pcm, cut_short=left < -1 and not unknown)
    file.seek(size, os.SEEK_CUR)
    after = file.read(_PADDING)
    chunk = re.match(rb"\0?(?:ID3|TAG|APETAGEX|[ -~]{4}(....))", after, re.DOTALL)
    return Layout(is_pcm, runs_on=not chunk or _number(chunk[1] or b"") > left)


def _wave(file: BinaryIO, file_size: int) -> Layout:
    is_pcm, long_size = False, None
    for _ in range(1000):
        name, size = file.read(4), _number(file.read(4))
        if name == b"data":
            return _sound_chunk(file, is_pcm, long_size or size, file_size)
        end, body = file.tell() + size + size % 2, file.read(26)
        if name == b"fmt ":
            tag = _number(body[:2])
            is_pcm = (_number(body[24:26]) if tag == _EXTENSIBLE else tag) in _PCM_TAGS
        elif name == b"ds64":
            long_size = _number(body[8:16])
        file.seek(end)
    return Layout()


def _ogg(file: BinaryIO, file_size: int) -> Layout:
    """A whole file's last page is complete, and is marked as the end of its stream."""
    file.seek(max(file_size - _LONGEST_OGG_PAGE, 0))
    _, found, page = file.read().rpartition(b"OggS\0")
    if not found or len(page) < 22:
        return Layout(cut_short=bool(found))
    is_last, segments = page[0] & 4, page[21]
    size = 22 + segments + sum(page[22 : 22 + segments])
    return Layout(cut_short=not is_last or len(page) < size)


def read_layout(path: Path) -> Layout:
    with path.open("rb") as file:
        file_size = os.fstat(file.fileno()).st_size
        head = file.read(12)
        if head[:4] in (b"RIFF", b"RF64", b"BW64") and head[8:] == b"WAVE":
            return _wave(file, file_size)
        if head[:4] == b"FORM" and head[8:11] == b"AIF":
            return Layout(is_pcm=True, cut_short=_number(head[4:8], "big") > file_size)
        if head[:4] == b"OggS":
            return _ogg(file, file_size)
        if head[:4] == b"\x30\x26\xb2\x75":
            properties = file.read(1 << 16).partition(_ASF_PROPERTIES)[2]
            return Layout(cut_short=_number(properties[24:32]) > file_size)
        has_id3 = head[:3] == b"ID3"
        file.seek(10 + sum(byte << 7 * i for i, byte in enumerate(head[9:5:-1])) if has_id3 else 0)
        frame = file.read(64)
    return Layout(counts_frames=b"Xing" in frame or b"Info" in frame)
