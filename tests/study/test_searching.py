import os
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from running import link
from signals import sung
from study.melodies import joined, melody, moved, phrase, result, span, sung_by_another

import jondo
from benchmarks.search import between
from jondo._cli import cli
from jondo._study import index, store
from jondo._study.melody import Melody

WANTED = melody(2)[phrase(1)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "caches"))
    for seed in range(6):
        result(melody(seed)).save(tmp_path / "archive" / f"take {seed}.json")
    return tmp_path / "archive"


@pytest.fixture
def reads(monkeypatch):
    """The names of the files that are read."""
    names, read = [], index._read
    monkeypatch.setattr(index, "_read", lambda p, *rest: (names.append(p.name), read(p, *rest))[1])
    return names


def best(folder, query=WANTED):
    return jondo.search(query, folder)[0].name


@pytest.mark.parametrize(("semitones", "pace"), [(0, 1), (-2.12, 1.13), (12.5, 0.6), (-7, 1.8)])
def test_a_phrase_is_found_in_any_key_and_at_another_pace(folder, semitones, pace):
    hits = jondo.search(moved(WANTED, semitones, pace, 5), folder)
    first = hits[0]
    assert (first.name, first.path) == ("take 2", folder / "take 2.json")
    assert (first.start, first.end) == pytest.approx(span(WANTED), abs=0.01)
    assert first.transposition == pytest.approx(-semitones, abs=0.02)
    assert first.pace == pytest.approx(1 / pace, abs=0.03)
    assert [hit.distance for hit in hits] == sorted(hit.distance for hit in hits)
    assert len(hits) == 10
    assert hits[1].distance > first.distance + 0.3


@pytest.mark.parametrize("seed", range(4))
def test_another_singer_finds_it(folder, seed):
    assert best(folder, sung_by_another(WANTED, seed)) == "take 2"


def test_each_place_in_one_recording_is_a_hit_of_its_own(tmp_path):
    rows = joined(WANTED, melody(9), moved(WANTED, 3), WANTED)
    result(rows).save(tmp_path / "1922" / "a.b.notes.csv")
    hits = jondo.search(WANTED, tmp_path, top=3)
    assert {hit.name for hit in hits} == {"1922/a.b"}
    assert sorted(hit.start for hit in hits) == pytest.approx(rows[[0, -28, -14], 0], abs=0.01)


def test_a_hit_does_not_reach_across_an_interlude_for_one_note(tmp_path):
    rows = joined(WANTED[:1], WANTED[1:], rest=20)
    result(rows).save(tmp_path / "a.json")
    assert jondo.search(WANTED, tmp_path)[0].start == pytest.approx(rows[1, 0])


@pytest.mark.parametrize("rest", [2.5, 20])
def test_a_hit_ends_at_a_break_that_the_query_lacks(tmp_path, rest):
    rows = joined(WANTED[:10], WANTED[10:], rest=rest)
    result(rows).save(tmp_path / "broken.json")
    result(moved(WANTED, 2, 1.1)).save(tmp_path / "whole.json")
    whole, broken = jondo.search(WANTED, tmp_path, top=2)
    assert (whole.name, broken.name) == ("whole", "broken")
    assert (broken.start, broken.end) == pytest.approx(span(rows[:10]), abs=0.01)


def test_a_query_with_a_break_is_found_with_a_longer_one_or_none_but_not_with_another(tmp_path):
    first, second, third = (melody(2)[phrase(index)] for index in range(3))
    takes = {
        "longer": joined(first, joined(second, third), rest=40),
        "none": joined(first, second, third),
        "elsewhere": joined(joined(first, second), third, rest=12),
    }
    for name, rows in takes.items():
        result(rows).save(tmp_path / f"{name}.json")
    hits = jondo.search(joined(first, joined(second, third), rest=30), tmp_path, top=3)
    takes["elsewhere"] = takes["elsewhere"][:28]
    assert {hit.name: (hit.start, hit.end) for hit in hits} == {
        name: pytest.approx(span(rows), abs=0.01) for name, rows in takes.items()
    }


