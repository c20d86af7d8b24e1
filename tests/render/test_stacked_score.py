"""Several takes on stacked staves."""

from dataclasses import replace
from xml.etree import ElementTree

import music21
import numpy as np
import pytest
from formats.examples import ODD_NAMES
from formats.verse_examples import sung_words, with_form
from render.scores import in_musescore, needs_musescore, recorded

import jondo
from jondo._formats.without_sound import from_rows
from jondo._render import stacked_score

TUNE = [64, 65, 67, 69, 68, 69, 67, 65, 64]


def take(*starts, tune=TUNE, seconds=0.4):
    """The tune as a line at each of those times."""
    rows = [(at + i * seconds, seconds, midi) for at in starts for i, midi in enumerate(tune)]
    lines = [(at, at + len(tune) * seconds) for at in starts]
    return replace(with_form(from_rows(rows, "take"), lines=lines), tonic=4, mode="phrygian")


def stacked(takes, folder, names=None, **keywords):
    names = names or [f"singer {at}" for at in range(len(takes))]
    stacked_score.write(takes, names, folder / "x.musicxml", **keywords)
    return ElementTree.parse(folder / "x.musicxml")


def places(folder):
    """For each staff, as music21 reads it: the place and the pitch of each note."""
    parts = music21.converter.parse(folder / "x.musicxml", forceSource=True).parts
    return [[(it.offset, it.pitch.midi) for it in part.flatten().notes] for part in parts]


def notes_by_bar(score):
    return [[len(bar.findall("note/pitch")) for bar in part] for part in score.iter("part")]


def crowd(count):
    """Takes that drop notes, split others, and are a little early or late."""
    random, takes = np.random.default_rng(2), [take(0, 20, tune=TUNE * 4)]
    for _ in range(count - 1):
        rows = []
        for note in takes[0].notes:
            at, luck = note.onset + random.uniform(0, 0.04), random.random()
            rows += [(at, 0.2, note.midi)] * (luck > 0.15) + [(at + 0.2, 0.1, 71)] * (luck > 0.8)
        takes.append(from_rows(rows, "take"))
    return takes


@pytest.mark.parametrize("count", [2, 15])
def test_notes_that_start_together_stand_over_each_other_in_equal_bars(tmp_path, count):
    takes = crowd(count)
    score = stacked(takes, tmp_path)
    lengths = {
        tuple(sum(int(it.text) for it in bar.iter("duration")) for bar in part)
        for part in score.iter("part")
    }
    assert len(lengths) == 1
    first, *others = places(tmp_path)
    onsets = {place: note.onset for (place, _), note in zip(first, takes[0].notes, strict=True)}
    for written, sung in zip(others, takes[1:], strict=True):
        for (place, midi), note in zip(written, sung.notes, strict=True):
            assert midi == note.midi
            assert place not in onsets if midi == 71 else 0 <= note.onset - onsets[place] < 0.05


@pytest.mark.parametrize("late", [0, 0.01])
def test_near_neighbours_do_not_part_two_notes_that_start_together(tmp_path, late):
    first = from_rows([(1, 0.08, 67), (1.08, 0.5, 69)], "take")
    stacked([first, from_rows([(0.92, 0.08, 65), (1 + late, 0.5, 67)], "take")], tmp_path)
    assert places(tmp_path) == [[(1, 67), (2, 69)], [(0, 65), (1, 67)]]


def test_the_first_takes_lines_are_the_systems_and_a_line_that_it_lacks_gets_its_own(tmp_path):
    score = stacked([take(0, 20), take(20), take(0, 10, 20, 30)], tmp_path)
    assert notes_by_bar(score) == [[9, 0, 9, 0], [0, 0, 9, 0], [9, 9, 9, 9]]
    assert [it.text for it in score.iter("words")] == ["0:00.0", "0:20.0"]
    assert [it.text for it in score.iter("bar-style")].count("light-heavy") == 3


