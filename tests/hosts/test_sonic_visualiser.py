"""The real Sonic Visualiser: jondo view, each plugin from the menu, and the way back."""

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
# In the dialog.
NEXT_METHOD = ["Tab"] * 5 + ["Down"]
A_CAPPELLA_AND_NEXT_METHOD = ["Tab"] * 4 + ["Down", "Tab", "Down"]
EXPORTS = ["pitch.svl", "pitch.csv", "voiced.svl", "voiced.csv"]

pytestmark = pytest.mark.skipif(
    bool(desktop.missing_programs()), reason=f"needs {', '.join(desktop.missing_programs())}"
)


def layers_of(session):
    """The type and the points, as (seconds, value, duration), of each layer by its name."""
    root = ElementTree.fromstring(bz2.decompress(session.read_bytes()))
    layers = {}
    for layer in root.iterfind("data/layer"):
        model = root.find(f"data/model[@id='{layer.get('model')}']")
        dataset = None if model is None else model.get("dataset")  # a grid is not saved
        points = root.findall(f"data/dataset[@id='{dataset}']/point")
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
        screen.transform("midi", *NEXT_METHOD)
        screen.transform("sung", *A_CAPPELLA_AND_NEXT_METHOD)
        screen.save_session(folder / "session.sv")
        for template in desktop.TEMPLATES:
            screen.apply_template(template)
            screen.save_session(folder / f"{template}.sv")
    layers = layers_of(folder / "session.sv")
    return SimpleNamespace(
        folder=folder, audio=audio, layers=layers, result=jondo.transcribe(audio)
    )


def layer(visit, name):
    (found,) = (each for title, each in visit.layers.items() if name in title)
    return found


def labels_hz(result):
    return [result.tuning_hz * 2 ** ((note.midi - 69) / 12) for note in result.notes]


def assert_holds(found, kind, times, values=0, durations=0):
    assert found[0] == kind
    assert len(times) > 0
    expected = np.column_stack(np.broadcast_arrays(times, values, durations))
    np.testing.assert_allclose(found[1], expected, rtol=1e-5, atol=2 / RATE)


@pytest.mark.parametrize("name", ["Notes in Hz", "jondo: notes"])
def test_notes_are_a_note_layer(visit, name):
    hz, durations = labels_hz(visit.result), [note.duration for note in visit.result.notes]
    assert_holds(layer(visit, name), "notes", visit.result.onsets, hz, durations)


def test_a_parameter_that_is_changed_in_the_dialog_counts(visit):
    paper = jondo.transcribe(visit.audio, method="paper")
    midi, durations = zip(*((note.midi, note.duration) for note in paper.notes), strict=True)
    assert_holds(layer(visit, "MIDI numbers"), "notes", paper.onsets, midi, durations)


def test_a_program_and_a_parameter_count_together(visit):
    both = jondo.transcribe(visit.audio, method="paper", a_cappella=True)
    hz, durations = zip(*((note.hz, note.duration) for note in both.notes), strict=True)
    assert_holds(layer(visit, "as sung"), "notes", both.onsets, hz, durations)


def test_the_template_shows_the_notes_with_their_names_curve_and_onsets(visit):
    layers, result = layers_of(visit.folder / "jondo.sv"), visit.result
    durations, sung = [note.duration for note in result.notes], result.pitch.hz > 0
    assert_holds(layers["Notes"], "notes", result.onsets, labels_hz(result), durations)
    assert_holds(layers["Names"], "timevalues", result.onsets, labels_hz(result))
    assert_holds(layers["Onsets"], "timeinstants", result.onsets)
    assert_holds(layers["Pitch"], "timevalues", result.pitch.times[sung], result.pitch.hz[sung])
    assert layers["Pitch classes"][0] == "colour3dplot"


def test_the_other_template_gives_the_curve_the_scale_of_the_salience(visit):
    session = visit.folder / "jondo-salience.sv"
    layers = layers_of(session)
    assert layers["Salience"][0] == "colour3dplot"
    assert len(layers["Cents from the tonic"][1]) == len(layers["Pitch"][1]) > 0
    root = ElementTree.fromstring(bz2.decompress(session.read_bytes()))
    scale = root.find("data/model[@name='Scale of the salience']")
    edges_hz = 440 * 2 ** ((np.array([-0.5, 183.5]) - 117) / 36)  # bin 117 is A4
    assert [float(scale.get(it)) for it in ("minimum", "maximum")] == pytest.approx(edges_hz, 1e-4)


@pytest.mark.parametrize("name", ["Onsets", "jondo: onsets"])
def test_onsets_are_instants(visit, name):
    assert_holds(layer(visit, name), "timeinstants", visit.result.onsets)


@pytest.mark.parametrize("name", ["without silences", "jondo: pitch"])
def test_the_sung_frames_are_a_curve(visit, name):
    pitch = visit.result.pitch
    sung = pitch.hz > 0
    assert_holds(layer(visit, name), "timevalues", pitch.times[sung], pitch.hz[sung])


def test_the_names_and_the_spectrogram_load_and_the_recording_plays_once(visit):
    assert layer(visit, "jondo: spectrogram")[0] == "spectrogram"
    assert len(layer(visit, "jondo: names")[1]) == len(visit.result.notes)
    root = ElementTree.fromstring(bz2.decompress((visit.folder / "session.sv").read_bytes()))
    sounds = [it.get("id") for it in root.iterfind("data/model[@type='wavefile']")]
    muted = [root.find(f"data/playparameters[@model='{it}']").get("mute") for it in sounds]
    assert sorted(muted) == ["false", "true"]


def test_curves_of_every_frame_keep_time(visit):
    pitch, curves = visit.result.pitch, visit.result.curves
    for name, values in {"every frame": pitch.hz, "probability": curves["probability"]}.items():
        kind, points = layer(visit, name)
        assert_holds((kind, points[: len(values)]), "timevalues", pitch.times, values)


def test_phrases_are_regions(visit):
    kind, points = layer(visit, "Phrases")
    start, end = np.transpose(visit.result.phrases)
    assert_holds((kind, points * [1, 0, 1]), "regions", start, 0, end - start)


def test_verses_and_lines_are_regions_and_the_session_brings_them_back(visit):
    saved = jondo.transcribe(visit.audio, notes=visit.folder / "session.sv", track="jondo: notes")
    for name in ("verses", "lines"):
        spans = [(it.start, it.end) for it in getattr(visit.result, name)]
        kind, points = layer(visit, f"jondo: {name}")
        start, end = np.transpose(spans)
        assert_holds((kind, points * [1, 0, 1]), "regions", start, 0, end - start)
        again = [(it.start, it.end) for it in getattr(saved, name)]
        np.testing.assert_allclose(again, spans, atol=2 / RATE)


@pytest.mark.parametrize("name", EXPORTS)
def test_an_exported_pitch_layer_comes_back(visit, name):
    again = jondo.transcribe(visit.audio, f0=visit.folder / name)
    np.testing.assert_allclose(again.pitch.hz, visit.result.pitch.hz, rtol=1e-4)
    # In Hz, since this singer is a quarter tone off, and so may be named from either side.
    np.testing.assert_allclose(labels_hz(again), labels_hz(visit.result), rtol=2e-3)
