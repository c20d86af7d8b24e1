from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from formats.examples import ODD_NAMES, make_result
from formats.verse_examples import with_form
from render.scores import count, engraved, parsed, tree

import jondo


def melody(labels, seconds=0.25, tonic=None, mode="phrygian"):
    rows = [(i * seconds, seconds, int(label), 0.0, -20.0) for i, label in enumerate(labels)]
    return replace(with_form(make_result(rows, len(rows) * seconds)), tonic=tonic, mode=mode)


def timed(*lengths):
    """Notes of these lengths; a negative one is a gap."""
    onsets = np.cumsum(np.abs([0, *lengths]))
    rows = [(at, it, 64, 0.0, -20.0) for at, it in zip(onsets, lengths, strict=False) if it > 0]
    return with_form(make_result(rows, onsets[-1]))


def sung_throughout(result):
    """The curve fills the gaps between the notes, so they are all one phrase."""
    return replace(result, pitch=replace(result.pitch, hz=np.full_like(result.pitch.hz, 330)))


def test_the_score_has_the_notes_a_rest_and_no_metre(result, tmp_path):
    score = parsed(with_form(result), tmp_path).flatten()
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
    score = parsed(melody(labels, tonic=labels[0] % 12), tmp_path)
    assert [n.name for n in score.flatten().notes] == names.split()


@pytest.mark.parametrize(
    ("tonic", "mode", "sharps"),
    [(2, "phrygian", -2), (1, "phrygian", 3), (4, "major", 4), (7, "minor", -2)],
)
def test_the_signature_is_the_keys_and_its_scale_needs_no_accidental(tmp_path, tonic, mode, sharps):
    scale = [60 + (7 * (sharps + fifth)) % 12 for fifth in range(-1, 6)]
    result = melody(scale, tonic=tonic, mode=mode)
    (key,) = parsed(result, tmp_path).flatten().getElementsByClass("Key")
    assert (key.tonic.pitchClass, key.mode, key.sharps) == (tonic, mode, sharps)
    assert not tree(result, tmp_path).findall(".//accidental")


def test_an_unsure_key_still_gets_the_signature_that_suits_the_notes(tmp_path):
    score = tree(melody([62, 63, 65, 67, 69, 70], mode=None), tmp_path)
    assert (score.findtext(".//fifths"), score.find(".//mode")) == ("-2", None)
    assert not score.findall(".//accidental")


def test_every_pitch_keeps_its_octave(tmp_path):
    notes = parsed(melody(range(36, 90)), tmp_path).flatten().notes
    assert [note.pitch.midi for note in notes] == list(range(36, 90))


@pytest.mark.parametrize(
    ("label", "clef"),
    [(43, "BassClef"), (52, "Treble8vbClef"), (58, "TrebleClef"), (72, "TrebleClef")],
)
def test_all_cante_has_the_treble_clef_and_only_lower_voices_another(tmp_path, label, clef):
    assert parsed(melody([label]), tmp_path).flatten().getElementsByClass(clef)


@pytest.mark.parametrize(("tonic", "signature"), [(4, ""), (2, "BE"), (10, "BEADGC")])
@pytest.mark.parametrize("sees_hidden_bars", [False, True])
def test_the_printed_accidentals_give_the_pitches(tmp_path, sees_hidden_bars, tonic, signature):
    labels = np.random.default_rng(1).integers(62, 69, 80)
    score = tree(melody(labels, tonic=tonic), tmp_path)
    read, in_force = [], {}
    for measure in score.iter("measure"):
        if sees_hidden_bars:
            in_force = {}
        for note in measure.iter("note"):
            step = note.findtext("pitch/step")
            if accidental := note.findtext("accidental"):
                in_force[step] = ["flat", "natural", "sharp"].index(accidental) - 1
            read.append(60 + "C.D.EF.G.A.B".index(step) + in_force.get(step, -(step in signature)))
    assert read == list(labels)


