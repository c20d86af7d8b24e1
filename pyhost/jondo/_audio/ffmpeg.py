"""Compressed audio and the sound of videos, through FFmpeg, on the recording's own clock."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import av
import numpy as np
from av.audio.plane import AudioPlane
from av.audio.stream import AudioStream
from av.container import InputContainer

from jondo._audio import container as containers
from jondo._audio.headers import Layout
from jondo._audio.source import (
    BLOCK,
    MAX_SECONDS,
    Block,
    Source,
    UnreadableError,
    check_length,
    check_shape,
    to_float,
    truncated_at,
)

_TYPES = {"u8": "u1", "s16": "i2", "s32": "i4", "s64": "i8", "flt": "f4", "dbl": "f8"}
_JITTER_S = 0.1  # timestamps in most containers are this rough
_EXACT_S = 0.001  # those of bare MP3 and FLAC are counted in samples
_PADDING_S = 0.05  # a shorter gap is padding that the decoder dropped
_LONGEST_GAP_S = 600  # a longer leap is a clock that was reset, not sound that was lost
_SHORTFALL_S = 0.25  # a claimed length may include priming and padding
_OVERRUN_S = 60  # this far past its claimed length, a header is not to be believed
_HOPELESS = 2000  # packets in a row that fail to decode


def _to_block(frame: av.AudioFrame) -> Block:
    kind, channels = _TYPES[frame.format.packed.name], frame.layout.nb_channels
    count = channels if frame.format.is_planar else 1
    planes: list[Any] = [AudioPlane(frame, i) for i in range(count)]
    columns = [np.frombuffer(it, kind, frame.samples * channels // count) for it in planes]
    return to_float(np.stack(columns, axis=1).reshape(-1, channels))


def _form(frame: av.AudioFrame) -> tuple[str, str, int]:
    return frame.format.name, frame.layout.name, frame.sample_rate


class _Gatherer:
    """Joins frames into blocks. One that differs, as in joined files, is made like the first."""

    def __init__(self, first: av.AudioFrame) -> None:
        self._first, self._form = first, _form(first)
        self._queue = av.AudioFifo()
        self._resamplers: dict[tuple[str, str, int], av.AudioResampler] = {}

    def add(self, frame: av.AudioFrame) -> None:
        frame.pts = None
        if (form := _form(frame)) == self._form:  # Older PyAV crashes on a frame that differs.
            self._queue.write(frame)
            return
        first = self._first
        if form not in self._resamplers:
            self._resamplers[form] = av.AudioResampler(first.format, first.layout, first.rate)
        for converted in self._resamplers[form].resample(frame):
            converted.pts = None
            if first.time_base:
                converted.time_base = first.time_base
            self._queue.write(converted)

    def blocks(self, least: int = 1) -> Iterator[Block]:
        while self._queue.samples >= least and (frame := self._queue.read(BLOCK, partial=True)):
            yield _to_block(frame)


class _Decoder:
    def __init__(self, container: InputContainer, track: AudioStream) -> None:
        self._container, self._track = container, track
        self._first_packet_s: float | None = None
        self._failures = 0  # since the last good frame
        self.seconds = 0.0  # decoded or filled in
        self.damaged_at: float | None = None
        self.broke_off = False
        self._frames = self._decode()
        first = next(self._frames, None)
        if first is None:
            raise UnreadableError("cannot be decoded: it holds no sound, or is damaged")
        self._first = first
        self.rate, self.channels = first.sample_rate, first.layout.nb_channels

    def _decode(self) -> Iterator[av.AudioFrame]:
        try:
            for packet in containers.packets(self._container, self._track):
                if self._first_packet_s is None:
                    self._first_packet_s = float((packet.pts or 0) * (packet.time_base or 0))
                try:
                    yield from packet.decode()
                except av.FFmpegError:
                    self._failures += 1
                    if self._failures > _HOPELESS:
                        raise
        except av.FFmpegError:
            self.broke_off = True
        with suppress(av.FFmpegError):
            yield from self._track.decode(None)

    def _silence(self, seconds: float) -> Iterator[Block]:
        check_length(self.seconds + seconds)
        length = round(seconds * self.rate)
        for start in range(0, length, BLOCK):
            yield np.zeros((min(BLOCK, length - start), self.channels), np.float32)

    def _sound(self) -> Iterator[Block]:
        """Silence stands in for what is lost, so that what follows keeps its time."""
        gatherer = _Gatherer(self._first)
        slack = _EXACT_S if self._container.format.name in ("mp3", "flac") else _JITTER_S
        tick = float(self._track.time_base or 0)
        origin = (self._first.pts or 0) * tick
        self._failures = 0
        for frame in itertools.chain([self._first], self._frames):
            gap = 0 if frame.pts is None else frame.pts * tick - origin - self.seconds
            lost = self._failures > 0
            is_gap = (_EXACT_S if lost else slack) < gap < _LONGEST_GAP_S
            if self.damaged_at is None and (lost or (is_gap and gap > _PADDING_S)):
                self.damaged_at = self.seconds
            if is_gap:
                yield from gatherer.blocks()
                yield from self._silence(gap)
                self.seconds += gap
            elif abs(gap) > _JITTER_S:
                origin += gap
            self._failures = 0
            self.seconds += frame.samples / (frame.sample_rate or self.rate)
            gatherer.add(frame)
            yield from gatherer.blocks(BLOCK)
        yield from gatherer.blocks()

    def blocks(self) -> Iterator[Block]:
        packet_s = self._first_packet_s or 0
        frame_s = packet_s
        if self._first.pts is not None:
            frame_s = float(self._first.pts * (self._track.time_base or 0))
        lead_s = containers.lead_in(self._container, self._track, packet_s, frame_s)
        yield from self._silence(lead_s)
        priming = max(round(-lead_s * self.rate), 0)
        for block in self._sound():
            if len(block) > priming:
                yield block[priming:]
            priming = max(priming - len(block), 0)


@contextmanager
def open_media(path: Path, layout: Layout, stream: int | None) -> Iterator[Source]:
    with containers.open_container(path, layout, stream) as (container, track):
        claimed = containers.claimed_seconds(container, track)
        promised = containers.promised_seconds(layout, container, track)
        counted = claimed > MAX_SECONDS
        if counted:
            containers.check_true_length(path, layout, stream)
        if track.codec_context.sample_rate and track.codec_context.channels:
            check_shape(track.codec_context.sample_rate, track.codec_context.channels)
        decoder = _Decoder(container, track)
        flaws: list[str] = []

        def blocks(counted: bool) -> Iterator[Block]:
            try:
                for block in decoder.blocks():
                    if not counted and decoder.seconds > claimed + _OVERRUN_S:
                        containers.check_true_length(path, layout, stream)
                        counted = True
                    yield block
            except (av.FFmpegError, ValueError):
                raise UnreadableError(f"cannot be decoded past {decoder.seconds:.1f} s") from None
            short = decoder.seconds < promised - _SHORTFALL_S
            is_cut = layout.cut_short or decoder.broke_off or short
            # The last second of a truncated file is damaged as a matter of course.
            if decoder.damaged_at is not None and decoder.damaged_at < decoder.seconds - is_cut:
                flaws.append(f"is damaged, first at {decoder.damaged_at:.1f} s: some sound is lost")
            if is_cut:
                flaws.append(truncated_at(decoder.seconds))
            if layout.runs_on:
                flaws.append("holds more than its header says: read to the end")

        length = round(claimed * decoder.rate) if 0 < claimed <= MAX_SECONDS else None
        streams = [each.index for each in container.streams.audio]
        place = streams.index(track.index) + 1, len(streams)
        yield Source(decoder.rate, decoder.channels, length, blocks(counted), flaws, *place)
