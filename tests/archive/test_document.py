"""Each recording has one document, and an edit of an export is a difference from it."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import mido
import pytest
import soundfile
from archive.editing import (
    SUFFIXES,
    TUNE,
    edit,
    labels,
    read_rows,
    record_tune,
    save_again,
    write_rows,
)
from running import files, index, transcribe

import jondo
from jondo._batch import recipe
from jondo._batch.drafting import Drafter
from jondo._library.migration import result_in_page
from jondo._synth import cante


@pytest.fixture(autouse=True)
def _recording(_in_an_empty_folder):
    record_tune("a.wav")


def run(*flags, status=0):
    return transcribe("a.wav", *flags, status=status)


def tune(**changes):
    """Such as tune(_0=58)."""
    return [changes.get(f"_{slot}", midi) for slot, midi in enumerate(TUNE)]


def write_notes(path, midis):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text("".join(f"{0.3 + n / 2},0.5,{m}\n" for n, m in enumerate(midis) if m))
    return path


def history():
    return [labels(path) for path in sorted(Path(".jondo/history").glob("*.json"))]


def change_json(path, **keys):
    Path(path).write_text(json.dumps(json.loads(Path(path).read_text()) | keys))


def _set(rows, row, **cells):
    for column, value in cells.items():
        rows[row][rows[0].index(column)] = value
    return rows


def _without(rows, column):
    return [
        [cell for cell, name in zip(row, rows[0], strict=True) if name != column] for row in rows
    ]


TABLE_EDITS = {
    "name and hz": (lambda rows: _set(rows, 1, name="B3", hz=246.94), tune(_0=59)),
    "hz alone": (lambda rows: _set(rows, 1, hz=247), tune(_0=59)),
    "no hz": (lambda rows: _without(_set(rows, 1, name="B3"), "hz"), tune(_0=59)),
    "no cents": (lambda rows: _without(_set(rows, 1, name="B3"), "cents"), tune(_0=59)),
    "units": (
        lambda rows: [rows[0], ["s", "s", "", "", "Hz"], *_set(rows, 1, name="B3")[1:]],
        tune(_0=59),
    ),
    **{
        f"all up {n}": (
            lambda rows, n=n: [rows[0], *([*r[:2], int(r[2]) + n, *r[3:]] for r in rows[1:])],
            [midi + n for midi in TUNE],
        )
        for n in (1, 2)
    },
}


@pytest.mark.parametrize("named", [[], ["--notes", "a.table.csv"]])
@pytest.mark.parametrize("case", TABLE_EDITS)
def test_an_edit_of_the_table_holds(case, named):
    change, expected = TABLE_EDITS[case]
    run("-f", "table")
    write_rows("a.table.csv", change(read_rows("a.table.csv")))
    run("-f", "csv", *named)
    assert labels("a.notes.csv") == expected


def test_a_name_that_was_changed_survives_the_next_edit_of_that_table():
    run("-f", "table")
    for cells, expected in [({"name": "B3"}, 59), ({"duration": 0.4}, 59), ({"midi": 56}, 56)]:
        write_rows("a.table.csv", _set(read_rows("a.table.csv"), 1, **cells))
        run("-f", "table,csv")
        assert labels("a.notes.csv")[0] == expected


def test_a_column_of_remarks_is_left_while_it_can_be_and_then_kept_in_the_history():
    run("-f", "table,csv")
    rows = _set(read_rows("a.table.csv"), 1, name="B3")
    write_rows("a.table.csv", [[*row, "why"] for row in rows])
    mine = Path("a.table.csv").read_bytes()
    run("-f", "table,csv")
    assert Path("a.table.csv").read_bytes() == mine
    edit("a.notes.csv", 3, 65)
    said = run("-f", "table")
    [kept] = Path(".jondo/history").glob("*.table.csv")
    assert kept.read_bytes() == mine and str(kept) in said
    assert labels("a.table.csv") == tune(_0=59, _3=65)


def test_edits_in_every_format_all_count_and_the_document_names_their_files():
    run("-f", ",".join(SUFFIXES))
    for slot, suffix in enumerate(SUFFIXES.values()):
        edit(f"a{suffix}", slot, 70 + slot)
    assert "Warning" not in run("-f", ",".join(SUFFIXES))
    for suffix in SUFFIXES.values():
        assert labels(f"a{suffix}") == list(range(70, 76))
    stored = json.loads(Path("a.json").read_text())
    assert [it["file"] for it in stored["edits"]] == [f"a{it}" for it in SUFFIXES.values()]


@pytest.mark.parametrize("format", [*SUFFIXES, "f0"])
def test_a_file_that_was_only_saved_again_is_no_correction(format):
    soundfile.write("a.wav", cante(seed=2, seconds=8, sample_rate=16000).samples, 16000)
    run("-f", format)
    [export] = files(".").keys() - {"a.wav"}
    save_again(export)
    assert "was saved with no new correction" in transcribe(".", "-f", "csv")
    assert index(".")["a.wav"]["corrected"] == "0"
    run("-f", "json", "--model", "broad")
    assert jondo.load("a.json") == jondo.transcribe("a.wav", model="broad")


def test_a_correction_follows_a_move_and_then_a_rename():
    transcribe(
        record_tune("old/in/a.wav").removesuffix("/a.wav"), "-o", "old/out", "-f", "csv,json"
    )
    edit("old/out/a.notes.csv", 0, 58)
    transcribe("old/in", "-o", "old/out", "-f", "csv,json")
    shutil.move("old", "new")
    transcribe("new/in", "-o", "new/out", "-f", "csv")
    Path("new/in/deep").mkdir()
    Path("new/in/a.wav").rename("new/in/deep/b.wav")
    assert "was renamed" in transcribe("new/in", "-o", "new/out", "-f", "midi")
    assert labels("new/out/deep/b.mid") == tune(_0=58)
    assert jondo.load("new/out/deep/b.json").source == Path("new/in/deep/b.wav").absolute()


def test_it_follows_both_at_once_too():
    transcribe(record_tune("old/a.wav"), "-o", "old")
    edit("old/a.notes.csv", 0, 58)
    shutil.move("old", "new")
    transcribe(Path("new/a.wav").rename("new/b.wav"), "-o", "new")
    assert labels("new/b.mid") == tune(_0=58)


def test_recordings_that_swap_names_take_their_corrections_along():
    record_tune("b.wav", [midi - 5 for midi in TUNE])
    transcribe("a.wav", "b.wav")
    edit("a.notes.csv", 0, 58)
    transcribe("a.wav", "b.wav")
    for old, new in ("ac", "ba", "cb"):
        Path(f"{old}.wav").rename(f"{new}.wav")
    transcribe("a.wav", "b.wav")
    assert (labels("a.mid")[0], labels("b.mid")) == (52, tune(_0=58))


def test_two_copies_share_a_document_and_the_edits_of_both_count():
    shutil.copy("a.wav", "b.wav")
    transcribe("a.wav", "b.wav")
    edit("a.notes.csv", 0, 58)
    edit("b.notes.csv", 1, 61)
    transcribe("a.wav", "b.wav")
    assert labels("a.mid") == labels("b.mid") == tune(_0=58, _1=61)


def test_saving_an_untouched_table_again_leaves_a_correction_whose_file_is_gone():
    run("-f", "table")
    run("--notes", write_notes("v1.csv", tune(_0=58)), "-f", "json")
    Path("v1.csv").unlink()
    save_again("a.table.csv")
    run("-f", "json")
    assert labels("a.json") == tune(_0=58)


@pytest.mark.parametrize("midis", [[70, 72, 74], tune(_1=61)])
def test_other_notes_of_the_same_name_do_not_replace_a_correction(midis):
    run("--notes", write_notes("v1.csv", tune(_0=58)), "-f", "json")
    assert "--notes would make it" in transcribe(write_notes("x/a.csv", midis), "-f", "json")
    run("-f", "json")
    assert labels("a.json") == tune(_0=58)
    assert [note.midi for note in jondo.load("a.csv.json").notes] == midis


def test_notes_of_the_same_name_that_fit_a_draft_become_its_correction():
    run("-f", "json")
    for first in (58, 56):
        transcribe(write_notes("x/a.csv", tune(_0=first)), "-f", "json")
        assert labels("a.json") == tune(_0=first) and jondo.load("a.json").source.name == "a.wav"


def test_the_later_of_two_given_files_is_in_every_format_and_is_credited():
    run("--notes", write_notes("v1.csv", tune(_0=58)), "-f", "csv,json")
    run("--notes", write_notes("v2.csv", tune(_1=61)), "-f", "csv")
    run("-f", "csv,json")
    assert labels("a.json") == labels("a.notes.csv") == tune(_1=61)
    assert [it["text"] for it in json.loads(Path("a.json").read_text())["layers"]["given"]] == [
        "v2.csv"
    ]
    assert history() == [tune(_0=58)]
    run("--notes", "v1.csv")
    assert labels("a.mid") == tune(_0=58)


def test_the_same_command_again_does_not_undo_an_edit_that_was_made_since():
    line = ["--notes", write_notes("v1.csv", tune(_0=58))]
    run(*line)
    assert "already done" in run(*line)
    edit("a.notes.csv", 3, 65)
    assert "was given before" in run(*line)
    assert labels("a.mid") == tune(_0=58, _3=65)


@pytest.mark.parametrize("format", ["json", "table"])
@pytest.mark.parametrize(
    ("flag", "slot"), [("--end", 1), ("--start", 4), ("--end", 2), ("--start", 2)]
)
def test_an_edit_of_a_part_leaves_the_rest_and_a_note_across_its_edge_whole(format, flag, slot):
    run(flag, "1.6" if flag == "--end" else "1.5", "-f", format)
    edit(f"a{SUFFIXES[format]}", slot, 70)
    run("-f", "csv")
    assert labels("a.notes.csv") == tune(**{f"_{slot}": 70})
    assert len(read_rows("a.notes.csv")) == len(TUNE)


def test_notes_that_are_given_verse_by_verse_all_count():
    run("--notes", write_notes("one.csv", [58, 60, 62]), "--end", "1.8")
    run("--notes", write_notes("two.csv", [0, 0, 0, 64, 61, 58]), "--start", "1.8")
    run()
    assert labels("a.mid") == tune(_0=58, _5=58)


def test_a_curve_for_a_part_leaves_the_rest():
    Path("mine.csv").write_text("".join(f"{n / 100},{233.1 * (n > 30)}\n" for n in range(80)))
    run("--f0", "mine.csv", "--end", "0.8")
    run()
    assert labels("a.mid") == tune(_0=58)


def test_a_saved_part_from_elsewhere_is_completed_from_the_recording():
    jondo.transcribe("a.wav", notes=[(0.3, 0.5, 58)], end=0.8).save("far/a.json")
    transcribe("far/a.json")
    assert labels("a.mid") == [58, *[None] * 5]
    run()
    assert labels("a.mid") == tune(_0=58)


@pytest.fixture
def ornamented():
    soundfile.write("a.wav", cante(seed=2, seconds=8, sample_rate=16000).samples, 16000)
    drafts = [jondo.transcribe("a.wav", model=model) for model in ("cante", "broad")]
    assert len(drafts[0].notes) > len(drafts[1].notes)
    return drafts


def test_a_draft_that_was_given_as_the_input_is_still_a_draft(ornamented):
    run("-f", "table")
    transcribe("a.table.csv", "-f", "musicxml")
    run("--model", "broad", "-f", "json")
    assert jondo.load("a.json") == ornamented[1]
    transcribe("a.table.csv", "-f", "csv")
    assert len(read_rows("a.notes.csv")) == len(ornamented[0].notes)


def test_a_model_writes_the_notes_again_around_a_correction_but_only_on_request(
    ornamented, monkeypatch
):
    run("-f", "csv")
    rows = read_rows("a.notes.csv")
    rows[0][2] = 80
    write_rows("a.notes.csv", rows[:-1])
    run("--model", "broad", "-f", "json")
    result = jondo.load("a.json")
    assert [note.midi for note in result.notes if note.edited] == [80]
    assert set(result.onsets[3:-2]) < set(ornamented[1].onsets)
    assert len(result.notes) < len(rows) - 1
    deleted = float(rows[-1][0]) + float(rows[-1][1]) / 2
    assert not [note for note in result.notes if 0 < deleted - note.onset < note.duration]
    monkeypatch.setattr(recipe, "build", lambda: "a later release")
    monkeypatch.setattr(Drafter, "run", pytest.fail)
    run("-f", "json")
    assert jondo.load("a.json") == result


def test_given_notes_all_stay_under_another_model_and_that_is_said(ornamented):
    run("--notes", ornamented[0].save("mine.csv"))
    assert "its notes from mine.csv stay" in run("--model", "broad", "-f", "json")
    assert jondo.load("a.json").onsets == pytest.approx(ornamented[0].onsets)


def test_another_format_or_part_needs_no_new_analysis(monkeypatch):
    run()
    expected = jondo.transcribe("a.wav", start=1, tonic="E")
    monkeypatch.setattr(Drafter, "run", pytest.fail)
    run("-f", "json", "--start", "1", "--tonic", "E")
    assert jondo.load("a.json") == expected


def from_the_page(path, **changes):
    """As the page saves it: the JSON that it holds, with a person's marks."""
    result = result_in_page(Path("a.html"))
    notes = list(result.notes)
    for slot in [int(key[1:]) for key in changes if key.startswith("_")]:
        notes[slot] = replace(notes[slot], midi=changes.pop(f"_{slot}"), edited=True)
    return replace(result, notes=notes, **changes).save(path)


