from xml.etree import ElementTree

import music21
import numpy as np
import pytest
import verovio
from formats.examples import ODD_NAMES, make_result

SVG = "{http://www.w3.org/2000/svg}"


def melody(labels, seconds=0.25):
    rows = [(i * seconds, seconds, int(label), 0.0, -20.0) for i, label in enumerate(labels)]
    return make_result(rows, len(rows) * seconds)


def parsed(result, folder):
    return music21.converter.parse(result.save(folder / "x.musicxml"), forceSource=True)


def engraved(result, folder):
    toolkit = verovio.toolkit()
    assert toolkit.loadData(result.save(folder / "x.musicxml").read_text(encoding="utf-8"))
    return ElementTree.fromstring(toolkit.renderToSVG(1))


def count(page, kind):
    return len(page.findall(f".//{SVG}g[@class='{kind}']"))


def test_the_score_has_the_notes_a_rest_and_no_metre(result, tmp_path):
    score = parsed(result, tmp_path).flatten()
    events = [(e.pitch.midi if e.isNote else None, e.quarterLength) for e in score.notesAndRests]
    assert events == [(57, 1), (58, 0.5), (58, 0.5), (None, 1), (64, 2)]
    assert score.getElementsByClass("SenzaMisuraTimeSignature")
    assert not score.getElementsByClass("TimeSignature")
    assert "0:00.3" in [text.content for text in score.getElementsByClass("TextExpression")]


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ([64, 65, 68, 69, 71, 69, 67, 65, 64], "E F G# A B A G F E"),  # por arriba
        ([57, 58, 61, 62, 64, 65, 62, 60, 58, 57], "A B- C# D E F D C B- A"),  # por medio
        ([66, 67, 70, 71, 73, 74, 66], "F# G A# B C# D F#"),  # por tarantas
    ],
)
def test_notes_are_spelled_in_the_mode(tmp_path, labels, names):
    assert [n.name for n in parsed(melody(labels), tmp_path).flatten().notes] == names.split()


def test_every_pitch_keeps_its_octave(tmp_path):
    notes = parsed(melody(range(36, 90)), tmp_path).flatten().notes
    assert [note.pitch.midi for note in notes] == list(range(36, 90))


@pytest.mark.parametrize(("label", "clef"), [(52, "Treble8vbClef"), (67, "TrebleClef")])
def test_the_clef_suits_the_voice(tmp_path, label, clef):
    assert parsed(melody([label]), tmp_path).flatten().getElementsByClass(clef)


@pytest.mark.parametrize("sees_hidden_bars", [False, True])
def test_the_printed_accidentals_give_the_pitches(tmp_path, sees_hidden_bars):
    labels = np.random.default_rng(1).integers(62, 69, 80)
    score = ElementTree.parse(melody(labels).save(tmp_path / "x.musicxml"))
    read, in_force = [], {}
    for measure in score.iter("measure"):
        if sees_hidden_bars:
            in_force = {}
        for note in measure.iter("note"):
            step = note.findtext("pitch/step")
            if accidental := note.findtext("accidental"):
                in_force[step] = ["flat", "natural", "sharp"].index(accidental) - 1
            read.append(60 + "C.D.EF.G.A.B".index(step) + in_force.get(step, 0))
    assert read == list(labels)


def test_verovio_breaks_a_long_melisma_into_lines(tmp_path):
    page = engraved(melody([64, 65, 67, 65] * 30, 0.12), tmp_path)
    assert (count(page, "note"), count(page, "beam")) == (120, 20)
    assert count(page, "system") >= 3


def test_a_short_gap_is_nothing_a_longer_one_a_breath_and_then_a_rest(tmp_path):
    rows = [(onset, 0.5, 64, 0.0, -20.0) for onset in (0, 0.6, 1.35, 2.3)]
    page = engraved(make_result(rows), tmp_path)
    assert (count(page, "breath"), count(page, "rest")) == (1, 1)


def test_no_notes_is_a_rest(tmp_path):
    page = engraved(make_result([]), tmp_path)
    assert (count(page, "note"), count(page, "rest") + count(page, "mRest")) == (0, 1)


@pytest.mark.parametrize(
    ("name", "title"),
    [
        (ODD_NAMES[0], ODD_NAMES[0]),
        ("a\x1b\udce1\uffff", "a\ufffd\ufffd\ufffd"),
        ("solea\u0301", "soleá"),  # as macOS stores it
    ],
)
def test_the_title_is_text(tmp_path, name, title):
    path = make_result(source=tmp_path / f"{name}.wav").save(tmp_path / "x.musicxml")
    assert ElementTree.parse(path).findtext("work/work-title") == title
