"""A person's notes or curve reach every format, and no plain rerun takes them away."""

import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from running import files, index, record, transcribe

import jondo

NOTES = "0.3,0.5,{}\n0.8,0.5,60\n"
ALL = "csv,table,midi,svl,json"


@pytest.fixture(autouse=True)
def _first_run(_in_an_empty_folder):
    record("in/a.wav")
    run()


def run(*flags, audio="in/a.wav", status=0):
    return transcribe(audio, "-o", "out", *flags, status=status)


def firsts(*endings):
    return {jondo.load(f"out/a.{ending}").notes[0].midi for ending in endings}


def kept_firsts():
    return {jondo.load(path).notes[0].midi for path in Path("out/.jondo/history").iterdir()}


def write_notes(path, first):
    Path(path).write_text(NOTES.format(first))
    return path


def write_curve(path, hz=349.2):
    Path(path).write_text("".join(f"{n / 100},{hz * (30 < n < 130)}\n" for n in range(160)))
    return path


def edit(ending, first=58):
    """Through the library, which leaves no mark of the change."""
    result = jondo.transcribe("in/a.wav")
    note = replace(result.notes[0], midi=first, hz=440 * 2 ** ((first - 69) / 12), cents=0)
    replace(result, notes=[note, *result.notes[1:]]).save(f"out/a.{ending}")


def save_from_the_editor(path, **changes):
    result = jondo.transcribe("in/a.wav", notes=[(0.3, 0.5, 59), (0.8, 0.5, 60)])
    return replace(result, checked=[(0.3, 1.3)], **changes).save(path)


@pytest.mark.parametrize("ending", ["notes.csv", "table.csv", "mid", "svl", "json"])
def test_an_edit_of_any_note_file_reaches_the_others(ending):
    run("-f", ALL)
    edit(ending)
    edited = Path(f"out/a.{ending}").read_bytes()
    assert f"a.{ending}: has been edited (notes), and the other" in run("-f", ALL)
    assert firsts("notes.csv", "table.csv", "mid", "svl", "json") == {58}
    assert Path(f"out/a.{ending}").read_bytes() == edited
    before = files("out")
    run("-f", ALL)
    assert files("out") == before


def test_it_does_so_in_a_folder_run_that_does_not_ask_for_the_edited_format():
    write_notes("out/a.notes.csv", 58)
    said = run("-f", "musicxml", audio="in")
    assert "<alter>" in Path("out/a.musicxml").read_text()
    assert "a.mid: left from an earlier run" in said
    assert index("out")["a.wav"]["corrected"] == "1"


def test_each_further_edit_does_too_and_other_options_leave_the_notes():
    for first, flags in [(58, []), (59, []), (58, []), (58, ["--tonic", "Bb", "--detail", "0"])]:
        write_notes("out/a.notes.csv", first)
        run("-f", "midi,json", *flags)
        assert firsts("mid", "json") == {first}
    assert jondo.load("out/a.json").tonic == 10


def test_of_two_edits_of_one_note_the_later_counts_with_a_warning():
    write_notes("out/a.notes.csv", 58)
    os.utime("out/a.notes.csv", (1e9, 1e9))
    edit("mid", 59)
    said = run("-f", "svl")
    assert f"Warning: {Path('out/a.mid')}: changes notes that an earlier edit had changed" in said
    assert (firsts("svl"), firsts("notes.csv")) == ({59}, {58})
    run()
    assert firsts("notes.csv") == {59} and {58} == kept_firsts()


def test_given_notes_overrule_an_edit_until_it_is_edited_again():
    write_notes("out/a.notes.csv", 58)
    assert "mine.csv: changes notes that an earlier" in run("--notes", write_notes("mine.csv", 59))
    run()
    assert firsts("mid") == {59}
    write_notes("out/a.notes.csv", 56)
    run()
    assert firsts("mid") == {56}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.3,0.5,57\n0.3,0.5,60\n0.8,0.5,60\n", "line 1: the note at"),
        ("", "holds no notes"),
        ("9,1,57\n", "past the end"),
    ],
)
def test_an_edit_that_cannot_be_used_is_kept_and_said_each_time(text, cause):
    Path("out/a.notes.csv").write_text(text)
    for _ in range(2):
        said = run("-f", "csv,svl")
        assert "is not used" in said and cause in said
    assert Path("out/a.notes.csv").read_text() == text