@pytest.mark.parametrize("seed", range(3))
def test_no_hit_is_a_scrap_or_spans_a_break_however_many_are_asked_for(tmp_path, seed):
    takes = {
        str(n): joined(*np.split(melody(n, phrases=6), [3, 17, 23, 50, 78]), rest=3 + n)
        for n in range(10, 16)
    }
    for name, rows in takes.items():
        result(rows).save(tmp_path / f"{name}.json")
    query = melody(seed, phrases=2)[:20]
    hits = jondo.search(query, tmp_path, top=100)
    assert len(hits) >= 10
    for hit in hits:
        sung = between(Melody(takes[hit.name]), hit.start, hit.end)
        assert sung.durations.sum() > 0.499 * query[:, 1].sum()
        assert hit.end - hit.start > 0.499 * np.ptp(span(query))
        assert sung.rests.max() < 1


def test_a_folder_of_scraps_has_no_hits_and_the_command_says_so(tmp_path):
    result(WANTED[:4]).save(tmp_path / "archive" / "a.json")
    line = ["search", str(result(WANTED).save(tmp_path / "q.json")), str(tmp_path / "archive")]
    assert "fits even half of the query" in CliRunner().invoke(cli, line).stdout


def test_a_long_query_and_a_part_of_one(folder):
    long = melody(7, phrases=20)
    result(joined(melody(8), long, melody(9))).save(folder / "long.json")
    hit = jondo.search(moved(long, 4, 0.85), folder)[0]
    assert (hit.name, hit.end - hit.start) == ("long", pytest.approx(np.ptp(span(long)), abs=0.5))
    start, end = span(WANTED)
    hit = jondo.search(folder / "take 2.json", folder, start=start, end=f"0:{end:05.2f}")[0]
    assert (hit.start, hit.end) == pytest.approx((start, end), abs=0.01)


def test_a_part_of_a_result_from_which_a_program_took_a_note(folder):
    whole, (start, end) = jondo.load(folder / "take 2.json"), span(WANTED)
    query = replace(whole, notes=whole.notes[1:], onset_cues=["step"] * len(whole.notes))
    assert jondo.search(query, folder, start=start, end=end)[0].name == "take 2"


def test_the_index_follows_the_folder_and_reads_only_what_changed(folder, reads):
    assert best(folder) == best(folder) == "take 2"
    assert len(reads) == 6
    (folder / "take 2.json").rename(folder / "renamed.json")
    assert best(folder) == "renamed"
    result(melody(30)).save(folder / "renamed.json")
    result(joined(melody(31), WANTED)).save(folder / "new" / "added.json")
    assert best(folder) == "new/added"
    assert sorted(reads[6:]) == ["added.json", "renamed.json", "renamed.json"]
    shutil.rmtree(folder / "new")
    assert jondo.search(WANTED, folder)[0].distance > 0.3


def test_a_correction_is_seen_though_size_and_time_stay(tmp_path):
    path = result(WANTED).save(tmp_path / "a.notes.csv")
    assert jondo.search(WANTED, tmp_path)[0].transposition == 0
    before = path.stat()
    path.write_bytes(result(moved(WANTED, 2)).save(tmp_path / ".other.csv").read_bytes())
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size
    assert jondo.search(WANTED, tmp_path)[0].transposition == 2


def test_a_damaged_result_costs_only_itself(folder):
    assert best(folder) == "take 2"
    whole = (folder / "take 1.json").read_bytes()
    (folder / "take 1.json").write_bytes(whole[:-50])
    (folder / "odd.notes.csv").write_text("0,1,60\n1,one,62\n")
    link(folder / "gone.json", "nowhere")
    link(folder / "loop", "loop")
    result([]).save(folder / "guitar.json")
    for _ in range(2):
        with pytest.warns(jondo.JondoWarning) as caught:
            names = [hit.name for hit in jondo.search(WANTED, folder, top=100)]
        assert len(caught) == 3
        assert any("take 1.json" in str(warning.message) for warning in caught)
        assert names[0] == "take 2"
        assert "take 1" not in names
    (folder / "take 1.json").write_bytes(whole)
    with pytest.warns(jondo.JondoWarning):
        assert best(folder, melody(1)[phrase(0)]) == "take 1"


