"""The salience and the curve in cents, as a host is given them."""

import numpy as np
import pytest
from hosts.driver import MELODY, RATE, feed, initialised, load, phrase, run
from signals import sung

import jondo
from jondo._synth import cante

KEY = "jondo:pitch"
NAMES = load(KEY).get_output("salience")["binNames"]
BINS_HZ = np.array([float(name.split()[0]) for name in NAMES])
SECTION = 2048  # frames


def grid_and_curve(samples, parameters):
    found = run(KEY, samples, parameters)
    return (np.array([feature[2] for feature in found[name]]) for name in ("salience", "pitch"))


def test_each_bin_is_named_by_its_pitch():
    assert NAMES[81:85] == ["220.0 Hz A3", "224.3 Hz A3+33", "228.6 Hz A#3-33", "233.1 Hz A#3"]
    np.testing.assert_allclose(BINS_HZ, 220 * 2 ** ((np.arange(184) - 81) / 36), atol=0.051)


def test_the_ridge_lies_under_the_curve_also_across_sections(method):
    line = sung([(57 + step % 5, 0.4) for step in range(8)], RATE, vibrato=0.8)
    grid, hz = grid_and_curve(np.concatenate([np.zeros(19 * RATE), line]), method)
    assert len(grid) == len(hz)
    frames = np.flatnonzero(hz)
    assert frames[0] < SECTION - 50 < SECTION + 50 < frames[-1]
    ridge = BINS_HZ[grid.argmax(axis=1)]
    off = [abs(1200 * np.log2(ridge[frames + lag] / hz[frames, 0])) for lag in (-1, 0, 1)]
    assert np.mean(off[1] < 33) > 0.95
    assert np.median(off[1]) < min(np.median(off[0]), np.median(off[2]))
    assert grid[frames].max(axis=1).min() > 0.1


def test_it_is_zero_in_silence_and_outside_the_pitch_range(method):
    samples = np.concatenate([np.zeros(RATE), phrase(), np.zeros(RATE)])
    grid, _ = grid_and_curve(samples, method | {"min-pitch": 200, "max-pitch": 400})
    assert not grid[:90].any()
    assert not grid[-90:].any()
    assert BINS_HZ[grid.any(axis=0)][[0, -1]] == pytest.approx([200, 400], rel=0.02)


def test_the_level_does_not_count(method):
    loud, soft = (next(grid_and_curve(gain * phrase(), method)) for gain in (1, 1 / 64))
    np.testing.assert_allclose(loud[35:175], soft[35:175], atol=1e-3)


@pytest.mark.parametrize("side", [0, 1])
def test_it_is_that_of_the_singer_s_side(method, side):
    samples = np.zeros((2, len(phrase())))
    samples[side] = phrase()
    grid, _ = grid_and_curve(samples, method)
    assert BINS_HZ[grid[40:70].sum(axis=0).argmax()] == 220


def test_it_is_handed_out_as_it_is_made_even_after_a_long_silence(method):
    samples = np.concatenate([phrase(), np.zeros(90 * RATE), np.tile(phrase(), 8)])
    plugin = load(KEY, RATE, method)
    assert initialised(plugin)
    index = plugin.get_output("salience")["output_index"]
    early = [found for found in feed(plugin, samples) if found]
    assert {output for found in early for output in found} == {index}
    last = plugin.get_remaining_features()
    counts = [len(found[index]) for found in [*early, last]]
    assert max(counts) < 1.1 * SECTION
    times = [frame["timestamp"].to_float() for found in [*early, last] for frame in found[index]]
    np.testing.assert_allclose(times, np.arange(len(last[0])) / 100, rtol=0, atol=1e-9)


@pytest.mark.parametrize("sharp", [0, 0.3])
def test_cents_are_from_the_tonic_as_sung_and_only_where_someone_sings(method, sharp):
    melody = [(57 + sharp, 1), (55, 0.5), *MELODY[1:], (57 + sharp, 0.5)]
    found = run(KEY, sung(melody, RATE), method | {"tonic": 10, "tuning": 440})
    assert [f[0] for f in found["cents"]] == [f[0] for f in found["voiced"]]
    cents = {round(f[0], 2): f[2][0] for f in found["cents"]}
    expected = [100 * (midi - melody[0][0]) for midi, _ in melody]
    assert [cents[it] for it in (0.8, 1.55, 2.05, 2.55, 3.05)] == pytest.approx(expected, abs=8)
    (label,) = (f[3] for f in found["cents"] if f[3])
    assert label.startswith("from A at 22")


def test_there_are_no_cents_where_the_tonic_is_unsure():
    samples = sung([(57, 0.5)], RATE)
    assert jondo.transcribe(samples, RATE).tonic is None
    found = run(KEY, samples)
    assert (bool(found["voiced"]), found["cents"]) == (True, [])


@pytest.mark.parametrize("chosen", [{}, {"tuning": 436}, {"tonic": "E"}])
def test_each_verse_has_the_tonic_that_a_corpus_gives_it(chosen):
    rest = np.zeros(8 * RATE)
    first, second = (cante(seed, 20, RATE).samples.mean(axis=1) for seed in (1, 2))
    samples = np.concatenate([first, rest, second])
    verses = jondo.Corpus([jondo.transcribe(samples, RATE, **chosen)]).verses()
    assert len(set(verses["tonic_hz"])) > 1
    hz, cents = (
        jondo.collect(samples, RATE, KEY, it, chosen)["list"] for it in ("voiced", "cents")
    )
    times = np.array([it["timestamp"] for it in cents])
    tonics = np.array(
        [a["values"][0] / 2 ** (b["values"][0] / 1200) for a, b in zip(hz, cents, strict=True)]
    )
    for start, end, tonic in zip(verses["start"], verses["end"], verses["tonic_hz"], strict=True):
        np.testing.assert_allclose(tonics[(times >= start) & (times < end)], tonic, atol=0.02)
