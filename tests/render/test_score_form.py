"""Verses, lines and words in the score."""

from dataclasses import replace

import pytest
from formats.examples import ODD_NAMES, make_result
from formats.verse_examples import sung_words, with_form
from render.scores import SVG, count, engraved, in_musescore, needs_musescore, parsed, tree

SONG = "- - , cuando.. entro.... / la. mañana.... - sola.. // mar..."
PHRYGIAN = [0, 1, 3, 5, 7, 5, 3, 1, 0, 1, 4, 5, 3, 1, 1, 0, 0, 0]


def underlay(score):
    """For each note: "cuan-", "do‿en-", "tro_" where a melisma's line starts, "|" at its end."""
    found = []
    for note in score.iterfind(".//note[pitch]"):
        text = "".join(it.text for it in note.iterfind("lyric/*") if it.tag in ("text", "elision"))
        text += "-" * any(it.text in ("begin", "middle") for it in note.findall("*/syllabic")[-1:])
        text += "".join({"start": "_", "stop": "|"}[it.get("type")] for it in note.iter("extend"))
        found.append(text or ".")
    return " ".join(found)


def headings(score):
    return [
        (bar.findtext(".//rehearsal"), "".join(it.text for it in bar.iter("words")))
        for bar in score.iter("measure")
    ]


def tape(*tunes):
    """A verse for each, 10 s apart."""
    rows = [
        (10 * verse + at / 2, 0.5, midi, 0.0, -20.0)
        for verse, tune in enumerate(tunes)
        for at, midi in enumerate(tune)
    ]
    spans = [(10 * verse, 10 * verse + 9) for verse in range(len(tunes))]
    result = with_form(replace(make_result(rows, 10 * len(tunes)), curves={}), spans, spans)
    return replace(result, tonic=4, mode="phrygian")


def on(tonic):
    return [tonic + step for step in PHRYGIAN]


def test_syllables_have_hyphens_ties_and_melisma_lines_that_end_with_their_word(tmp_path):
    expected = ". . cuan- do‿en- . tro_ . | la ma- ña- na_ | . so- la mar_ . |"
    result = sung_words(SONG)
    assert underlay(tree(result, tmp_path)) == expected
    lyrics = [it.lyrics[0] for it in parsed(result, tmp_path).flatten().notes if it.lyric]
    assert [it.syllabic for it in lyrics[:3]] == ["begin", "composite", "end"]
    assert [(it.text, it.syllabic) for it in lyrics[1].components] == [
        ("do", "end"),
        ("en", "begin"),
    ]


def test_lines_start_systems_verses_are_numbered_and_an_opening_ay_stands_apart(tmp_path):
    result = sung_words(SONG, name="de Alcalá")
    score = tree(result, tmp_path)
    assert headings(score) == [
        (None, "0:00.0"),
        ("1", "0:01.0 · de Alcalá"),
        (None, "0:03.0"),
        ("2", "0:05.5"),
    ]
    styles = [it.text for it in score.iter("bar-style")]
    assert styles == ["regular", "regular", "light-light", "light-heavy"]
    page = engraved(result, tmp_path)
    assert (count(page, "system"), count(page, "note")) == (4, len(result.notes))
    assert "cuan" in [it.text for it in page.iter(f"{SVG}tspan")]


def test_a_few_notes_in_no_line_stand_with_the_line_that_shares_their_breath(tmp_path):
    score = tree(sung_words("- luna.. - / mar. - - // sol. " + "- " * 7), tmp_path)
    assert [len(bar.findall("note/pitch")) for bar in score.iter("measure")] == [4, 3, 1, 7]
    assert [number for number, _ in headings(score)] == ["1", None, "2", None]
    assert underlay(score).startswith(". lu- na . mar . . sol .")


def test_a_breath_inside_a_line_is_a_rest_and_two_lines_in_one_breath_have_none(tmp_path):
    rows = [(onset, 0.5, 64, 0.0, -20.0) for onset in (0, 1, 1.5, 2)]
    score = tree(
        with_form(make_result(rows), lines=[(0, 1.5), (1.5, 2.5, "sin tiempos")]), tmp_path
    )
    bars = [[it[0].tag for it in bar.iter("note")] for bar in score.iter("measure")]
    assert bars == [["pitch", "rest", "pitch"], ["pitch", "pitch"]]
    assert headings(score) == [("1", "0:00.0"), (None, "0:01.5 · sin tiempos")]