def test_an_edit_is_not_put_on_another_recording():
    write_notes("out/a.notes.csv", 58)
    record("in/a.wav", 64)
    assert "the recording has changed" in run()
    assert firsts("mid") == {64}


def test_an_edited_curve_gives_new_notes_each_time():
    run("-f", "f0")
    for hz, first in [(349.2, 65), (392, 67)]:
        write_curve("out/a.f0.csv", hz)
        run()
        assert firsts("notes.csv", "mid") == {first}


@pytest.mark.parametrize("then", ["stays", "is deleted", "is reused"])
@pytest.mark.parametrize("flag", ["--f0", "--notes"])
def test_a_plain_rerun_keeps_what_was_made_from_a_persons_file(flag, then):
    run(flag, write_curve("mine.csv") if flag == "--f0" else write_notes("mine.csv", 65))
    before = files("out")
    if then == "is deleted":
        Path("mine.csv").unlink()
    elif then == "is reused":
        write_notes("mine.csv", 50)
    assert ("mine.csv: has changed" in run()) == (then == "is reused")
    assert files("out") == before
    run("--method", "paper")
    assert firsts("notes.csv", "mid") == {65}
    run("-f", "json", audio="in")
    run("-f", "table")
    assert firsts("json", "table.csv") == {65}
    if (flag, then) == ("--f0", "stays"):
        assert jondo.load("out/a.json").pitch.hz.max() == pytest.approx(349.2)
    run("--force", "-f", "csv,midi,json")
    assert "Warning" not in run() and firsts("notes.csv", "mid") == {57}


def test_deleting_the_exports_does_not_delete_the_correction():
    run("--notes", write_notes("mine.csv", 65))
    for name in files("out"):
        Path("out", name).unlink()
    assert "corrected, in" in run() and firsts("mid") == {65}


@pytest.mark.parametrize("audio", ["in/a.wav", "out/a.json"])
def test_the_editors_json_in_the_folder_is_taken_up_whole(audio):
    saved = save_from_the_editor("out/a.json", tonic=4, mode="phrygian").read_bytes()
    assert "E Phrygian" in run("-f", "csv,midi,json", audio=audio)
    assert firsts("notes.csv", "mid") == {59} and Path("out/a.json").read_bytes() == saved
    assert "E Phrygian" in run("-f", "csv,midi,json", "--method", "paper")
    assert firsts("notes.csv", "mid", "json") == {59}


def test_the_editors_json_from_elsewhere_outlasts_its_file():
    run("-f", "csv,json", audio=save_from_the_editor("a.json"))
    Path("a.json").unlink()
    run("-f", "csv,midi,json")
    assert firsts("notes.csv", "mid", "json") == {59}
    assert jondo.load("out/a.json").checked == [(0.3, 1.3)]


@pytest.mark.parametrize("place", ["out/a.json", "a.json"])
def test_later_edits_of_a_table_keep_the_editors_marks_key_and_curve(place):
    pitch = jondo.transcribe("in/a.wav", f0=write_curve("mine.csv")).pitch
    changes = {"pitch": pitch, "given": ("notes", "pitch"), "tonic": 4, "mode": "minor"}
    run("-f", "csv,json", audio=save_from_the_editor(place, **changes))
    Path("a.json").unlink(missing_ok=True)
    for first in (58, 56):
        write_notes("out/a.notes.csv", first)
        assert "E minor" in run("-f", "json,midi,f0")
        assert firsts("mid") == {first} and "349.2" in Path("out/a.f0.csv").read_text()
        assert jondo.load("out/a.json").checked == [(0.3, 1.3)]


def test_an_output_given_alone_stays_with_its_own_recording():
    record("in/deep/a.wav", 62)
    run(audio="in")
    run("-f", "midi", audio=write_notes("out/deep/a.notes.csv", 63))
    assert (firsts("mid"), jondo.load("out/deep/a.mid").notes[0].midi) == ({57}, 63)


def test_notes_that_the_page_saved_beside_itself_are_taken_up():
    shutil.rmtree("out")
    run("-f", "html")
    os.utime("out/a.html", (1e9, 1e9))
    write_notes("out/a.notes.csv", 58)
    run()
    assert firsts("notes.csv", "mid") == {58}


def test_so_is_a_key_that_was_chosen_there():
    run("-f", "html")
    os.utime("out/a.html", (1e9, 1e9))
    jondo.transcribe("in/a.wav", tonic="F", mode="major").save("out/a.json")
    assert "F major" in run("-f", "json,html")
    assert "F major" in run("-f", "json,table")


