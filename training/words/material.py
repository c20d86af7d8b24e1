"""The phone network's examples, other than the soleás: speech, speech made to sing, and solfège."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from jondo._base.units import Floats
from jondo._learning.fit import Schedule
from training import corpus
from training.mixing import Mixer
from training.threads import each, each_seeded
from training.words import remixes, resung, solfege, spoken, student
from training.words.clips import Alignment, aligned, heard
from training.words.soleas import LABELLING_COSTS
from training.words.spoken import Utterance
from training.words.student import Example

SPEECH_COSTS = {
    **{"short_consonant": 1.5, "held_consonant": 0.1, "short_vowel": 0, "held_vowel": 0.1},
    **{"rest_in_word": 5, "rest_in_line": 0, "breath_in_line": 0, "off_onset": 0},
    **{"filler": 5, "ay": 5, "other_vowel": 6, "skipped_sound": 50, "prior_share": 0.3},
    "repeat": 1e4,
}
SPEECH_ROUNDS = 8
KEPT_SHARE = 0.75  # of the utterances, those that fit best: the others' texts may be wrong

Spoken = list[tuple[Utterance, Alignment]]


def aligned_speech(steps: int) -> Spoken:
    """From a flat start: a small network learns its own alignments, round after round."""
    utterances = spoken.utterances()
    examples = [(it.clip, spoken.evenly_spread(it)) for it in utterances]
    network = student.new_student(64, (1, 1))
    for seed in range(SPEECH_ROUNDS):
        network = student.trained(network, [(1, examples)], Schedule(steps, 0.006, seed, muon=True))
        weights = network.to_bytes()
        found = [(it, aligned(it.text, it.clip, weights, costs=SPEECH_COSTS)) for it in utterances]
        speech = [(utterance, alignment) for utterance, alignment in found if alignment]
        examples = [(utterance.clip, alignment.labels) for utterance, alignment in speech]
    return sorted(speech, key=lambda it: it[1].misfit)[: round(KEPT_SHARE * len(speech))]


def sung_speech(speech: Spoken, curves: list[Floats], mixer: Mixer, count: int) -> list[Example]:
    by_speaker = defaultdict(list)
    for utterance, alignment in speech:
        if said := resung.said(utterance, alignment):
            by_speaker[utterance.speaker].append(said)
    speakers = list(by_speaker.values())
    shares = np.array([len(it) for it in speakers]) ** 0.6  # so that small parts are heard too

    def one(rng: np.random.Generator) -> Example:
        speaker = speakers[rng.choice(len(speakers), p=shares / shares.sum())]
        voice, labels = resung.resung(rng, speaker, curves, remixes.FRAMES)
        remix = remixes.remixed(rng, mixer, voice)
        return remix.clip, remix.labels(labels)

    return each(one, np.random.default_rng(31).spawn(count))


def sight_singing(data: Path, weights: bytes, mixer: Mixer, copies: int) -> list[Example]:
    def examples(rng: np.random.Generator, stem: corpus.Stem) -> list[Example]:
        names = solfege.sung_names(stem, heard(0.1 * stem.audio), weights, LABELLING_COSTS)
        if names is None:
            return []
        mixes = [remixes.remixed(rng, mixer, stem) for _ in range(copies)]
        return [(remix.clip, remix.labels(names.labels)) for remix in mixes]

    found = each_seeded(examples, corpus.ssvd(data), np.random.default_rng(32))
    return [example for some in found for example in some]