def test_a_key_that_alone_was_changed_on_the_page_reaches_the_score():
    run("-f", "html")
    from_the_page("a.json", tonic=5, mode="major")
    for flags in ([], ["--model", "broad"]):
        assert "F major" in run("-f", "json,musicxml", *flags)
        assert "<fifths>-1</fifths>" in Path("a.musicxml").read_text()


def test_a_page_that_stayed_open_and_a_table_both_count_and_the_page_can_undo():
    run("-f", "html,table,json")
    Path("open.html").write_bytes(page := Path("a.html").read_bytes())
    edit("a.table.csv", 0, 58)
    run("-f", "html,json")
    for changes in ({"_2": 63, "_3": 65}, {"_3": 65}):
        Path("a.html").write_bytes(page)
        from_the_page("a.json", **changes)
        run("-f", "csv")
        assert labels("a.notes.csv") == tune(_0=58, **changes)


def test_the_notes_that_a_person_checked_are_those_that_they_saw(ornamented):
    run("-f", "html")
    run("-f", "csv", "--model", "broad")
    from_the_page("a.json", checked=[(0, 8)])
    run("-f", "table")
    assert jondo.load("a.table.csv").onsets == pytest.approx(ornamented[0].onsets)


def test_what_the_app_saved_beside_the_recording_is_all_taken_for_jondos():
    saved = jondo.transcribe("a.wav", notes=write_notes("mine.csv", tune(_0=58)))
    for suffix in (".json", ".notes.csv", ".mid"):
        saved.save(f"a{suffix}")
    assert "Warning" not in run("-f", "csv,midi,json,table")
    edit("a.mid", 1, 61)
    run("-f", "csv,table")
    assert labels("a.table.csv") == labels("a.notes.csv") == tune(_0=58, _1=61)


