"""Recordings in the containers and codecs that people have, and what jondo reads from them."""

from fractions import Fraction

import av
import numpy as np
from scipy.signal import correlate, lfilter

from jondo._audio import open_audio

LAYOUTS = {1: "mono", 2: "stereo", 6: "5.1", 8: "7.1"}


def encode(path, samples, rate, codec, *, video=None, start=0.0, bit_rate=None, **options):
    """Write `samples`, from `start` seconds on, beside a black picture if `video` names a codec."""
    samples = np.asarray(samples, dtype=np.float32).reshape(len(samples), -1)
    layout = LAYOUTS[samples.shape[1]]
    with av.open(str(path), "w", options=options) as container:
        picture = container.add_stream(video, rate=5, width=32, height=32) if video else None
        sound = container.add_stream(codec, rate=rate, layout=layout)
        sound.bit_rate = bit_rate or min(64000, 2 * rate) * samples.shape[1]
        for index in range(round(5 * (start + len(samples) / rate)) if video else 0):
            frame = av.VideoFrame.from_ndarray(np.zeros((32, 32, 3), np.uint8), format="rgb24")
            frame.pts = index
            container.mux(picture.encode(frame))
        if video:
            container.mux(picture.encode())
        frame = av.AudioFrame.from_ndarray(samples.reshape(1, -1), format="flt", layout=layout)
        frame.sample_rate, frame.time_base = rate, Fraction(1, rate)
        frame.pts = round(start * rate)
        container.mux(sound.encode(frame))
        container.mux(sound.encode())
    return path


def rumble(seconds, rate, channels=1):
    """Noise that every codec keeps, and whose correlation has one peak."""
    white = np.random.default_rng(0).normal(size=(round(seconds * rate), channels))
    return lfilter([0.04], [1, -0.9], white, axis=0).astype(np.float32)


def decoded(audio, sample_rate=None):
    """The samples as jondo reads them, their rate, and the warnings."""
    warnings = []
    with open_audio(audio, sample_rate, warnings.append) as opened:
        samples = np.concatenate([np.empty((0, opened.channels), np.float32), *opened.blocks])
    return samples, opened.sample_rate, warnings


def found_at(part, samples):
    """The sample at which `part` starts, by the first channel of each."""
    return int(np.argmax(correlate(samples[:, 0], part[:, 0]))) - len(part) + 1
