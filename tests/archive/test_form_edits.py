"""What a person changes of the form in an export goes into the document, and nothing else does."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from archive.forms import record_verses
from formats.sung_text import FORM, WORDS, form_of, in_praat, marked, needs_praat, sung_result
from running import transcribe

import jondo

GRID, TABLE, SVL, JAMS = (Path(f"out/a.{it}") for it in ("TextGrid", "table.csv", "svl", "jams"))
VERSES, LINES, WORD_TIER, SYLLABLES, NOTES = range(1, 6)


@pytest.fixture(autouse=True)
def _result(_in_an_empty_folder):
    sung_result().save("a.json")


def run(formats="textgrid", *flags):
    return transcribe("a.json", "-o", "out", "-f", f"json,{formats}", *flags)


def document():
    return jondo.load("out/a.json")


def change(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def typed(tier, interval, text):
    return f'Set interval text: {tier}, {interval}, "{text}"'


def moved(tier, interval, old, new, left, right):
    """The boundary after that interval."""
    steps = f"Remove boundary at time: {tier}, {old}", f"Insert boundary: {tier}, {new}"
    return "\n".join([*steps, typed(tier, interval, left), typed(tier, interval + 1, right)])


def edited_in_praat(*commands):
    run()
    in_praat(GRID, *commands)
    assert f"Warning: {GRID}" not in run()
    return form_of(document())


@needs_praat
@pytest.mark.parametrize(
    "how",
    [
        {},
        {"save": "Save as short text file", "encoding": "UTF-16"},
        {"encoding": "try ISO Latin-1, then UTF-16"},
    ],
)
def test_saving_again_changes_nothing(how):
    sung_result(words=[*WORDS, (8, 8, "no"), (8, 8, "más")]).save("a.json")
    run()
    before = document()
    in_praat(GRID, **how)
    with GRID.open("ab") as file:
        file.write(b"" if how else b"\n")
    assert "no new correction" in run()
    assert document() == before and not document()._edits[len(before._edits) :]


@needs_praat
def test_a_split_needs_no_label_and_the_text_goes_with_the_words():
    form = edited_in_praat("Insert boundary: 1, 2.8", "Insert boundary: 2, 4")
    assert form["verses"] == [(0.5, 2.8, "Alcalá"), (2.8, 5, ""), (6, 8, "")]
    assert form["lines"][1:3] == [(3, 4, "dame"), (4, 5, "agua")]
    assert form["words"] == WORDS
    assert marked(document()) == {"verses": [0.5, 2.8], "lines": [3, 4]}
    assert '"verse 3"' in GRID.read_text("utf-8")


@needs_praat
def test_a_dash_makes_a_gap_of_what_is_sung():
    form = edited_in_praat("Insert boundary: 1, 7.5", typed(VERSES, 5, "-"))
    assert form["verses"] == [(0.5, 5, "Alcalá"), (6, 7.5, "")]


@needs_praat
def test_joining():
    times = [(VERSES, 5), (VERSES, 6), (LINES, 2.5), (LINES, 3)]
    form = edited_in_praat(*(f"Remove boundary at time: {tier}, {at}" for tier, at in times))
    assert form["verses"] == [(0.5, 8, "Alcalá")]
    assert form["lines"] == [(0.5, 5, 'Niña "mía", dame agua'), (6, 8, "")]
    assert form["words"] == WORDS


@needs_praat
def test_a_name_a_word_and_a_note():
    form = edited_in_praat(
        typed(VERSES, 4, 'de ""Cádiz""'), typed(WORD_TIER, 6, "vino"), typed(NOTES, 2, "Do4")
    )
    assert form["verses"][1] == (6, 8, 'de "Cádiz"')
    assert form["lines"] == [FORM["lines"][0], (3, 5, "dame vino"), (6, 8, "")]
    assert marked(document())["words"] == [4]
    assert [it.syllable for it in document().notes[4:8]] == ["da", "me", "vi", "no"]
    assert [it.onset for it in document().notes if it.edited] == [0.5]


@needs_praat
def test_text_typed_into_a_line_gives_words_and_those_that_stay_keep_their_times():
    form = edited_in_praat(typed(LINES, 4, "dame más agua"), typed(LINES, 6, "luna clara"))
    assert form["words"][-3:] == [(4, 5, "agua"), (6, 7, "luna"), (7, 8, "clara")]
    assert [text for *_, text in form["words"][2:4]] == ["dame", "más"]
    assert [it.syllable for it in document().notes[8:]] == ["lu", "na", "cla", "ra"]


@needs_praat
def test_several_words_typed_into_a_gap():
    cuts = (f"Insert boundary: {WORD_TIER}, {at}" for at in (6, 8))
    form = edited_in_praat(*cuts, typed(WORD_TIER, 8, "luna clara"))
    assert form["words"][4:] == [(6, 7, "luna"), (7, 8, "clara")]
    assert form["lines"][2] == (6, 8, "luna clara")


@needs_praat
def test_a_syllable_is_moved_or_retyped():
    form = edited_in_praat(moved(SYLLABLES, 2, 1, 1.2, "Ni", "ña"), typed(SYLLABLES, 5, "o"))
    assert form["syllables"][:2] == [(0.5, 1.2, "Ni"), (1.2, 1.5, "ña")]
    assert form["lines"][0][2] == 'Niña "mío'
    assert marked(document())["syllables"] == [0.5, 1.2, 2]


@needs_praat
@pytest.mark.parametrize(
    "edit",
    [
        moved(SYLLABLES, 3, 1.5, 1.7, "ña", '""mí'),
        moved(WORD_TIER, 2, 1.5, 1.7, "Niña", '""mía"",'),
    ],
)
def test_a_word_and_its_first_syllable_move_together(edit):
    form = edited_in_praat(edit)
    assert form["words"][:2] == [(0.5, 1.7, "Niña"), (1.7, 2.5, '"mía",')]
    assert form["syllables"][1:3] == [(1, 1.7, "ña"), (1.7, 2, '"mí')]


@needs_praat
def test_a_line_and_its_verse_grow_with_a_word_and_do_not_shrink():
    form = edited_in_praat(
        moved(WORD_TIER, 1, 0.5, 0.3, "", "Niña"), moved(WORD_TIER, 6, 5, 4.8, "agua", "")
    )
    assert (form["words"][0], form["words"][-1]) == ((0.3, 1.5, "Niña"), (4, 4.8, "agua"))
    assert [it[:2] for it in form["lines"]] == [(0.3, 2.5), (3, 5), (6, 8)]
    assert form["verses"][0] == (0.3, 5, "Alcalá")


@needs_praat
@pytest.mark.parametrize("tier", [LINES, WORD_TIER])
@pytest.mark.parametrize("time", [3.7, 4.3])
def test_two_lines_in_one_breath_and_their_words_keep_one_edge(tier, time):
    edited_in_praat("Insert boundary: 2, 4")
    form = edited_in_praat(moved(tier, {LINES: 4, WORD_TIER: 5}[tier], 4, time, "dame", "agua"))
    assert form["lines"][1:3] == form["words"][2:] == [(3, time, "dame"), (time, 5, "agua")]
    assert time in marked(document())["words"]
    assert "".join(it[2] for it in form["syllables"][4:]).replace(" ", "") == "dameagua"


@needs_praat
def test_a_lines_edge_past_the_middle_of_a_word_hands_it_to_the_next_line():
    edited_in_praat("Insert boundary: 2, 1.5")
    form = edited_in_praat(moved(LINES, 2, 1.5, 0.6, "Niña", '""mía"",'))
    assert form["words"] == WORDS and form["lines"][1] == (0.6, 2.5, 'Niña "mía",')


@needs_praat
def test_praat_may_stay_open_while_the_file_is_written_again():
    run()
    in_praat(GRID, typed(WORD_TIER, 6, "vino"), typed(LINES, 6, "luna"), "Insert boundary: 1, 2.8")
    shutil.copy(GRID, "open.TextGrid")
    run()
    first = form_of(document())
    assert "dame vino" in GRID.read_text("utf-8")
    for name in ("Triana", "Utrera"):
        in_praat("open.TextGrid", typed(VERSES, 2, name))
        shutil.copy("open.TextGrid", GRID)
        assert "Warning" not in run()
        assert form_of(document()) == first | {"verses": [(0.5, 2.8, name), *first["verses"][1:]]}


@needs_praat
def test_a_persons_own_tiers_outlast_a_new_file():
    own = 'Insert point tier: 1, "golpes"', 'Insert point: 1, 2, "¡olé!"'
    edited_in_praat(*own, typed(WORD_TIER + 1, 6, "vino"))
    said = in_praat(GRID, "a$ = Get label of point: 6, 1", "writeInfo: a$")
    assert said == "¡olé!" and "dame vino" in GRID.read_text("utf-8")


@needs_praat
def test_a_tier_that_is_removed_deletes_nothing():
    assert edited_in_praat("Remove tier: 5", "Remove tier: 3") == FORM
    assert len(document().notes) == 12


def test_syllables_that_cannot_be_used_are_named_and_the_file_is_kept():
    run()
    change(GRID, '"me a"', '"mi a"')
    assert "the syllable at 0:03.5 is not used" in run()
    assert form_of(document()) == FORM
    assert any('"mi a"' in it.read_text("utf-8") for it in Path("out/.jondo/history").iterdir())


def test_edits_in_three_files_all_count():
    run("textgrid,svl,jams")
    change(GRID, '"verse 2"', '"Triana"')
    change(SVL, 'label="agua"', 'label="vino"')
    change(JAMS, '"line 3"', '"luna clara"')
    assert "Warning" not in run("textgrid,svl,jams")
    for path in (GRID, SVL, JAMS, "out/a.json"):
        result = jondo.load(path)
        assert [it.text for it in result.verses] == ["Alcalá", "Triana"]
        assert [it.text for it in result.lines[1:]] == ["dame vino", "luna clara"]


def test_a_region_that_is_dragged_over_the_next_pushes_it_back():
    run("svl")
    tree = ElementTree.parse(SVL)
    tree.find(".//point[@label='Niña']").set("duration", str(round(1.2 * 22050)))
    tree.write(SVL)
    run("svl")
    assert form_of(document())["words"][:2] == [(0.5, 1.7, "Niña"), (1.7, 2.5, '"mía",')]


def test_files_with_no_form_as_earlier_releases_wrote_them_delete_none():
    run("svl,jams,table")
    tree = ElementTree.parse(SVL)
    for model in tree.findall("data/model[@subtype='region']"):
        tree.find("data").remove(model)
    tree.write(SVL)
    stored = json.loads(JAMS.read_text())
    JAMS.write_text(json.dumps(stored | {"annotations": stored["annotations"][:4]}))
    rows = TABLE.read_text("utf-8").splitlines()
    TABLE.write_text("\n".join(",".join(row.split(",")[:12]) for row in rows))
    assert run("svl,jams,table").count("no new correction") == 3
    assert form_of(document()) == FORM


def test_a_tables_numbers_are_an_edit_and_its_syllables_get_a_warning():
    run("table")
    change(TABLE, ",1,2,gua", ",1,7,gua")
    change(TABLE, ",Ni\n", ",Ne\n")
    assert "the syllable at 0:00.5 is not used" in run("table")
    lines = [it[:2] for it in form_of(document())["lines"]]
    assert lines == [(0.5, 2.5), (3, 4.5), (4.5, 5), (6, 8)]
    assert ",Ne\n" in TABLE.read_text("utf-8")


def test_a_verse_that_starts_on_another_row_keeps_its_name():
    sung_result(verses=[(0.5, 5, "Alcalá"), (6, 8, "Triana")]).save("a.json")
    run("table")
    change(TABLE, ",2,3,", ",1,3,")
    run("table")
    assert form_of(document())["verses"] == [(0.5, 6.5, "Alcalá"), (6.5, 8, "Triana")]


def test_a_table_that_a_person_saved_follows_a_later_edit_of_the_words():
    run("table,textgrid")
    change(TABLE, ",A3,", ",C4,")
    run("table,textgrid")
    change(GRID, '"agua"', '"vino"')
    run("table,textgrid")
    assert ",vi\n" in TABLE.read_text("utf-8") and document().notes[0].midi == 60


def test_an_edit_of_an_excerpt_leaves_the_rest():
    run("textgrid", "--start", "2.8", "--end", "5.5")
    change(GRID, '"agua"', '"vino"')
    run()
    form = form_of(document())
    assert form["verses"] == FORM["verses"] and form["words"] == [*WORDS[:3], (4, 5, "vino")]


def test_a_tier_that_is_emptied_stays_empty():
    run()
    change(GRID, '"Alcalá"', '""')
    change(GRID, '"verse 2"', '""')
    run()
    assert document().verses == [] and form_of(document())["lines"] == FORM["lines"]


def heard(*flags):
    said = transcribe("a.wav", "-o", "out", "-f", "json,textgrid", *flags)
    assert "Warning" not in said or "is an input" in said
    return document()


def words_of(result):
    return [it.text for it in result.words]


@pytest.fixture
def mine():
    """A TextGrid of a recording, kept elsewhere, with a name and a line's text typed in."""
    path = jondo.transcribe(record_verses("a.wav")).save("mine.TextGrid")
    shutil.copy(path, "draft.TextGrid")
    change(path, '"verse 1"', '"Triana"')
    change(path, '"line 1"', '"luna clara"')
    return path


