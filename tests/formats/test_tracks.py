"""The melody among several tracks, layers, annotations or tiers."""

import bz2

import mido
import numpy as np
import pytest
from formats.examples import jams_text, midi_file, midi_track, observations, text_grid
from signals import hz_of, sung

import jondo
from jondo._formats.annotation import read_notes

pytestmark = pytest.mark.filterwarnings("error")

TUNE = [(0.3, 0.5, 57), (0.8, 0.5, 59), (1.3, 0.5, 60)]
OTHER = [(0.3, 0.5, 64), (0.8, 1.0, 65)]
CHORDS = [(0.3, 1.5, 45), (0.3, 1.5, 52)]


def as_midi(**parts):
    return midi_file(*(midi_track(*part, channel=i) for i, part in enumerate(parts.items())))


def as_session(**parts):
    text = ""
    for number, (name, rows) in enumerate(parts.items()):
        text += f'<model id="{number}" name="{name}" type="sparse" dimensions="3" subtype="note" '
        text += f'sampleRate="1000" units="Hz" dataset="{number}"/>\n<dataset id="{number}">\n'
        for onset, duration, midi in rows:
            text += f'<point frame="{onset * 1000}" duration="{duration * 1000}" '
            text += f'value="{hz_of(midi)}"/>\n'
        text += "</dataset>\n"
    return bz2.compress(f"<sv><data>{text}</data></sv>".encode())


def as_jams(**parts):
    return jams_text(*(("note_midi", name, observations(rows)) for name, rows in parts.items()))


def as_text_grid(**parts):
    return text_grid(**{n: [(t, t + d, m) for t, d, m in rows] for n, rows in parts.items()})


FORMS = {"a.mid": as_midi, "a.sv": as_session, "a.jams": as_jams, "a.TextGrid": as_text_grid}


@pytest.fixture(params=FORMS)
def file_of(request, saved):
    return lambda parts: saved(FORMS[request.param](**parts), request.param)


def labels(result):
    return [note.midi for note in result.notes]


@pytest.mark.parametrize(
    "parts",
    [
        {"Flute": OTHER, "MELODY": TUNE},
        {"Backing vocals": OTHER, "LeadVocal": TUNE, "Lead guitar": OTHER},
        {"Notes": OTHER, "Melodía 1": TUNE},
        {"One": CHORDS, "Two": TUNE},
        {"Bass": OTHER, "Two": TUNE, "Three": CHORDS},
    ],
    ids=" ".join,
)
def test_the_plain_melody_is_taken_and_named(file_of, parts):
    with pytest.warns(jondo.JondoWarning, match=r"2 '.*' \(3 notes\) is read as the melody"):
        assert labels(jondo.load(file_of(parts))) == [57, 59, 60]


def test_otherwise_they_are_listed_to_choose_from(file_of):
    path = file_of({"Ana": OTHER, "José María": TUNE})
    listed = r"--track .* 1 'Ana' \(2 notes\), 2 'José María' \(3 notes\)"
    for track in (None, 3, "Pepe", "a"):
        with pytest.raises(jondo.FormatError, match=listed):
            jondo.load(path, track=track)
    for track in (2, "2", "jose"):
        assert labels(jondo.load(path, track=track)) == [57, 59, 60]
    assert labels(jondo.transcribe(path, track="ANA")) == [64, 65]
    assert jondo.evaluate(TUNE, path, track=2)["note_f"] == 1
    assert jondo.evaluate(path, OTHER, track=1)["note_f"] == 1


def test_an_empty_one_is_passed_over_in_silence(file_of):
    assert labels(jondo.load(file_of({"Melody": [], "Other": TUNE}))) == [57, 59, 60]


def test_a_bass_line_is_not_taken_for_the_melody(file_of):
    with pytest.raises(jondo.FormatError, match="none is plainly the melody"):
        jondo.load(file_of({"Bass": OTHER, "Piano": CHORDS}))


def test_track_goes_with_the_notes_of_a_recording(saved, tmp_path):
    path = saved(as_midi(a=OTHER, b=TUNE), "a.mid")
    audio = sung([(midi, 0.5) for *_, midi in TUNE], 16000)
    result = jondo.transcribe(audio, 16000, notes=path, track="b")
    assert labels(result) == [57, 59, 60] and "track" not in result.options
    again = jondo.transcribe(result.save(tmp_path / "a.json"), notes=path, track=2)
    assert again.notes == result.notes and "track" not in again.options
    with pytest.raises(jondo.OptionError, match="track picks the melody of a note file"):
        jondo.transcribe(audio, 16000, track=1)


@pytest.mark.parametrize("track", [0, True, 1.5, "", ["a"]])
def test_a_wrong_track_is_refused(saved, track):
    with pytest.raises(jondo.OptionError, match="track must be"):
        jondo.load(saved(as_midi(a=TUNE), "a.mid"), track=track)


def test_tempo_and_bends_count_from_other_tracks(saved):
    others = [mido.MetaMessage("set_tempo", tempo=10**6), mido.Message("pitchwheel", pitch=2048)]
    content = midi_file(mido.MidiTrack(others), midi_track("x", CHORDS), midi_track("Voz", TUNE))
    with pytest.warns(jondo.JondoWarning, match="'Voz'"):
        notes = read_notes(saved(content))
    assert notes == pytest.approx(np.array(TUNE) * [2, 2, 1] + [0, 0, 0.5])


def test_the_channels_of_one_track(saved):
    def merged(*parts):
        tracks = (midi_track("", rows, channel) for channel, rows in enumerate(parts))
        return saved(midi_file(mido.merge_tracks(tracks)))

    assert read_notes(merged(*([row] for row in TUNE))) == pytest.approx(np.array(TUNE))
    with pytest.warns(jondo.JondoWarning, match="'channel 2'"):
        assert read_notes(merged(CHORDS, TUNE)) == pytest.approx(np.array(TUNE))


def test_a_session_keeps_its_notes_own_pitch(saved):
    curve = "".join(f'<point frame="{ms}" value="220"/>' for ms in range(300, 1800, 10))
    model = '<model type="sparse" dimensions="2" sampleRate="1000" units="Hz" dataset="9"/>'
    text = bz2.decompress(as_session(notes=[(0.3, 0.5, 57.2), (0.8, 0.5, 56.9)])).decode()
    text = text.replace("</data>", f'{model}<dataset id="9">{curve}</dataset></data>')
    result = jondo.load(saved(bz2.compress(text.encode()), "a.ton"))
    assert [note.hz for note in result.notes] == pytest.approx([hz_of(57.2), hz_of(56.9)])
    assert result.pitch.hz[50] == 220
