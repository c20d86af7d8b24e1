"""The real Python host, pointed at the library under test."""

import os

import numpy as np
import pytest
from signals import sung

import jondo

# Set when these tests are run again on another build of the library.
FOLDER = os.environ.get("JONDO_TEST_PLUGINS") or jondo.plugin_path()
os.environ["VAMP_PATH"] = FOLDER  # a host reads it once
os.environ["JONDO_MODELS"] = FOLDER  # which holds none, so the user's own stay out of the tests
vamp = pytest.importorskip("vamp", reason="needs a Python Vamp host: pip install vamphost")
vampyhost = pytest.importorskip("vampyhost")

RATE = 16000
OUTPUTS = {
    "jondo:pitch": [
        *("pitch", "voiced", "melody", "voicing", "phrases", "verses", "lines"),
        *("cents", "salience"),
    ],
    "jondo:onsets": ["onsets", "envelope", "slope", "volume", "dip", "probability"],
    "jondo:notes": [
        *("notes", "midi", "tuning", "pitchclasses"),
        *("sung", "confidence", "vibrato", "vibratorate", "tonic", "mode", "degree"),
        *("names", "profile"),
    ],
}
MELODY = [(57, 0.5), (60, 0.5), (64, 0.5)]  # from 0.3 s


def phrase(rate=RATE):
    return sung(MELODY, rate, vibrato=0.25)


def load(key, rate=RATE, parameters=None):
    plugin = vampyhost.load_plugin(key, rate, vampyhost.ADAPT_NONE)
    plugin.set_parameter_values(parameters or {})
    return plugin


def initialised(plugin, channels=1, step=1024, block=1024):
    """The host raises where the plugin refuses."""
    try:
        return plugin.initialise(channels, step, block)
    except TypeError:
        return False


def plain(feature):
    """A feature as (time, duration, values, label), with None for a time that it lacks."""
    times = (
        feature[key].to_float() if key in feature else None for key in ("timestamp", "duration")
    )
    return (*times, tuple(map(float, feature.get("values", ()))), feature["label"])


def feed(plugin, samples, step=1024, block=1024, start=0):
    """Give the plugin one block each time that it is resumed, and yield what comes back.

    `start` is in whole seconds.
    """
    samples = np.asarray(samples, dtype=np.float32)
    for index, frame in enumerate(vamp.frames.frames_from_array(samples, step, block)):
        time = vampyhost.frame_to_realtime(start * RATE + index * step, RATE)
        yield plugin.process_block(frame, time)


def remaining(plugin, earlier=()):
    sets = [*earlier, plugin.get_remaining_features()]
    return {
        output["identifier"]: [plain(feature) for found in sets for feature in found.get(index, [])]
        for index, output in enumerate(plugin.get_outputs())
    }


def finish(plugin, samples, **how):
    return remaining(plugin, feed(plugin, samples, **how))


def run(key, samples, parameters=None, rate=RATE, step=1024, block=1024, start=0):
    """Every output of a fresh instance."""
    plugin = load(key, rate, parameters)
    assert initialised(plugin, len(np.atleast_2d(samples)), step, block)
    return finish(plugin, samples, step=step, block=block, start=start)


def collected(result):
    """What `collect` returned, in plain numbers."""
    if "list" in result:
        return [plain(feature) for feature in result["list"]]
    step, values = result.get("vector") or result["matrix"]
    return step.to_float(), np.asarray(values, float).tolist()
