"""A media file's container: its sound track, its length, and where its time begins."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import av
from av.audio.stream import AudioStream
from av.container import InputContainer

from jondo._audio.headers import Layout
from jondo._audio.source import MAX_SECONDS, UnreadableError, check_length, check_stream

# Each of these holds its own sound. Playlists and scripts, which name other files, are absent.
_CONTAINERS = (
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dv,eac3,flac,flv,loas,matroska,mov,mp3,mpc,mpc8,"
    "mpeg,mpegts,mxf,nistsphere,ogg,oma,rm,shn,tak,tta,voc,w64,wav,wv"
)
# Samples by which the usual encoder and decoder delay the sound, for a file that does not say.
_USUAL_DELAYS = {"mp3": 1105, "mp2": 481, "aac": 1024, "ac3": 256, "eac3": 256}
_SAMPLE_OF_PACKETS = 50_000  # some twenty minutes of MP3
_COVER_ART, _DEFAULT_TRACK = 0x400, 0x1  # FFmpeg's dispositions
# Untold, PyAV before 19 refuses tags that are not UTF-8. From 19 on it refuses the option.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}
)


def _sound_track(container: InputContainer, stream: int | None) -> AudioStream:
    """The audio stream with that number, from 1, or else the default one."""
    tracks = list(container.streams.audio)
    if tracks and stream:
        check_stream(stream, len(tracks))
        tracks = [tracks[stream - 1]]
    tracks = [track for track in tracks if track.codec_context is not None]
    if not tracks:
        cause = "is in an unknown codec" if container.streams.audio else "has no sound track"
        raise UnreadableError(cause)
    track = max(tracks, key=lambda track: _is(track, _DEFAULT_TRACK))
    track.codec_context.thread_count = 1
    return track


@contextmanager
def open_container(
    path: Path, layout: Layout, stream: int | None
) -> Iterator[tuple[InputContainer, AudioStream]]:
    """FFmpeg gets the open file and no name, so that a wrong suffix cannot mislead it."""
    options = {"format_whitelist": _CONTAINERS}
    if layout.runs_on:
        options["ignore_length"] = "1"
    # A Python file object would do, but PyAV prints its errors and loses a Ctrl-C in its methods.
    with path.open("rb") as file:
        url, access = "fd:", {"protocol_whitelist": "fd", "fd": str(file.fileno())}
        if os.name == "nt":  # There, each C library numbers its own files.
            # A last dot hides the suffix. Windows drops it, except from a path that is literal.
            dot = "" if str(path).startswith("\\\\?\\") else "."
            url, access = f"file:{path}{dot}", {"protocol_whitelist": "file"}
        try:
            container = av.open(url, "r", container_options=options | access, **_ANY_TAGS)
        except av.FFmpegError:
            raise UnreadableError(
                "cannot be decoded: it is not audio in a known format, or its header is damaged"
            ) from None
        with container:
            yield container, _sound_track(container, stream)


def _is(stream: Any, disposition: int) -> bool:
    return bool(stream.disposition.value & disposition)


def _has_picture(container: InputContainer) -> bool:
    return any(not _is(stream, _COVER_ART) for stream in container.streams.video)


def packets(container: InputContainer, track: AudioStream) -> Iterator[Any]:
    """The track's packets. PyAV ends with an IndexError if a stream has turned up on the way."""
    with suppress(IndexError):
        yield from (packet for packet in container.demux(track) if packet.size)


def claimed_seconds(container: InputContainer, track: AudioStream) -> float:
    """The header's length, or FFmpeg's guess at it; 0 where there is neither."""
    if track.duration and track.time_base:
        return max(float(track.duration * track.time_base), 0)
    return max((container.duration or 0) / av.time_base, 0)


def promised_seconds(layout: Layout, container: InputContainer, track: AudioStream) -> float:
    """How long a whole file's sound must be; 0 where a shorter one would prove nothing."""
    name = container.format.name.split(",")[0]
    if name == "matroska":
        with suppress(KeyError, ValueError):
            hours, minutes, seconds = map(float, track.metadata["DURATION"].split(":"))
            start = float((track.start_time or 0) * (track.time_base or 0))
            return 3600 * hours + 60 * minutes + seconds - start
        return (
            0
            if _has_picture(container) or len(container.streams.audio) > 1
            else claimed_seconds(container, track)
        )
    exact = layout.counts_frames or name in ("ape", "flac", "mov", "tak", "tta", "wv")
    return claimed_seconds(container, track) if exact else 0


def check_true_length(path: Path, layout: Layout, stream: int | None) -> None:
    """Refuse a file past the limit by its packets, whatever its header says. Nothing is decoded."""
    with open_container(path, layout, stream) as (container, track), suppress(av.FFmpegError):
        claimed, size = claimed_seconds(container, track), path.stat().st_size
        tick, seconds = float(track.time_base or 0), 0.0
        for count, packet in enumerate(packets(container, track)):
            seconds += (packet.duration or 0) * tick
            check_length(seconds)
            if count == _SAMPLE_OF_PACKETS and claimed > MAX_SECONDS and packet.pos:
                check_length(seconds * size / packet.pos)


def lead_in(
    container: InputContainer, track: AudioStream, packet_s: float, frame_s: float
) -> float:
    """Seconds from the recording's time 0 to the first decoded sample; below 0 for priming.

    `packet_s` and `frame_s` are the timestamps of the first packet and the first decoded frame.
    The second is later by what the decoder has already dropped.
    """
    start_s = (container.start_time or 0) / av.time_base
    if _has_picture(container) and packet_s > start_s + 0.001:
        return frame_s - start_s
    codec = track.codec_context.name.removesuffix("float")
    if codec in ("wmav1", "wmav2") and container.metadata.get("encoder", "").startswith("Lavf"):
        return (frame_s - packet_s) / 2  # The decoder drops two frames; FFmpeg's encoder adds one.
    if frame_s > packet_s:
        return 0
    return -_USUAL_DELAYS.get(codec, 0) / (track.codec_context.sample_rate or 1)