def test_given_notes_bring_their_form_along(mine):
    draft = jondo.transcribe("a.wav")
    results = [jondo.transcribe(it, notes=mine) for it in ("a.wav", draft.save("draft.json"))]
    results += [jondo.transcribe(mine), heard("--notes", mine), heard()]
    for result in results:
        assert (result.verses[0].text, words_of(result)) == ("Triana", ["luna", "clara"])
        assert len(result.lines) == len(draft.lines) and result.notes[0].syllable.startswith("lu")
    assert marked(results[0])["lines"] == [draft.lines[0].start]
    change(mine, "luna clara", "luna llena")
    assert words_of(heard("--notes", mine)) == ["luna", "llena"]
    assert words_of(heard("--notes", "draft.TextGrid")) == ["luna", "llena"]
    assert words_of(heard("--notes", GRID, "--force")) == ["luna", "llena"]


def test_a_text_grid_in_place_of_the_recording_is_taken_again_when_it_changes(mine):
    for name in ("Triana", "Utrera"):
        change(mine, "Triana", name)
        transcribe(mine, "-o", "out", "-f", "json")
        assert jondo.load("out/mine.json").verses[0].text == name


def test_notes_of_a_part_bring_only_that_parts_form(mine):
    heard("--notes", mine)
    part = jondo.transcribe("a.wav", start=8).save("part.TextGrid")
    change(part, '"line 1"', '"junto al mar"')
    heard("--notes", part, "--start", "8")
    assert words_of(heard()) == ["luna", "clara", "junto", "al", "mar"]


def test_a_line_that_an_excerpt_cuts_keeps_its_other_words():
    run("textgrid", "--start", "4")
    assert jondo.load(GRID).lines[0].text == "agua"
    change(GRID, '"agua"', '"vino"')  # the line's label
    run()
    assert form_of(document())["lines"][1] == (3, 5, "dame vino")