def test_verovio_breaks_a_long_melisma_into_systems(tmp_path):
    page = engraved(melody([64, 65, 67, 65] * 30, 0.12), tmp_path)
    assert (count(page, "note"), count(page, "beam")) == (120, 20)
    assert count(page, "system") >= 3


def test_a_short_gap_is_nothing_and_a_breath_is_a_rest_unless_the_curve_sounds_in_it(tmp_path):
    rows = [(onset, 0.5, 64, 0.0, -20.0) for onset in (0, 0.6, 1.35, 2.3)]
    page = engraved(make_result(rows), tmp_path)
    assert (count(page, "breath"), count(page, "rest")) == (0, 2)
    page = engraved(sung_throughout(make_result(rows)), tmp_path)
    assert (count(page, "breath"), count(page, "rest")) == (2, 0)


def test_each_line_starts_a_system_under_its_time(tmp_path):
    result = timed(0.5, 0.5, -0.2, 0.5, -0.15, 0.5, -70.35, 0.5)
    result = with_form(result, lines=[(0, 1), (1.2, 2.35), (72.7, 73.2)])
    assert count(engraved(result, tmp_path), "system") == 3
    bars = tree(result, tmp_path).findall(".//measure")
    assert [bar.findtext(".//words") for bar in bars] == ["0:00.0", "0:01.2", "1:12.7"]


def test_a_long_line_turns_at_a_breath(tmp_path):
    result = sung_throughout(timed(*[0.2] * 17, -0.25, *[0.2] * 25))
    bars = tree(result, tmp_path).findall(".//measure")
    assert [len(bar.findall("note")) for bar in bars] == [17, 25]


def test_no_beam_crosses_a_breath(tmp_path):
    score = tree(sung_throughout(timed(0.2, 0.2, -0.2, 0.2, 0.2, 0.2)), tmp_path)
    beams = [note.findtext("beam") for note in score.iter("note")]
    assert beams == ["begin", "end", "begin", "continue", "end"]


def test_the_shortest_notes_are_small_and_a_grace_always_has_a_note_to_lean_on(tmp_path):
    result = sung_throughout(timed(0.08, 0.5, 0.1, 0.1, 0.25, 0.08, -0.25, *[0.1] * 4, 0.5))
    notes = list(tree(result, tmp_path).iter("note"))
    kinds = [
        "g" if n.find("grace") is not None else n.find("type").get("size", "F")[0] for n in notes
    ]
    assert "".join(kinds) == "gFggFcccccF"
    assert count(engraved(result, tmp_path), "note") == 11
    assert sum(n.duration.isGrace for n in parsed(result, tmp_path).flatten().notes) == 3


@pytest.mark.parametrize(
    ("transpose", "names"),
    [("E", "E4 F4 G#4 A4"), ("Mi", "E4 F4 G#4 A4"), (-1, "A3 B-3 C#4 D4"), ("+1", "B3 C4 D#4 E4")],
)
def test_a_score_can_be_written_on_another_tonic(tmp_path, transpose, names):
    score = parsed(melody([58, 59, 62, 63], tonic=10), tmp_path, transpose=transpose).flatten()
    assert [note.nameWithOctave for note in score.notes] == names.split()
    assert score.getElementsByClass("Key")[0].tonic.name == score.notes[0].name
    assert "B♭ Phrygian" in (tmp_path / "x.musicxml").read_text(encoding="utf-8")


def test_an_unsure_tonic_is_not_moved_to_a_named_one(tmp_path):
    with pytest.warns(jondo.JondoWarning, match="tonic is unsure"):
        score = parsed(melody([58, 59], mode=None), tmp_path, transpose="E")
    assert [note.pitch.midi for note in score.flatten().notes] == [58, 59]


@pytest.mark.parametrize("transpose", ["H", "", "4.0", 1.5, 25, True, float("nan"), [2], -24])
def test_a_transposition_that_cannot_be_written_is_refused(tmp_path, transpose):
    with pytest.raises(jondo.OptionError, match="transpose"):
        melody([33]).save(tmp_path / "x.musicxml", transpose=transpose)
    assert not list(tmp_path.iterdir())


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
