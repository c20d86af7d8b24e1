"""A synthetic master and pupil, and what they do with a lesson."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import soundfile
from playwright.sync_api import expect
from scipy.ndimage import gaussian_filter1d
from web.browsing import chromium, download

import jondo
from jondo._document.spans import Span
from jondo._synth.melody import CURVE_RATE, Melody
from jondo._synth.voice import sing

RATE = 48000
# Rows of label and seconds.
TUNES = [
    [(57, 0.5), (60, 0.5), (62, 0.5), (64, 0.8), (62, 0.4), (60, 0.8)],
    [(65, 0.6), (58, 0.5), (67, 0.5), (60, 0.5), (55, 0.5), (64, 0.9)],
]
REST_S = 1.5
WORDS = ["la luna sale", "por el camino"]


def voice(*tunes, shift=0, stretch=1, seed=1, vibrato_hz=5.5):
    """The tunes, with a rest before, between and after them."""
    rows = [(0, 0.5)]
    for tune in tunes:
        rows += [*((midi + shift, s * stretch) for midi, s in tune), (0, REST_S)]
    labels = np.repeat([midi for midi, _ in rows], [round(s * CURVE_RATE) for _, s in rows])
    points, voiced = np.arange(len(labels)), labels > 0
    steps = gaussian_filter1d(np.interp(points, points[voiced], labels[voiced]), 0.015 * CURVE_RATE)
    pitch = steps + 0.3 * np.sin(2 * np.pi * vibrato_hz * points / CURVE_RATE)
    starts = np.cumsum([0, *(s for _, s in rows)])[:-1].tolist()
    melody = Melody(pitch, voiced, np.zeros(len(pitch)), syllables=starts)
    samples = sing(np.random.default_rng(seed), melody, RATE, rough=0.05)
    return 0.5 * samples / np.abs(samples).max()


def pupil(tune, **how):
    """Another voice, a fourth lower and slower."""
    return voice(tune, **{"shift": -5, "stretch": 1.25, "seed": 2, "vibrato_hz": 6.1} | how)


def master_files(folder):
    """The recording, and a result with its words, which the synthetic voice does not pronounce."""
    soundfile.write(recording := folder / "tiento.wav", voice(*TUNES), RATE, "PCM_16")
    result = jondo.transcribe(recording)
    lines = [replace(it, text=text) for it, text in zip(result.lines, WORDS, strict=True)]
    pairs = zip(result.notes[::2], result.notes[1::2], " ".join(WORDS).split(), strict=True)
    words = [Span(first.onset, last.onset + last.duration, text) for first, last, text in pairs]
    worded = replace(result, _layers=result._layers | {"lines": lines, "words": words})
    return recording, worded.save(folder / "tiento.json")


@contextmanager
def chromium_with_microphone(path):
    """It plays the file once each time that the microphone is opened."""
    soundfile.write(path, np.zeros(RATE), RATE, "PCM_16")
    flags = "--use-fake-device-for-media-stream", f"--use-file-for-fake-audio-capture={path}%noloop"
    with chromium(*flags) as launched:
        yield launched


def open_lesson(page, *paths):
    page.set_input_files("input[type=file]", paths)
    expect(page.locator("#board .syllable").first).to_be_visible()
    return page


def sing_line(page, microphone, samples, rate=RATE):
    """Until the page has ended the take by itself, and has said something of it."""
    soundfile.write(microphone, samples, rate, "PCM_16")
    page.click("#sing-line")
    expect(page.locator("#sing-line")).to_have_text("Done")
    expect(page.locator("#sing-line")).not_to_have_text("Done", timeout=60_000)
    expect(page.locator("#verdict .lead, .lesson .problem")).to_be_visible()


def write_remark(page, text):
    page.click("#add-remark")
    page.keyboard.insert_text(text)


def expect_remarks(page, texts):
    """One's own are in boxes, and those of others are quoted."""
    boxes = page.locator("#remarks textarea, #remarks blockquote p")
    expect(boxes).to_have_count(len(texts))
    for box, text in zip(boxes.all(), texts, strict=True):
        is_own = box.evaluate("(it) => 'value' in it")
        (expect(box).to_have_value if is_own else expect(box).to_have_text)(text)


def send(page, folder, name=None):
    """With a `name`, through the dialog that asks for it."""
    if name is None:
        return download(page, folder, "#save-lesson")
    page.click("#save-lesson")
    page.fill("#singer", name)
    return download(page, folder, "#send")
