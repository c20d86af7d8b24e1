"""How the plugins must behave in any host, with all that the Vamp plugin tester tries."""

import math

import numpy as np
import pytest
from hosts.driver import MELODY, RATE, feed, finish, initialised, load, phrase, remaining, run

NOISE = np.random.default_rng(0).uniform(-1, 1, 2 * RATE)
SINE = np.sin(2 * np.pi * 220 * np.arange(2 * RATE) / RATE)


def is_curve(features):
    return len(features) > 1 and features[1][0] is None


def is_finite(found):
    return all(math.isfinite(v) for each in found.values() for item in each for v in item[2])


def without_padding(found, samples):
    frames = math.ceil(np.shape(samples)[-1] * 100 / RATE)
    cut = {name: each[:frames] if is_curve(each) else each for name, each in found.items()}
    grids = {"salience": frames, "profile": math.ceil(frames / 100)}
    return cut | {name: found.get(name, [])[:count] for name, count in grids.items()}


def hears_the_phrase(found):
    """Whether the default output of any of the three holds the notes of `phrase`."""
    midi = [m for m, _ in MELODY]
    name, features = next(iter(found.items()))
    if name == "pitch":
        hz = [np.median([f[2][0] for f in features[at : at + 36]]) for at in (37, 87, 137)]
        return np.allclose(hz, 440 * 2 ** ((np.array(midi) - 69) / 12), rtol=0.02)
    times = [feature[0] for feature in features]
    on_time = len(times) == 3 and np.allclose(times, [0.3, 0.8, 1.3], atol=0.06)
    return on_time and (name == "onsets" or [f[2][0] for f in found["midi"]] == midi)


def test_a_phrase_is_heard(key, method):
    assert hears_the_phrase(run(key, phrase(), method))


@pytest.mark.parametrize("tuning", [0, 1, 1e9])
def test_values_stay_within_the_declared_extents(key, method, tuning):
    found = run(key, phrase(), method | {"tuning": tuning, "tonic": 10})
    for output in load(key).get_outputs():
        features = found[output["identifier"]]
        assert {len(feature[2]) for feature in features} == {output["binCount"]}
        low, high = output.get("minValue", -math.inf), output.get("maxValue", math.inf)
        assert all(low <= value <= high for feature in features for value in feature[2])


def test_curves_have_every_frame_and_zero_in_silence(method):
    samples = np.concatenate([np.zeros(RATE), phrase(), np.zeros(RATE)])
    found = run("jondo:pitch", samples, method, step=160, block=160)
    found |= run("jondo:onsets", samples, method, step=160, block=160)
    assert {len(each) for each in found.values() if is_curve(each)} == {410}
    hz = np.array([feature[2][0] for feature in found["pitch"]])
    assert not hz[:120].any()
    assert hz[140:170].all()
    assert hz[240:270].all()
    assert not hz[290:].any()
    assert [(round(100 * f[0]), f[2][0]) for f in found["voiced"]] == [
        (frame, hz[frame]) for frame in np.flatnonzero(hz)
    ]
    ((start, duration, values, label),) = found["phrases"]
    assert (start, duration) == pytest.approx((1.3, 1.5), abs=0.08)
    assert (values, label) == ((), "1")
    assert all(label and not values for _, _, values, label in found["onsets"])


def test_notes_are_in_hz_on_the_tuning(method):
    found = run("jondo:notes", phrase(), method | {"tuning": 442})
    assert found["tuning"] == [(0, None, (442,), "A4 = 442.0 Hz")]
    assert [note[3] for note in found["notes"]] == ["A3", "C4", "E4"]
    assert [note[2][0] for note in found["notes"]] == pytest.approx([221, 262.815, 331.126])
    assert [note[1] for note in found["notes"]] == pytest.approx([0.5] * 3, abs=0.08)
    assert [len(item[2]) for item in found["pitchclasses"]] == [12]


def test_times_follow_the_first_timestamp(key, method):
    early, late = (run(key, phrase(), method | {"tonic": 10}, start=start) for start in (0, 10))
    for name, features in early.items():
        assert [f[1:] for f in late[name]] == [f[1:] for f in features]
        times = [f[0] + 10 for f in features if f[0] is not None]
        assert times
        assert [f[0] for f in late[name] if f[0] is not None] == pytest.approx(times, abs=1e-9)


@pytest.mark.parametrize(("step", "block"), [(7, 7), (441, 2048), (1023, 1025), (65536, 65536)])
def test_block_sizes_and_padding_change_nothing(key, method, step, block):
    samples = phrase()[:-6001]  # cut in the middle of the last note
    usual = run(key, samples, method)
    odd = run(key, samples, method, step=step, block=block)
    assert without_padding(odd, samples) == without_padding(usual, samples)


def test_instances_do_not_touch_each_other(key, method):
    inputs = [phrase(), phrase()[::-1]]
    plugins = [load(key, RATE, method) for _ in inputs]
    assert all(map(initialised, plugins))
    for _ in zip(*map(feed, plugins, inputs), strict=True):
        pass
    assert [*map(remaining, plugins)] == [run(key, samples, method) for samples in inputs]


