"""Which side of a stereo recording the paper's method listens to."""

import numpy as np
import pytest
from media import encode
from paper_signals import RATE, TUNE, guitar, labels, paper, sing

import jondo
from jondo._evaluation.paper import note_scores
from jondo._synth import cante

VOICE = sing(TUNE, vibrato=0.3)
GUITAR = 4 * guitar(len(VOICE) / RATE)
LABELS = [midi for midi, _ in TUNE]


@pytest.mark.parametrize(("side", "order"), [("left", 1), ("right", -1)])
def test_finds_the_singer_beside_a_louder_guitar(side, order):
    result = paper(np.column_stack([VOICE + 0.1 * GUITAR, GUITAR + 0.1 * VOICE][::order]))
    assert (result.channel, labels(result)) == (side, LABELS)


@pytest.mark.parametrize(("channel", "midi"), [("left", 60), ("right", 67), ("mix", 67)])
def test_a_named_channel_is_the_one_heard(channel, midi):
    result = paper(np.column_stack([0.3 * sing([(60, 1)]), sing([(67, 1)])]), channel=channel)
    assert (result.channel, labels(result)) == (channel, [midi])


@pytest.mark.parametrize("hiss", [0, 1e-4])
def test_a_dead_channel_is_never_chosen(hiss):
    dead = np.random.default_rng(0).normal(0, hiss, len(VOICE))
    assert paper(np.column_stack([dead, VOICE])).channel == "right"


def test_opposite_phases_do_not_cancel_in_the_mix():
    result = paper(np.column_stack([VOICE, -VOICE]), a_cappella=True)
    assert (result.channel, labels(result)) == ("mix", LABELS)


@pytest.mark.parametrize("channel", ["auto", "left", "right"])
def test_mono_has_no_sides(channel):
    result = paper(VOICE, channel=channel)
    assert (result.channel, labels(result)) == ("mix", LABELS)


@pytest.mark.parametrize(("name", "codec"), [("a.wma", "wmav2"), ("a.m4a", "aac")])
def test_a_codec_does_not_flip_a_close_choice(tmp_path, name, codec):
    """Another side would give an F of about 0.5. tests/native has a tie that is built as one."""
    samples = cante(1, seconds=16, sample_rate=48000).samples
    original = jondo.transcribe(samples, 48000, method="paper")
    copy = jondo.transcribe(encode(tmp_path / name, samples, 48000, codec), method="paper")
    rows = (np.array([(n.onset, n.duration, n.midi) for n in r.notes]) for r in (original, copy))
    assert copy.channel == original.channel
    assert note_scores(*rows)["note_f"] >= 0.8
