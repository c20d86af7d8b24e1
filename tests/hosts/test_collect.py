"""jondo.collect gives what vamp.collect gives, and both give the notes of jondo.transcribe."""

import copy
import functools
import pickle

import numpy as np
import pytest
from hosts.driver import OUTPUTS, RATE, collected, phrase, vamp

import jondo
from jondo._synth import cante


@functools.cache
def recording(rate, channels):
    samples = cante(seed=3, seconds=4, sample_rate=rate).samples.T
    return samples if channels == 2 else samples.mean(axis=0)


def both(*arguments, **keywords):
    ours, theirs = (module.collect(*arguments, **keywords) for module in (jondo, vamp))
    assert ours.keys() == theirs.keys()
    if "list" in ours:
        assert [item.keys() for item in ours["list"]] == [item.keys() for item in theirs["list"]]
    assert collected(ours) == collected(theirs)
    return collected(theirs)


@pytest.mark.parametrize("rate", [16000, 44100, 48000])
@pytest.mark.parametrize("channels", [1, 2])
def test_the_three_ways_in_agree(rate, channels, method):
    samples = recording(rate, channels)
    found = {
        output: both(samples, rate, key, output, method)
        for key, outputs in OUTPUTS.items()
        for output in outputs
    }
    result = jondo.transcribe(samples.T, rate, **method)
    assert result.notes
    rows = [(note.onset, note.duration, note.midi) for note in result.notes]
    np.testing.assert_allclose([(*f[:2], *f[2]) for f in found["midi"]], rows, rtol=0, atol=1e-9)
    assert [f[3] for f in found["notes"]] == [note.name for note in result.notes]
    np.testing.assert_allclose([f[0] for f in found["onsets"]], result.onsets, rtol=0, atol=1e-9)
    assert found["tuning"][0][2] == (result.tuning_hz,)
    for name, curve in {"pitch": result.pitch.hz, **result.curves}.items():
        step, values = found[name]
        assert (step, values[: len(curve)]) == (0.01, curve.tolist())


def test_the_salience_agrees_over_several_sections(method):
    _, rows = both(np.tile(phrase(), 11), RATE, "jondo:pitch", "salience", method)
    assert len(rows) > 2048


def test_the_first_output_is_the_default(key):
    assert both(phrase(), RATE, key) == both(phrase(), RATE, key, OUTPUTS[key][0])


@pytest.mark.parametrize(
    "sizes",
    [
        {"step_size": 441},
        {"block_size": 999, "step_size": 998},
        {"block_size": 20000},
        {"step_size": 0},
    ],
)
def test_sizes_decide_how_far_a_curve_runs(sizes):
    step = sizes.get("step_size") or 8192
    _, values = both(phrase(), RATE, "jondo:pitch", **sizes)
    assert 0 <= len(values) - 210 <= step / 160 + 1


@pytest.mark.parametrize(
    "samples",
    [
        phrase().astype(np.float64),
        phrase()[np.newaxis],
        np.repeat(phrase(), 3)[::3],
        np.asfortranarray([phrase(), phrase() / 2, phrase()[::-1]]),
        np.zeros(0, dtype=np.float32),
    ],
    ids=["float64", "one row", "strided", "three channels", "empty"],
)
def test_other_arrays_agree(samples):
    assert len(both(samples, RATE, "jondo:notes")) == (3 if samples.size else 0)
    assert bool(both(samples, RATE, "jondo:pitch")[1]) == bool(samples.size)


def test_times_work_as_floats_and_as_those_of_vamp():
    ours, theirs = (m.collect(phrase(), RATE, "jondo:notes")["list"][2] for m in (jondo, vamp))
    time, expected = ours["timestamp"], theirs["timestamp"]
    assert time == expected
    assert time != theirs["duration"]
    assert (time.sec, time.nsec) == time.values() == expected.values()
    assert time.to_frame(44100) == expected.to_frame(44100)
    assert time + 1 == float(expected) + 1
    assert pickle.loads(pickle.dumps(time)).values() == copy.deepcopy(time).values()


@pytest.mark.parametrize("number", [0, 1, 5.0, 12])
def test_a_tonic_s_number_means_what_it_does_in_a_host(number):
    ((_, _, (tonic,), _),) = both(phrase(), RATE, "jondo:notes", "tonic", {"tonic": number})
    assert tonic == number - 1


@pytest.mark.parametrize("number", [-1, 0.5, 13, float("nan")])
def test_a_tonic_that_hosts_do_not_list_is_refused(number):
    with pytest.raises(jondo.OptionError, match=r"from 1 \(C\) to 12"):
        jondo.collect(phrase(), RATE, "jondo:notes", parameters={"tonic": number})


def test_choices_may_be_given_by_name():
    by_name = jondo.collect(phrase(), RATE, "jondo:pitch", parameters={"method": "paper"})
    assert collected(by_name) == both(phrase(), RATE, "jondo:pitch", parameters={"method": 1})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"plugin_key": "pyin:pyin"}, "unknown plugin"),
        ({"output": "pitch"}, "choose from notes, midi"),
        ({"parameters": {"colour": 1}}, "unknown option"),
        ({"parameters": {"tuning": float("nan")}}, "tuning must be"),
        ({"parameters": [1]}, "must be a dict"),
        ({"hop": 128}, "unknown argument"),
        ({"step_size": -1}, "step_size must be"),
        ({"step_size": 10000}, "exceeds block_size"),
        ({"sample_rate": 111}, "sample rate"),
        ({"sample_rate": None}, "sample rate"),
        ({"data": np.zeros((16000, 2))}, r"pass samples\.T"),
        ({"data": np.zeros((0, 16000))}, "shape"),
        ({"data": "solea.flac"}, "jondo.transcribe"),
        ({"data": [[0.0], [0.0, 0.0]]}, "differ in length"),
        ({"data": np.broadcast_to(np.float32(0), 13 * 3600 * RATE)}, "12 hours"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(change, words):
    call = {"data": phrase(), "sample_rate": RATE, "plugin_key": "jondo:notes"}
    with pytest.raises(jondo.JondoError, match=words):
        jondo.collect(**call | change)