@pytest.mark.parametrize("damage", ["garbage", "cut", "outlines", "melodies"])
def test_a_damaged_index_is_made_anew(folder, damage, reads):
    before, path = jondo.search(WANTED, folder), folder / store.NAME
    if damage in ("garbage", "cut"):
        path.write_bytes(b"x" * 9000 if damage == "garbage" else path.read_bytes()[:9000])
    else:
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(f"UPDATE {damage} SET crc = 0")
    assert jondo.search(WANTED, folder) == jondo.search(WANTED, folder) == before
    assert len(reads) == 12


def test_a_folder_that_takes_no_index_has_it_elsewhere_or_nowhere(folder, tmp_path, reads):
    (folder / store.NAME).mkdir()  # which stops even root
    assert best(folder) == best(folder) == "take 2"
    assert len(reads) == 6
    shutil.rmtree(tmp_path / "caches")
    (tmp_path / "caches").touch()
    with pytest.warns(jondo.JondoWarning, match="no index can be written"):
        assert best(folder) == "take 2"


@pytest.mark.parametrize("lock", ["EXCLUSIVE", "IMMEDIATE"])
def test_a_locked_index_is_told_of_before_another_is_made_and_is_left_whole(folder, reads, lock):
    assert best(folder) == "take 2"
    (folder / "take 2.json").rename(folder / "renamed.json")
    with closing(sqlite3.connect(folder / store.NAME)) as other:
        other.execute(f"BEGIN {lock}")
        with pytest.warns(jondo.JondoWarning, match=f"{store.NAME}: is locked") as caught:
            told = []
            hits = jondo.search(WANTED, folder, progress=lambda _: told.append(len(caught)))
    assert hits[0].name == "renamed"
    assert told[-7:] == [1] * 7  # for each of six files, and at the end
    reads.clear()
    assert best(folder) == "renamed"
    assert reads == ["renamed.json"]


