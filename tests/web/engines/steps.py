"""The steps of work in the editor, which the app and Python's page share."""

import re

import numpy as np
from scipy.signal import correlate, resample_poly
from selenium.webdriver import Keys
from web.engines.desktop import SPEAKER_RATE

import jondo

PIECE = 2048  # samples
AUDIBLE = 0.05  # of full scale


def wait_for_editor(tab):
    said = tab.wait(lambda: tab.text("#summary") or tab.text("#message .problem"), "the editor")
    assert re.match(r"\d+ notes", said), said
    tab.run("document.querySelector('#correct')?.click()")


def wait_for_corrections(tab):
    tab.find("#undo:not([aria-disabled=true])")


def raise_all_notes(tab):
    """By a semitone."""
    tab.press(Keys.CONTROL + "a", Keys.ARROW_UP)
    wait_for_corrections(tab)


def position(tab):
    minutes, seconds = tab.text("#time").split()[0].split(":")
    return 60 * int(minutes) + float(seconds)


def play(tab, seconds):
    """The recording alone, from the start until the playhead is so far. Returns what was heard."""
    tab.press(Keys.ESCAPE, Keys.HOME, *"r" * 10)
    tab.wait(lambda: position(tab) == 0, "the playhead to go to the start")
    with tab.listening() as heard:
        tab.click("#play")
        tab.wait(lambda: position(tab) >= seconds, "the playhead to move")
        tab.wait(lambda: (np.abs(heard()) > AUDIBLE).sum() > 4 * PIECE, "sound from the speaker")
        return heard()


def likeness(heard, samples, rate):
    """The best correlation of a piece with the recording, since a busy machine leaves gaps."""
    mono = resample_poly(samples.reshape(len(samples), -1).mean(axis=1), SPEAKER_RATE, rate)
    norms = np.sqrt(np.abs(correlate(mono**2, np.ones(PIECE), "valid")) + 1e-3)
    pieces = heard[: len(heard) // PIECE * PIECE].reshape(-1, PIECE)
    loud = pieces[pieces.max(axis=1) > AUDIBLE]
    return max((correlate(mono, it, "valid") / norms).max() / np.linalg.norm(it) for it in loud)


def saved(tab, folder):
    return jondo.load(tab.download("#save", folder))
