"""Whisper as the teacher: when each word of a known text starts. Its times are model-labelled.

It is fed one letter a token, and each letter is put where the decoder looks as it writes it. The
usual warping of whole tokens would give a melisma's tail to the next word.
"""

import unicodedata
from functools import cache
from typing import Any

import numpy as np
from scipy.ndimage import binary_dilation

from jondo._base.units import Floats
from training.corpus import HOP, RATE

MODEL = "openai/whisper-small"
WINDOW = 30 * RATE  # samples; Whisper hears no more
STRIDE = 2 * HOP  # samples in one of its frames
MARGIN = 20  # frames kept around the singing, for its consonants


@cache
def _whisper() -> tuple[Any, Any]:
    from transformers import WhisperForConditionalGeneration, WhisperProcessor

    model = WhisperForConditionalGeneration.from_pretrained(MODEL, attn_implementation="eager")
    return WhisperProcessor.from_pretrained(MODEL), model.eval()


def squeezed(audio: Floats, pitch_hz: Floats) -> tuple[Floats, Floats]:
    """The sung stretches within Whisper's window, and the time in seconds of each of its frames.

    Where they are too long, held vowels lose pieces: these are the frames furthest from a rest.
    """
    strides = min(len(audio) // STRIDE, len(pitch_hz) // 2)
    sung = pitch_hz[: 2 * strides : 2] > 0
    kept = np.flatnonzero(binary_dilation(sung, iterations=MARGIN // 2))
    pieces = audio[: strides * STRIDE].reshape(strides, STRIDE)
    spare = len(kept) - WINDOW // STRIDE
    if spare > 0:
        kept = _without_steadiest(pieces, kept, spare)
    return pieces[kept].ravel(), kept * STRIDE / RATE


def _without_steadiest(pieces: Floats, kept: Any, spare: int) -> Any:
    """Cuts runs of a tenth of a second, where the spectrum changes least."""
    run = 5
    power = np.abs(np.fft.rfft(pieces[kept] * np.hanning(STRIDE))[:, 2:98]) ** 2
    bands = np.log(power.reshape(len(kept), -1, 8).sum(axis=2) + 1e-4 * power.mean())
    runs = len(kept) // run
    means = bands[: runs * run].reshape(runs, run, -1).mean(axis=1)
    steps = np.pad(np.abs(np.diff(means, axis=0)).mean(axis=1), 1, constant_values=np.inf)
    cut = np.argsort(np.maximum(steps[1:], steps[:-1]))[: -(-spare // run)]
    return np.delete(kept, (cut[:, None] * run + np.arange(run)).ravel())


def attention(audio: Floats, text: str, language: str) -> Floats:
    """As [letter][frame]: the mean of the heads that Whisper's makers list for alignment."""
    import torch

    processor, model = _whisper()
    tokenizer = processor.tokenizer
    opening = ["<|startoftranscript|>", f"<|{language}|>", "<|transcribe|>", "<|notimestamps|>"]
    letters = [tokenizer.encode(letter, add_special_tokens=False) for letter in text]
    tokens = tokenizer.convert_tokens_to_ids(opening) + [it for each in letters for it in each]
    heard = processor(audio, sampling_rate=RATE, return_tensors="pt").input_features
    with torch.inference_mode():
        found = model.model.decoder(
            input_ids=torch.tensor([tokens]),
            encoder_hidden_states=model.model.encoder(heard).last_hidden_state,
            output_attentions=True,
        )
    # A letter is written from the position before its first token.
    rows = len(opening) - 1 + np.cumsum([0, *map(len, letters[:-1])])
    heads = [
        found.cross_attentions[layer][0, head]
        for layer, head in model.generation_config.alignment_heads
    ]
    return np.asarray(torch.stack(heads).mean(dim=0)[rows, : len(audio) // STRIDE].numpy())


def rising_path(scores: Floats) -> list[int]:
    """A column for each row, each after the last, with the greatest sum."""
    best = [scores[0]]
    for row in scores[1:]:
        best.append(row + np.append(-np.inf, np.maximum.accumulate(best[-1])[:-1]))
    path = [int(best[-1].argmax())]
    for sums in best[-2::-1]:
        path.append(int(sums[: path[-1]].argmax()))
    return path[::-1]


def spoken(word: str) -> str:
    return "".join(it for it in unicodedata.normalize("NFC", word.lower()) if it.isalpha())


def word_starts(audio: Floats, pitch_hz: Floats, words: list[str], language: str) -> Floats:
    """In seconds; NaN for a word with no letters."""
    sound, times = squeezed(audio, pitch_hz)
    said = [spoken(word) for word in words]
    text = " ".join(filter(None, said))
    path = rising_path(np.log(attention(sound, text, language)))
    firsts = np.cumsum([0, *(len(word) + bool(word) for word in said[:-1])])
    return np.array(
        [times[path[at]] if word else np.nan for at, word in zip(firsts, said, strict=True)]
    )