def test_someone_elses_notes_are_named_and_not_used():
    shutil.rmtree("out")
    Path("out").mkdir()
    write_notes("out/a.notes.csv", 58)
    assert "a.notes.csv: is not jondo's, so its notes are not used" in run("-f", "midi")
    assert firsts("mid") == {57}


def test_a_saved_result_beside_an_edit_gives_the_edited_notes():
    run("-f", "json")
    write_notes("out/a.notes.csv", 58)
    Path("in/a.wav").unlink()
    run("-f", "midi", audio="out/a.json")
    assert firsts("mid") == {58}


def test_force_keeps_even_an_edit_that_no_run_has_seen_as_a_dated_json():
    write_notes("out/a.notes.csv", 58)
    said = run("--force")
    [kept] = Path("out/.jondo/history").glob("a.20??-??-??-*.json")
    assert str(kept) in said and "follow it" not in said
    assert firsts("notes.csv", "mid") == {57} and kept_firsts() == {58}
    run("--notes", kept)
    assert firsts("notes.csv", "mid") == {58}


def test_an_edited_output_given_alone_is_measured_on_its_recording():
    run("-f", "midi,json", audio=write_notes("out/a.notes.csv", 58))
    assert set(files("out")) == {"a.notes.csv", "a.mid", "a.json"}
    assert firsts("mid", "json") == {58}
    assert json.loads(Path("out/a.json").read_text())["recording"]["path"].endswith("a.wav")


def test_notes_alone_convert_again_when_they_change_and_keep_apart_from_a_namesake():
    for first in (58, 59):
        run("-f", "midi,musicxml,html", audio=write_notes("b.notes.csv", first))
        assert jondo.load("out/b.mid").notes[0].midi == first
    assert "already done" in run("-f", "midi", audio="b.notes.csv")
    assert "no pitch curve" in run("-f", "f0", audio="b.notes.csv", status=1)
    run("-f", "midi", audio=write_notes("in/b.notes.csv", 50))
    assert jondo.load("out/b.mid").notes[0].midi == 59


def test_a_star_does_not_take_the_last_runs_results_for_inputs():
    transcribe("in", "-o", "in", "-f", ALL)
    before = files("in")
    transcribe(*Path("in").glob("[!.]*"), "-o", "in", "-f", ALL)
    assert files("in").keys() == before.keys()


def test_a_recording_keeps_its_name_and_its_edits_when_a_namesake_joins_the_folder():
    write_notes("out/a.notes.csv", 58)
    record("in/a.flac", 64)
    for _ in range(2):
        run(audio="in")
        assert (firsts("mid"), firsts("flac.mid")) == ({58}, {64})
    assert index("out")["a.wav"]["name"] == "a"


@pytest.mark.parametrize(
    ("first", "then", "name"), [("in", "in/x/b.wav", "x/b"), ("in/x/b.wav", "in", "b")]
)
def test_corrections_reach_every_name_of_the_recording(first, then, name):
    record("in/x/b.wav", 62)
    run(audio=first)
    write_notes(Path(f"out/{name}.notes.csv"), 63)
    run(audio=then)
    run(audio=first)
    assert {jondo.load(f"out/{it}.mid").notes[0].midi for it in ("b", "x/b")} == {63}


@pytest.mark.parametrize("flags", [[], ["--notes", "mine.csv"]])
def test_an_edit_that_is_taken_back_stays_taken_back(flags):
    path = Path("out/a.notes.csv")
    original = path.read_bytes()
    write_notes("mine.csv" if flags else path, 58)
    run(*flags)
    path.write_bytes(original)
    for _ in range(2):
        run()
        assert path.read_bytes() == original and firsts("mid") == {57}


def test_an_earlier_file_that_a_run_failed_to_replace_is_no_edit():
    shutil.copy2("out/a.notes.csv", "earlier.csv")
    run("--notes", write_notes("mine.csv", 58))
    shutil.copy2("earlier.csv", "out/a.notes.csv")
    run()
    assert firsts("notes.csv", "mid") == {58}


def test_a_given_file_that_has_changed_since_is_pointed_out():
    run("--notes", write_notes("mine.csv", 58))
    assert "Warning" not in run("-f", "svl")
    write_notes("mine.csv", 59)
    assert "mine.csv: has changed since it was given" in run("-f", "table")


