"""Synthetic singing of a known text, and the phones that a perfect ear would hear in one."""

import numpy as np

import jondo._core as _core
from jondo._synth.melody import CURVE_RATE, Melody
from jondo._synth.voice import ENVELOPE_HZ, FORMANTS_HZ, filtered, glottal_source

RATE = 16000
STRIDE_S = 0.02
LETRA = [
    "Sale la luna a mi casa",
    "y no me quiere mirar",
    "",
    "Por el camino del monte",
    "baja mi niña a cantar",
]


def laid_out(lines, vowel_s=0.3, rest_s=1.0):
    """Rows of phone and seconds, and the start of each word."""
    phones, starts = [("_", rest_s)], []
    for line in lines:
        for word in _core.pronounce(line) if line else []:
            starts.append(sum(seconds for _, seconds in phones))
            letters = [_core.PHONES[phone] for phone, silent in word if not silent]
            phones += [(it, vowel_s if it in "aeiou" else 0.08) for it in letters]
        phones.append(("_", rest_s))
    return phones, starts


def perfectly_heard(phones):
    """The arguments of `_core.place_heard` after the text. Each vowel has a note."""
    labels = [_core.PHONES.index(it) for it, s in phones for _ in range(round(s / STRIDE_S))]
    scores = np.full((len(labels), len(_core.PHONES)), -9, np.float32)
    scores[np.arange(len(labels)), labels] = 0
    onsets = np.cumsum([0, *(seconds for _, seconds in phones)])
    notes = [(at, s, 57) for at, (it, s) in zip(onsets, phones, strict=False) if it in "aeiou"]
    return scores, np.repeat(np.where(labels, 220.0, 0), 2), notes


def _spectrum(phone):
    if phone in "ptk_":
        return 0 * ENVELOPE_HZ
    if phone in "sfjc":
        return 0.3 * (ENVELOPE_HZ > 3000)
    formants = FORMANTS_HZ["aeiou".index(phone)] if phone in "aeiou" else (250, 1300, 2500, 3400)
    formants = np.array(formants)[:, None]
    widths = 80 + 0.04 * formants
    gains = (formants**2 / np.hypot(formants**2 - ENVELOPE_HZ**2, widths * ENVELOPE_HZ)).prod(0)
    return gains / np.sqrt(np.mean(gains**2)) * (1 if phone in "aeiou" else 0.25)


def sung(phones):
    """By formants, which the phone network never heard. Each vowel steps to another note."""
    rng = np.random.default_rng(0)
    frames = [it for it, seconds in phones for _ in range(round(100 * seconds))]
    steps = np.cumsum([it in "aeiou" for it, seconds in phones])
    labels = np.array([52, 53, 55, 57, 55, 53])[steps % 6]
    midi = np.repeat(labels, [round(CURVE_RATE * seconds) for _, seconds in phones])
    midi = midi + 0.25 * np.sin(2 * np.pi * 5.5 * np.arange(len(midi)) / CURVE_RATE)
    voiced = np.repeat([it not in "ptksfjc_" for it in frames], CURVE_RATE // 100)
    source = glottal_source(rng, Melody(midi, voiced, np.zeros(len(midi))), RATE, 0.1)
    source += 0.3 * rng.standard_normal(len(source)) * np.repeat(~voiced, RATE // CURVE_RATE)
    sound = filtered(source, np.array([_spectrum(it) for it in frames], np.float32), RATE)
    return 0.5 * sound / np.abs(sound).max() + 1e-4 * rng.standard_normal(len(sound))
