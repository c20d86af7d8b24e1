"""One visit to the real Sonic Visualiser: jondo view, each plugin from the menu, and the way back."""

import bz2
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile

import jondo
from jondo._synth import cante
from scripts import desktop

RATE = 44100
TRANSFORMS = ["notes", "onsets", "phrases", "probability", "voiced", "pitch"]
EXPORTS = ["pitch.svl", "pitch.csv", "voiced.svl", "voiced.csv", "ours.svl", "ours.csv"]

pytestmark = pytest.mark.skipif(
    bool(desktop.missing_programs()), reason=f"needs {', '.join(desktop.missing_programs())}"
)


def layers_of(session):
    """The type and the points, as (seconds, value, duration), of each layer by its name."""
    root = ElementTree.fromstring(bz2.decompress(session.read_bytes()))
    layers = {}
    for layer in root.iterfind("data/layer"):
        model = root.find(f"data/model[@id='{layer.get('model')}']")
        points = root.findall(f"data/dataset[@id='{model.get('dataset')}']/point")
        rows = [[float(p.get(key, 0)) for key in ("frame", "value", "duration")] for p in points]
        layers[layer.get("name")] = layer.get("type"), np.reshape(rows, (-1, 3)) / [RATE, 1, RATE]
    return layers


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sv")
    audio = folder / "soleá 1.wav"
    soundfile.write(audio, cante(seed=1, seconds=8).samples, RATE)
    with desktop.viewing(audio, folder) as screen:
        for output in TRANSFORMS:
            screen.transform(output)
            for name in EXPORTS:
                if name.startswith(output):
                    screen.export_layer(folder / name)
        screen.save_session(folder / "session.sv")
    layers = layers_of(folder / "session.sv")
    return SimpleNamespace(folder=folder, audio=audio, layers=layers, result=jondo.transcribe(audio))