def test_the_command_tells_of_a_locked_index(folder):
    with closing(sqlite3.connect(folder / store.NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        outcome = CliRunner().invoke(cli, ["search", str(folder / "take 2.json"), str(folder)])
    assert outcome.stdout.splitlines()[1].startswith("take 2")
    assert "is locked by another program; going on without it" in outcome.stderr


def test_recordings_are_transcribed_once_and_give_way_to_their_results(tmp_path, reads):
    soundfile.write(tmp_path / "toná.wav", sung(WANTED[:, :0:-1], 16000, vibrato=0.2), 16000)
    for _ in range(2):
        hit = jondo.search(moved(WANTED, 2), tmp_path)[0]
    assert (hit.name, hit.start, reads) == ("toná", pytest.approx(0.3, abs=0.1), ["toná.wav"])
    jondo.transcribe(tmp_path / "toná.wav").save(tmp_path / "results" / "mine.json")
    assert {hit.name for hit in jondo.search(WANTED, tmp_path)} == {"results/mine"}


def searched(folder, query=WANTED):
    return jondo.search(query, folder)[0].path.name


def test_of_files_with_the_same_notes_the_result_is_searched(folder, reads):
    for suffix in (".table.csv", ".notes.csv", ".svl", ".mid"):
        jondo.load(folder / "take 2.json").save(folder / f"take 2{suffix}")
    (folder / "index.csv").write_text("file,notes\n")
    assert searched(folder) == searched(folder) == "take 2.json"
    assert len(reads) == 10


@pytest.fixture
def recording(tmp_path):
    soundfile.write(tmp_path / "a.wav", sung(WANTED[:, :0:-1], 16000, vibrato=0.2), 16000)
    return tmp_path / "a.wav"


def transcribe(recording, *flags):
    line = ["transcribe", str(recording), "-o", str(recording.parent / "out"), *flags]
    assert CliRunner().invoke(cli, line).exit_code == 0
    return recording.parent / "out"


def one_label_moved(draft):
    first, *others = draft.notes
    return replace(draft, notes=[replace(first, midi=first.midi + 1), *others])


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize("suffix", [".table.csv", ".notes.csv", ".svl", ".mid"])
def test_a_corrected_note_file_comes_before_the_draft(recording, suffix, has_record):
    out = transcribe(recording, "-f", "json,table,csv,svl,midi")
    if not has_record:
        (out / ".jondo.sqlite").unlink()
    assert searched(out) == "a.json"
    corrected = one_label_moved(jondo.load(out / "a.json")).save(out / f"a{suffix}")
    os.utime(corrected, (1e9, 1e9))  # copying a folder leaves its times in any order
    assert searched(out) == searched(out) == corrected.name
    page = jondo.search(WANTED, out, top=1).save(out / "hits.html")
    corrected.unlink()
    assert searched(out) == "a.json"
    with_sound = jondo.search(WANTED, out, top=1).save(out / "other.html")
    assert page.stat().st_size > 0.9 * with_sound.stat().st_size


def test_an_older_draft_gives_way_and_of_two_corrections_the_later_counts(recording):
    transcribe(recording, "-f", "csv", "--method", "paper")
    out = transcribe(recording, "-f", "json")
    assert searched(out) == "a.json"
    draft = jondo.load(out / "a.json")
    corrected = replace(
        draft, notes=[*draft.notes[:-1], replace(draft.notes[-1], duration=0.5, edited=True)]
    )
    corrected.save(out / "a.json")
    (out / ".jondo.sqlite").unlink()
    os.utime(out / "a.json", (1e9, 1e9))
    assert searched(out) == "a.json"
    one_label_moved(corrected).save(out / "a.notes.csv")
    assert searched(out) == "a.notes.csv"
    corrected.save(out / "a.json")
    os.utime(out / "a.notes.csv", (1e9, 1e9))
    assert searched(out) == "a.json"


def test_a_file_that_cannot_be_read_hides_none_of_its_name(recording, tmp_path):
    (tmp_path / "a.json").write_text('{"singer": "Pastora"}')
    for name in ("a.wav", "a.notes.csv", "a.notes.csv"):
        with pytest.warns(jondo.JondoWarning, match="a.json: is not a result"):
            assert searched(tmp_path) == name
        if name == "a.wav":
            result(WANTED).save(tmp_path / "a.notes.csv")


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ([], "too short"),
        (WANTED[-3:], "too short.*3 notes"),
        (moved(WANTED[:5], pace=0.3), "too short"),
        ([(n, 0.5, 60) for n in range(9)], "one pitch"),
        ([(2 * n, 2, 60 + n % 2) for n in range(200)], "limit is 300 s"),
    ],
)
def test_a_query_that_means_nothing_gets_a_message(folder, query, words):
    with pytest.raises(jondo.OptionError, match=words):
        jondo.search(query, folder)
    assert not (folder / store.NAME).exists()


def test_a_folder_with_nothing_to_search_gets_a_message(tmp_path):
    with pytest.raises(jondo.FormatError, match="holds no results"):
        jondo.search(WANTED, tmp_path)
    (tmp_path / "a.json").write_text("{")
    with pytest.raises(jondo.FormatError, match=r"nothing that can be searched.*a\.json"):
        jondo.search(WANTED, tmp_path)
    with pytest.raises(jondo.FormatError, match="is not a folder"):
        jondo.search(WANTED, tmp_path / "a.json")


def test_another_recording_of_the_same_name_is_not_played_under_a_hit(recording, tmp_path):
    jondo.transcribe(recording).save(tmp_path / "out" / "a.json")
    recording.unlink()
    soundfile.write(tmp_path / "out" / "a.flac", sung([(57, 9)], 16000), 16000)
    with pytest.warns(jondo.JondoWarning, match="has changed since"):
        jondo.search(WANTED, tmp_path / "out", top=1).save(tmp_path / "hits.html")