def test_a_numbered_download_is_taken_once_and_a_numbered_note_file_is_named():
    run("-f", "html,json")
    from_the_page("a (2).json", _0=58)
    write_notes("a.notes (1).csv", tune(_1=61))
    said = run()
    assert "a (2).json: has been edited" in said and "a.notes (1).csv: is not used" in said
    edit("a.notes.csv", 0, 59)
    assert "a (2)" not in run() and labels("a.mid") == tune(_0=59)


def test_a_file_that_was_there_before_the_page_is_not_its_download():
    write_notes("a.notes.csv", tune(_0=58))
    run("-f", "html")
    run("-f", "midi")
    assert labels("a.mid") == tune()


def test_the_result_of_another_recording_is_not_taken():
    jondo.transcribe(record_tune("x/a.wav", TUNE[::-1]), notes=[(0.3, 0.5, 59)]).save("a.json")
    assert "a.json: is not used: it is the result of another" in run()
    assert labels("a.mid") == tune()


def test_a_tuning_layers_and_unknown_keys_that_are_typed_into_the_json_stay():
    run("-f", "json")
    verses = [{"start": 0.3, "end": 3.3, "text": "soleá"}]
    palmas = [{"start": 1, "end": 2, "text": "sordas"}]
    layers = {"verses": verses, "palmas": palmas}
    change_json("a.json", tuning_hz=445, layers=layers, singer="Pastora")
    run("-f", "csv")
    Path("a.json").unlink()
    run("-f", "json", "--model", "broad")
    stored = json.loads(Path("a.json").read_text())
    assert (stored["tuning_hz"], stored["singer"]) == (445, "Pastora")
    [verse] = stored["layers"]["verses"]
    assert {key: verse[key] for key in verses[0]} == pytest.approx(verses[0], abs=0.001)
    assert stored["layers"]["palmas"] == palmas
    assert labels("a.json") == tune() and not any(note["edited"] for note in stored["notes"])