def test_reset_forgets_the_audio_and_keeps_the_parameters(key, method):
    parameters = method | {"max-pitch": 280}
    fresh = run(key, phrase(), parameters)
    assert fresh != run(key, phrase(), method)
    plugin = load(key, RATE, parameters)
    assert initialised(plugin)
    next(feed(plugin, NOISE, start=5))
    for _ in range(2):  # in the middle of a run, and after one
        plugin.reset()
        assert finish(plugin, phrase()) == fresh


def test_calls_after_the_end_give_nothing(key, method):
    plugin = load(key, RATE, method)
    assert initialised(plugin)
    assert hears_the_phrase(finish(plugin, phrase()))
    assert not any(finish(plugin, phrase()).values())


@pytest.mark.parametrize("wrong", [(0, 512, 512), (3, 512, 512), (1, 0, 512), (1, 513, 512)])
def test_a_refusal_says_why_and_may_be_followed_by_another_try(key, method, wrong, capfd):
    plugin = load(key, RATE, method)
    assert not initialised(plugin, *wrong)
    assert f"{key}: " in capfd.readouterr().err
    assert initialised(plugin)
    assert hears_the_phrase(finish(plugin, phrase()))


def test_an_empty_pitch_range_is_refused(key, method, capfd):
    assert not initialised(load(key, RATE, method | {"min-pitch": 500, "max-pitch": 200}))
    assert "must be below max-pitch" in capfd.readouterr().err


@pytest.mark.parametrize("rate", [0, 111, 3999, 384001, 1094091, 1e30, math.nan])
def test_a_rate_past_the_limits_is_refused(key, rate):
    assert not initialised(load(key, rate))


@pytest.mark.parametrize("rate", [4000, 8000, 11025, 44099, 96000, 384000])
def test_any_rate_within_the_limits_works(key, method, rate):
    found = run(key, phrase(rate), method, rate=rate, step=8192, block=8192)
    assert hears_the_phrase(found)


@pytest.mark.parametrize("side", [0, 1])
def test_a_silent_channel_is_never_chosen(key, method, side):
    samples = np.zeros((2, len(phrase())))
    samples[side] = phrase()
    assert hears_the_phrase(run(key, samples, method))


def test_stereo_is_heard_and_a_channel_can_be_named(key, method):
    assert hears_the_phrase(run(key, [phrase(), 0.7 * phrase()], method))
    samples = [phrase()[::-1], phrase()]
    assert hears_the_phrase(run(key, samples, method | {"channel": 2}))
    assert run(key, samples, method | {"channel": 1}) != run(key, samples, method | {"channel": 2})


@pytest.mark.parametrize(
    "samples",
    [
        SINE[:0],
        SINE[:1],
        SINE[:1024],
        SINE,
        0 * SINE,
        1000 * SINE,
        3e38 * SINE,
        1e-40 * SINE,
        NOISE,
    ],
    ids=["none", "sample", "block", "sine", "silence", "loud", "loudest", "denormal", "noise"],
)
def test_plain_signals_give_finite_values(key, method, samples):
    assert is_finite(run(key, samples, method))


@pytest.mark.parametrize("samples", [0 * SINE, NOISE, np.nan * SINE], ids=["zero", "noise", "nan"])
def test_no_singing_gives_no_notes(method, samples):
    assert run("jondo:notes", samples, method)["notes"] == []
    assert run("jondo:onsets", samples, method)["onsets"] == []


def test_nan_and_infinite_samples_are_read_as_zero(key, method):
    damaged, mended = np.array([phrase()] * 2), np.array([phrase()] * 2)
    places = ([0, 1, 0, 1], [0, 9000, 20000, -1])
    damaged[places], mended[places] = [np.nan, np.inf, -np.inf, np.nan], 0
    found = run(key, damaged, method)
    assert hears_the_phrase(found)
    assert found == run(key, mended, method)


def test_nan_parameters_are_the_defaults(key, method):
    nans = {parameter["identifier"]: math.nan for parameter in load(key).parameters}
    assert run(key, phrase(), nans | method) == run(key, phrase(), method)


def test_every_parameter_halfway_to_its_maximum(key, method):
    parameters = load(key).parameters
    halfway = {p["identifier"]: (p["defaultValue"] + p["maxValue"]) / 2 for p in parameters}
    assert is_finite(run(key, phrase(), halfway | method))


@pytest.mark.parametrize("value", [-math.inf, 1e-30, math.inf])
def test_each_parameter_at_its_extremes(method, value):
    # All three plugins run the same analysis. The pitch range is wide, so never empty.
    wide = {"min-pitch": 50, "max-pitch": 1500}
    for parameter in load("jondo:notes").parameters:
        values = method | wide | {parameter["identifier"]: value}
        assert is_finite(run("jondo:notes", phrase(), values))


def test_audio_of_several_sections(key, method):
    samples = np.concatenate([phrase(), np.zeros(19 * RATE), phrase()])
    found = run(key, samples, method, step=8192, block=8192)
    events = found.get("phrases") or next(iter(found.values()))
    assert events[len(events) // 2][0] == pytest.approx(21.4, abs=0.06)