def test_a_few_notes_between_lines_stand_with_the_line_that_they_lead_to_or_end(tmp_path):
    longer = take(0, 10, tune=[62, 62, *TUNE, 64])
    assert notes_by_bar(stacked([take(0.8, 10.8), longer], tmp_path)) == [[9, 9], [12, 12]]


def test_each_take_has_its_name_and_its_own_words(tmp_path):
    takes = [sung_words("luna.. sale.."), sung_words("vino.. tinto..")]
    score = stacked(takes, tmp_path, ["Pastora", ODD_NAMES[0]], title="Dos", about={"by": "a\x1b"})
    words = [[it.text for it in part.iter("text")] for part in score.iter("part")]
    assert words == [["lu", "na", "sa", "le"], ["vi", "no", "tin", "to"]]
    for tag in ("part-name", "part-abbreviation"):
        names = ["".join(it.text.split()) for it in score.iter(tag)]
        assert names == ["Pastora", "".join(ODD_NAMES[0].split())]
    assert (score.findtext("work/work-title"), recorded(score)["by"]) == ("Dos", "a\ufffd")


def test_a_head_says_whether_a_note_is_short_or_long(tmp_path):
    sung = from_rows([(0, 0.1, 64), (0.1, 0.3, 65), (0.4, 1, 64)], "take")
    notes = stacked([sung, sung], tmp_path).findall("part[2]//note")
    heads = [(it.find("type").get("size"), it.find("notehead") is not None) for it in notes]
    assert heads == [("cue", False), (None, False), (None, True)]


@pytest.mark.parametrize("counts", [(0, 9), (9, 0), (0, 0)])
def test_a_take_with_no_notes_has_an_empty_staff(tmp_path, counts):
    takes = [replace(take(0), notes=take(0).notes[:count]) for count in counts]
    assert notes_by_bar(stacked(takes, tmp_path)) == [[count] for count in counts]


@needs_musescore
def test_musescore_opens_fifteen_staves_with_every_note(tmp_path):
    takes = [*crowd(14), take(20, 40)]
    stacked(takes, tmp_path, title="Quince")
    staves = in_musescore(tmp_path / "x.musicxml").findall("Score/Staff")
    pitches = [[int(it.text) for it in staff.iterfind(".//Note/pitch")] for staff in staves]
    assert pitches == [[note.midi for note in it.notes] for it in takes]


def test_a_comparison_is_a_over_b_in_the_key_and_the_time_of_a(tmp_path):
    tune = [64, 65, 67, 69, 71, 72, 71, 69, 68, 69, 67, 65, 67, 65, 64]
    other = [midi + 3 for at, midi in enumerate(tune) if at != 5]
    jondo.compare(take(1, tune=tune), take(7, tune=other, seconds=0.5)).save(
        tmp_path / "x.musicxml"
    )
    a, b = places(tmp_path)
    assert [midi for _, midi in a] == tune
    assert b == a[:5] + a[6:]
    score = ElementTree.parse(tmp_path / "x.musicxml")
    assert recorded(score)["b-semitones"] == "-3"
    assert "B is written 3 semitones lower" in score.findtext("credit[2]/credit-words")


def test_partners_share_a_column_where_b_adds_notes_that_a_has_no_time_for(tmp_path):
    comparison = jondo.compare(take(0), take(0, tune=[*TUNE[:4], 74, 76, 74, *TUNE[4:]]))
    comparison.save(tmp_path / "x.musicxml")
    a, b = places(tmp_path)
    assert len(comparison.pairs) > 6
    assert [a[i] for i, _ in comparison.pairs] == [b[j] for _, j in comparison.pairs]


def test_a_comparison_replaces_only_the_score_of_another(tmp_path):
    comparison = jondo.compare(take(0), take(0))
    assert comparison.save(tmp_path / "both.musicxml") == comparison.save(
        tmp_path / "both.musicxml"
    )
    single = take(0).save(tmp_path / "one.musicxml")
    before = single.read_bytes()
    with pytest.raises(jondo.OutputError, match="not a score that compare wrote"):
        comparison.save(tmp_path / "new" / ".." / "one.musicxml")
    assert single.read_bytes() == before