def test_a_beam_holds_one_syllable_and_a_short_note_with_text_is_of_full_size(tmp_path):
    rows = [(0, 0.1), (0.1, 0.25), (0.35, 0.1), (0.45, 0.25), (0.7, 0.25)]
    result = make_result([(*row, 64, 0.0, -20.0) for row in rows])
    score = tree(with_form(result, words=[(0, 0.45, "mi"), (0.45, 0.95, "sol")]), tmp_path)
    assert underlay(score) == "mi_ . | sol_ |"
    notes = [(it.findtext("beam"), it.find("type").get("size")) for it in score.iter("note")]
    assert notes == [("begin", None), ("end", None), (None, "cue"), ("begin", None), ("end", None)]
    assert not score.findall(".//grace")


def test_a_line_of_long_words_wraps_sooner_and_between_words(tmp_path):
    bars = tree(sung_words("transportes... " * 9), tmp_path).findall(".//measure")
    assert len(bars) > 1
    assert {bar.findtext(".//text") for bar in bars} == {"trans"}


def test_words_heaped_on_one_note_are_cut_to_fit(tmp_path):
    heap = [(0.3 + at / 100, 0.31 + at / 100, f"con{at}") for at in range(20)]
    score = tree(with_form(make_result([(0.3, 0.5, 64, 0, -20)]), words=heap), tmp_path)
    assert underlay(score) == "con0\xa0con1\xa0…\xa0con19"


def test_each_verse_of_a_tape_has_its_key_and_an_unsure_one_borrows(tmp_path):
    result = tape(on(64), on(62), [63, 70], on(64))
    assert [verse.tonic for verse in result.verses] == [4, 2, None, 4]
    score = tree(result, tmp_path)
    assert [bar.findtext(".//fifths") for bar in score.iter("measure")] == ["0", "-2", None, "0"]
    assert headings(score)[1:3] == [("2", "0:10.0 · D Phrygian, A4 = 446.0 Hz"), ("3", "0:20.0")]
    assert len(score.findall(".//accidental")) == 6  # each raised third, and its way back
    sung = [note.pitch.midi for note in parsed(result, tmp_path).flatten().notes]
    assert sung == [note.midi for note in result.notes]


def test_a_named_tonic_takes_every_piece_of_a_tape(tmp_path):
    result = tape(on(64), on(62))
    notes = parsed(result, tmp_path, transpose="E").flatten().notes
    assert [note.pitch.midi for note in notes] == on(64) * 2
    score = tree(result, tmp_path, transpose="E")
    assert len(score.findall(".//key")) == 1
    assert headings(score)[1][1].endswith("D Phrygian, A4 = 446.0 Hz; written 2 semitones higher")


def test_a_chosen_key_holds_in_every_verse(tmp_path):
    result = replace(tape(on(64), on(62)), options={"tonic": "E", "mode": "phrygian"})
    assert [it.text for it in tree(result, tmp_path).iter("fifths")] == ["0"]


@pytest.mark.parametrize("text", ODD_NAMES)
def test_odd_names_and_words_stay_text(tmp_path, text):
    result = with_form(make_result(), [(0, 3, text)], words=[(0.3, 3, text.split()[0])])
    score = tree(result, tmp_path)
    assert headings(score)[0][1].startswith(f"0:00.3 · {text[:4]}")
    assert count(engraved(result, tmp_path), "note") == 4


def test_words_with_no_notes_leave_a_rest(tmp_path):
    result = with_form(make_result([]), [(0, 1), (1, 2)], words=[(0, 1, "nada")])
    assert [it[0].tag for it in tree(result, tmp_path, transpose="E").iter("note")] == ["rest"]


@needs_musescore
def test_musescore_finds_it_valid_and_keeps_the_words_and_the_systems(tmp_path):
    result = sung_words(SONG, name="de Alcalá")
    score = in_musescore(result.save(tmp_path / "x.musicxml"))
    assert [int(it.text) for it in score.iterfind(".//Note/pitch")] == [
        n.midi for n in result.notes
    ]
    lyrics = [it for it in score.iter("Lyrics") if it.findtext("text")]
    assert [it.findtext("text") for it in lyrics] == [
        note.syllable.replace(" ", "‿") for note in result.notes if note.syllable
    ]
    assert [it.findtext("syllabic") for it in lyrics[:3]] == ["begin", "begin", "end"]
    assert [it.findtext("text") for it in lyrics if it.findtext("ticks")] == ["tro", "na", "mar"]
    assert ["".join(it.find("text").itertext()) for it in score.iter("RehearsalMark")] == ["1", "2"]
    assert [it.findtext("subtype") for it in score.iter("LayoutBreak")] == ["line"] * 3