def test_a_mended_curve_gives_new_notes_only_where_no_one_edited_them():
    run("-f", "f0,csv")
    edit("a.notes.csv", 0, 70)
    rows = read_rows("a.f0.csv")
    write_rows("a.f0.csv", [[t, 233.1 if 0.3 < float(t) < 1.3 else hz] for t, hz in rows])
    run("-f", "midi")
    assert labels("a.mid") == tune(_0=70, _1=58)


def test_the_document_outlasts_the_record():
    run("--notes", write_notes("mine.csv", tune(_0=58)))
    Path(".jondo.sqlite").unlink()
    assert "Warning" not in run("-f", "csv,table") and labels("a.table.csv") == tune(_0=58)


def test_a_damaged_document_is_named_and_kept():
    run("--notes", write_notes("mine.csv", tune(_0=58)))
    [path] = Path(".jondo/documents").iterdir()
    path.write_bytes(damaged := path.read_bytes()[:-99])
    said = run("-f", "table", status=1)
    assert path.name in said and "--force" in said
    run("--force")
    assert damaged in [it.read_bytes() for it in Path(".jondo/history").iterdir()]


def test_drafts_leave_no_history_and_no_old_snapshots():
    for detail in (0.1, 0.3, 0.7):
        run("--detail", detail)
    record_tune("a.wav", TUNE[::-1])
    run()
    assert sorted(it.parent.name for it in Path(".jondo").rglob("*.json")) == [
        "documents",
        "snapshots",
    ]