def test_a_curve_outlasts_its_file_though_no_export_held_it():
    run("--f0", write_curve("mine.csv"))
    Path("mine.csv").unlink()
    assert "Warning" not in run("-f", "f0") and "349.2" in Path("out/a.f0.csv").read_text()


def test_corrections_that_cannot_be_carried_on_are_pointed_out():
    run("--notes", write_notes("mine.csv", 58))
    record("in/a.wav", 64)
    assert "made from corrections that the new files lack" in run("-f", "table")
    assert "the recording has changed" in run() and kept_firsts() == {58}
    record("in/a.wav")
    run()
    assert firsts("mid") == {58}


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_part_does_not_stand_in_for_the_whole(is_deleted):
    run("--notes", write_notes("mine.csv", 58))
    if is_deleted:
        Path("mine.csv").unlink()
    run("--start", "0.8", "-f", "json")
    run("-f", "table")
    assert (firsts("json"), firsts("table.csv")) == ({60}, {58})


def test_nor_does_it_replace_the_only_copy_of_the_editors_marks():
    run("-f", "csv,json", audio=save_from_the_editor("a.json"))
    Path("a.json").unlink()
    write_notes("out/a.notes.csv", 58)
    run("--start", "0.8", "-f", "json")
    run("-f", "json")
    assert firsts("json") == {58} and jondo.load("out/a.json").checked == [(0.3, 1.3)]


@pytest.mark.parametrize("words", [["out/a.notes.csv"], ["in/a.wav", "--notes", "out/a.notes.csv"]])
def test_the_marks_also_stay_where_the_edited_table_is_named(words):
    run("-f", "csv,json", audio=save_from_the_editor("a.json"))
    write_notes("out/a.notes.csv", 58)
    run(*words[1:], "-f", "json", audio=words[0])
    saved = jondo.load("out/a.json")
    assert (saved.notes[0].midi, saved.checked, saved.source.name) == (58, [(0.3, 1.3)], "a.wav")


def test_the_only_copy_of_a_curve_outlasts_edits_of_the_notes():
    run("--f0", write_curve("mine.csv"), "-f", "csv,f0,table")
    Path("mine.csv").unlink()
    for first in (64, 66):
        write_notes("out/a.notes.csv", first)
        run("-f", "midi")
    run("-f", "f0,table,json")
    assert firsts("table.csv", "json") == {66} and "349.2" in Path("out/a.f0.csv").read_text()
    assert jondo.load("out/a.json").pitch.hz.max() == pytest.approx(349.2)


def test_the_only_copy_of_the_notes_outlasts_new_curves():
    run("--notes", write_notes("mine.csv", 65))
    Path("mine.csv").unlink()
    run("--f0", write_curve("curve.csv", 392), "-f", "f0")
    run("--f0", write_curve("curve.csv", 440), "-f", "csv,table")
    assert firsts("notes.csv", "table.csv") == {65}


def test_files_that_the_page_saved_together_are_not_said_to_disagree():
    saved = jondo.load(save_from_the_editor("out/a.json"))
    saved.save("out/a.notes.csv")
    saved.save("out/a.mid")
    assert "lack" not in run("-f", "table")


def test_nor_are_an_edit_and_the_result_that_was_made_from_it():
    write_notes("out/a.notes.csv", 58)
    run("-f", "json")
    assert "lack" not in run("-f", "table", audio="out/a.json")


def test_a_file_that_the_page_saved_is_no_error_once_it_is_overruled():
    shutil.rmtree("out")
    run("-f", "html")
    os.utime("out/a.html", (1e9, 1e9))
    saved = [save_from_the_editor(f"out/a.{ending}") for ending in ("json", "notes.csv")]
    before = {path.read_bytes() for path in saved}
    for flags in (["--notes", write_notes("mine.csv", 56)], []):
        run(*flags, "-f", "csv,midi,json,html")
    assert firsts("mid", "json", "notes.csv") == {56}
    assert before < {path.read_bytes() for path in Path("out/.jondo/history").iterdir()}


def test_given_notes_leave_the_curve_and_marks_of_a_result_that_they_overrule():
    pitch = jondo.transcribe("in/a.wav", f0=write_curve("curve.csv")).pitch
    save_from_the_editor("out/a.json", pitch=pitch, given=("notes", "pitch"))
    run("--notes", write_notes("mine.csv", 65), "-f", "json")
    result = jondo.load("out/a.json")
    assert (result.notes[0].midi, result.checked) == (65, [(0.3, 1.3)])
    assert result.pitch.hz.max() == pytest.approx(349.2)
