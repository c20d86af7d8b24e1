"""Playing in another key: the sound in Node, and the player in Chromium."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from formats.examples import make_result
from scipy import signal
from web.browsing import PAGE_RATE, played, starts, strongest_hz

from benchmarks import ROOT
from benchmarks.playback import ESBUILD, Played, formants_moved, play

pytestmark = pytest.mark.skipif(
    not (shutil.which("node") and ESBUILD.exists()), reason="needs Node, and `npm ci` in web/"
)

SPEEDS = (1, 0.75, 0.5, 0.35, 0.25)
FORMANTS_HZ = (750, 1300, 2600, 3400)
HELD = np.arange(0.2, 0.8, 0.02)  # s
PLAYER = """
import { pageTape } from "./page.ts";
import { Player } from "./player/player.ts";
window.pageTape = pageTape;
window.makePlayer = (duration, notes, tape = pageTape("recording")) =>
  new Player({ duration, tape, melody: () => ({ notes, tuning_hz: 440 }) }, () => {});
"""


def vowel(hz, rate=PAGE_RATE, seconds=1):
    """Synthetic, with the same formants at any pitch."""
    harmonics = hz * np.arange(1, 3900 // hz + 1)[:, None]
    resonances = [1 / (1 - (harmonics / f) ** 2 + 150j * harmonics / f**2) for f in FORMANTS_HZ]
    turns = np.exp(2j * np.pi * harmonics * np.arange(seconds * rate) / rate)
    wave = (np.prod(resonances, axis=0) / harmonics * turns).sum(axis=0).imag
    return np.stack([wave, wave]) * 0.1 / wave.std()


def cents_off(version, hz):
    """Of the lowest harmonic."""
    wanted = hz * 2 ** (version.key / 12)
    lowest = signal.sosfilt(
        signal.butter(12, 1.2 * wanted, fs=version.rate, output="sos"), version.sides[0]
    )
    found = strongest_hz(signal.resample_poly(lowest, PAGE_RATE, version.rate))
    return 1200 * np.log2(found / wanted)


@pytest.mark.parametrize("rate", [8000, 22050, 44100, 96000])
def test_the_pitch_moves_and_the_level_stays_at_any_speed_and_rate(rate):
    manners = [*zip(SPEEDS * 2, (-12, -4.6, 0.3, 5, 12, 12, -5, -12, -0.1, 0), strict=True)]
    for version in play(vowel(233, rate), rate, manners):
        assert cents_off(version, 233) == pytest.approx(0, abs=3)
        # Grains that met out of phase would make the level flutter.
        middle = version.sides[0, rate // 5 : -rate // 5]
        levels = [part.std() for part in np.array_split(middle, 12 * len(middle) // rate)]
        assert 20 * np.log10(np.array(levels) / 0.1) == pytest.approx(0, abs=1.5)


@pytest.mark.parametrize("hz", [85, 110, 196, 330])
@pytest.mark.parametrize("hiss", [0, 0.01])
def test_the_formants_stay_where_they_were(hz, hiss):
    sides = vowel(hz) + np.random.default_rng(0).normal(0, hiss, (2, PAGE_RATE))
    original = Played(sides, PAGE_RATE)
    chipmunk = Played(signal.resample_poly(sides, 3, 4, axis=1), PAGE_RATE, speed=4 / 3)
    assert formants_moved(original, chipmunk, HELD) == pytest.approx(5, abs=0.5)
    for version in play(sides, PAGE_RATE, [(1, -5), (0.5, -3), (0.75, 3), (0.25, 5)]):
        assert formants_moved(original, version, HELD) == pytest.approx(0, abs=1)


@pytest.mark.parametrize("rate", [8000, 48000])
def test_each_note_is_heard_when_the_playhead_is_on_it(rate):
    times = np.arange(6 * rate) / rate
    sides = np.tile(vowel(220, rate), 6) * (np.abs(times % 1 - 0.5) < 0.1)
    for version in play(sides, rate, [(1, -12), (1, 7.3), (0.75, -5), (0.35, 12), (0.25, -2)]):
        playhead = np.arange(version.sides.shape[1]) / rate * version.speed
        for second in range(6):
            energy = version.sides[0] ** 2 * (playhead // 1 == second)
            assert np.average(playhead, weights=energy) == pytest.approx(second + 0.5, abs=0.008)


def test_a_loud_recording_does_not_clip_and_a_silent_side_stays_silent():
    loud = np.clip(30 * vowel(196), -1, 1) * [[1], [0]]
    loud[:, : PAGE_RATE // 4] = 0
    for version in play(loud, PAGE_RATE, [(1, -12), (1, -5), (0.5, 4), (0.25, 12)]):
        left, right = np.abs(version.sides)
        assert 0.7 < left.max() <= 1
        assert right.max() < 1e-5
        assert not left[: PAGE_RATE // 8].any()


def test_in_its_own_key_and_speed_a_recording_is_untouched():
    noise = np.random.default_rng(0).normal(0, 0.2, (2, 8 * 1024))
    [version] = play(noise, PAGE_RATE, [(1, 0)])
    assert np.abs(version.sides - noise)[:, 1024:].max() < 1e-6


def with_a_player(page):
    bundle = subprocess.check_output(
        [ESBUILD, "--bundle"], input=PLAYER, text=True, cwd=ROOT / "web"
    )
    page.evaluate(f"() => {{ {bundle} }}")
    page.mouse.click(1, 1)  # sound needs a gesture
    return page


def test_the_recording_and_the_tone_move_together_across_two_pieces(show):
    times = np.arange(21 * PAGE_RATE) / PAGE_RATE
    result = make_result([], 21, samples=0.3 * np.sin(2 * np.pi * 220 * times) * (times > 19.5))
    page = with_a_player(show(replace(result, sample_rate=PAGE_RATE)))
    page.evaluate("""() => {
      const player = makePlayer(21, [{ onset: 19.5, duration: 1.5, midi: 57, loudness_db: -12 }]);
      player.setKey(40);
      player.seek(19.3);
      player.play();
    }""")
    for samples in played(page, 1.2):
        assert starts(samples) == pytest.approx([0.2], abs=0.02)
        held = samples[round(0.3 * PAGE_RATE) :]
        assert strongest_hz(held) == pytest.approx(440, abs=0.5)
        levels = held[: 98 * 401].reshape(98, -1).std(axis=1)  # four periods each
        assert levels.min() > 0.9 * levels.max()

    # A higher key reads further than a piece's margin.
    page.evaluate("void (window.tape = pageTape('recording'))")
    start, length = 20 * PAGE_RATE - 100, 9000
    read = page.wait_for_function(f"tape.read({start}, {length})?.[0].join()").json_value()
    expected = 0.3 * np.sin(2 * np.pi * 220 * times[start:][:length])
    assert np.abs(np.array(read.split(","), float) - expected).max() < 0.04


@pytest.mark.parametrize("rate", [8000, 96000])
def test_the_key_changes_in_a_loop_and_the_playhead_carries_on(show, result, rate):
    page = with_a_player(show(result))
    page.evaluate(
        """(rate) => {
          let reads = 0;
          const side = (start, length) =>
            new Float32Array(length).map((_, i) => Math.sin(600 * Math.PI * (start + i) / rate));
          // Now and then it is not ready.
          const read = (...span) => (++reads % 9 ? [side(...span), side(...span)] : null);
          window.player = makePlayer(9, [], { rate, prepare() {}, read });
          player.select(2, 2.6);
          player.setSpeed(0.75);
          player.play();
        }""",
        rate,
    )
    page.wait_for_function("player.time > 2.1 && player.time < 2.5")
    moved = page.evaluate("""() => {
      const before = player.time;
      blocks.length = 0;
      player.setKey(-3.5);
      return player.time - before;
    }""")
    assert moved == pytest.approx(0, abs=0.03)
    left, _, _ = played(page, rate / PAGE_RATE)
    assert cents_off(Played(left[None, : rate // 2], rate, key=-3.5), 300) == pytest.approx(
        0, abs=5
    )
    assert np.abs(np.diff(left)).max() < 1.2 * 2 * np.pi * 245 / rate  # no click at the seam
    assert page.evaluate("player.playing && player.time >= 2 && player.time <= 2.6")