def test_a_spreadsheet_that_stayed_open_and_undoes_an_edit_gets_a_warning():
    run("-f", "table,csv")
    still_open = Path("a.table.csv").read_bytes()
    edit("a.notes.csv", 0, 58)
    run("-f", "table,csv")
    Path("a.table.csv").write_bytes(still_open)
    edit("a.table.csv", 3, 65)
    assert "a.table.csv: changes notes that an earlier edit had changed, at 0:00.3" in run()
    assert history() == [tune(_0=58)]


def test_a_file_of_the_history_can_be_gone_back_to_twice():
    run("--notes", write_notes("mine.csv", tune(_0=58)))
    run("--force")
    [kept] = Path(".jondo/history").glob("*.json")
    for _ in range(2):
        run("--notes", kept)
        assert labels("a.mid") == tune(_0=58)
        edit("a.notes.csv", 3, 65)


def test_a_pitch_as_sung_that_is_changed_in_the_json_gets_a_warning():
    run("-f", "json")
    notes = json.loads(Path("a.json").read_text())["notes"]
    change_json("a.json", notes=[notes[0] | {"hz": 262}, *notes[1:]])
    assert "hz is measured" in run()


def test_search_sees_the_corrections_that_the_last_exports_do_not_span():
    run("--notes", write_notes("mine.csv", tune(_4=66, _5=68)), "-o", "out")
    run("--end", "0.8", "-o", "out")
    query = [(n / 2, 0.5, midi) for n, midi in enumerate([62, 64, 66, 68])]
    assert jondo.search(query, "out")[0].start == pytest.approx(1.3, abs=0.05)


def test_an_unread_edit_of_a_recording_that_swapped_its_name_goes_with_it():
    record_tune("b.wav", [midi - 5 for midi in TUNE])
    transcribe("a.wav", "b.wav")
    edit("a.notes.csv", 0, 58)
    for old, new in ("ac", "ba", "cb"):
        Path(f"{old}.wav").rename(f"{new}.wav")
    said = transcribe("a.wav", "b.wav") + transcribe("a.wav", "b.wav")
    assert "is not used" not in said and "--notes" not in said.replace("jondo view", "")
    assert (labels("a.notes.csv")[0], labels("b.notes.csv")) == (52, tune(_0=58))


@pytest.mark.parametrize("as_input", [False, True])
def test_the_track_of_a_midi_file_can_be_chosen(as_input):
    file = mido.MidiFile(ticks_per_beat=500)
    for name, shift in (("one", 0), ("two", 1)):
        track = file.add_track(name)
        for slot, midi in enumerate(TUNE):
            track.append(mido.Message("note_on", note=midi + shift, time=300 * (slot == 0)))
            track.append(mido.Message("note_off", note=midi + shift, time=500))
    file.save("duo.mid")
    line = ["duo.mid"] if as_input else ["a.wav", "--notes", "duo.mid"]
    assert "--track" in transcribe(*line, "-o", "out", status=1)
    transcribe(*line, "-o", "out", "--track", "two", "-f", "csv")
    assert labels(*Path("out").glob("*.csv")) == [midi + 1 for midi in TUNE]
    assert "--notes" in run("--track", "two", status=2)


@pytest.mark.parametrize("suffix", SUFFIXES.values())
def test_an_edit_that_force_discarded_does_not_come_back_with_the_next(suffix):
    run("-f", ",".join(SUFFIXES))
    edit(f"a{suffix}", 0, 58)
    run("--force", "-f", "f0")
    transcribe(Path("a.wav").rename("b.wav"), "-f", "f0")
    edit(f"b{suffix}", 3, 65)
    transcribe("b.wav", "-f", "csv")
    assert labels("b.notes.csv") == tune(_3=65)
