import json
import shutil
from dataclasses import fields, replace

import numpy as np
import pytest
from corpus.archives import PATTERN, rows_of, with_curve
from running import record, transcribe
from study.melodies import melody, moved, result, sung_by_another, with_form
from web.study_pages import recorded

import jondo

TUNE = np.array([64, 65, 67, 69, 67, 65, 64, 62, 64, 71, 69, 67, 65, 64.0])


@pytest.fixture(scope="module")
def corpus(archive):
    return jondo.Corpus(archive, pattern=PATTERN)


def test_the_table_has_a_row_for_each_note(corpus, archive):
    table = corpus.table()
    results = [jondo.load(path) for path in sorted(archive.glob("*.json"))]
    assert table["onset"] == [note.onset for it in results for note in it.notes]
    assert {len(column) for column in table.values()} == {len(table["onset"])}
    wanted = {"recording", "cents_from_tonic", "style", *(it.name for it in fields(jondo.Note))}
    assert wanted <= table.keys()
    assert (table["recording"][0], table["year"][-1]) == ("solea-alta-ana-1910", 1913)


def test_cents_are_signed_and_the_same_in_any_key_octave_and_tuning():
    takes = [
        with_curve(TUNE + up, 0.5, tonic) for up, tonic in ((0, "E"), (-15.3, "C#"), (7.2, "B"))
    ]
    cents = np.reshape(jondo.Corpus(takes).table()["cents_from_tonic"], (3, -1))
    assert cents == pytest.approx(np.tile(100 * (TUNE - 64), (3, 1)), abs=0.1)


def test_notes_outside_any_verse_stay_with_the_whole_recording():
    tape = with_form(with_curve(TUNE, 0.5), [(2, 8, "")], [(8, 14, "")])
    corpus = jondo.Corpus([tape], {"name": ["sung"] * 2, "verse": ["", 1], "style": ["x", "y"]})
    first = rows_of(corpus.table())[1]
    assert (first["verse"], first["style"], first["cents_from_tonic"]) == (None, "x", 100)
    assert corpus.where(style="y").table()["verse"] == [1] * 6


def test_an_unsure_tonic_gives_no_cents():
    unsure = result([(n, 0.9, 60 + n % 2) for n in range(5)], "unsure")
    corpus = jondo.Corpus([unsure, with_curve(TUNE, 0.5)])
    assert corpus.table()["cents_from_tonic"][:6] == [None] * 5 + [0]
    with pytest.warns(jondo.JondoWarning, match="tonic is unsure in unsure"):
        assert sum(corpus.intonation().table()["seconds"]) == pytest.approx(7)
    with pytest.raises(jondo.FormatError, match="name it in the editor"):
        corpus.where(recording="unsure").intonation()


def test_a_column_of_the_metadata_hides_none_of_ours():
    table = jondo.Corpus([with_curve(TUNE, 0.5)], {"name": ["sung"], "duration": ["long"]}).table()
    assert (table["duration"][0], table["metadata_duration"][0]) == (0.5, "long")


def test_where_takes_values_lists_and_tests(corpus):
    assert len(corpus) == 12
    assert len(corpus.where(style="alta")) == 4
    assert (len(corpus.where(year=1910.0)), len(corpus.where(style="alta", Style="baja"))) == (3, 0)
    assert len(corpus.where(Style=["alta", "baja"], year="1910")) == 2
    assert len(corpus.where(year=range(1911, 1913)).where(singer=lambda it: "ñ" in it)) == 3
    assert corpus.where(style="x").table() == {column: [] for column in corpus.table()}
    assert corpus.where(style="x").verses() == {column: [] for column in corpus.verses()}
    with pytest.raises(jondo.OptionError, match="no column 'palo': choose from style, singer"):
        corpus.where(palo="x")
    with pytest.raises(jondo.OptionError, match="no verse has style='x', so there is nothing to"):
        corpus.where(style="x").align()


def test_a_damaged_result_costs_only_itself(archive, tmp_path):
    folder = shutil.copytree(archive, tmp_path / "copy")
    first, second, third, *rest = sorted(folder.glob("*.json"))
    first.write_bytes(first.read_bytes()[:500])
    second.write_bytes(b"\0\xff" * 99)
    result([]).save(third)
    for given in (folder, [first, second, third, *rest]):
        with pytest.warns(jondo.JondoWarning, match="left out") as caught:
            assert len(jondo.Corpus(given)) == 9
        assert [
            path.stem in str(it.message)
            for path, it in zip((first, second, third), caught, strict=True)
        ] == [True] * 3


def test_what_is_no_corpus_is_refused(tmp_path):
    for given, cause in (
        (tmp_path, "holds no results"),
        (tmp_path / "x", "is not a folder"),
        ([], "nothing"),
    ):
        with pytest.raises(jondo.FormatError, match=cause):
            jondo.Corpus(given)
    for wrong in (3, [3]):
        with pytest.raises(jondo.OptionError, match="must be"):
            jondo.Corpus(wrong)


def test_results_of_one_name_stay_apart(tmp_path):
    one = result(melody(1))
    given = [one, one, one.save(tmp_path / "a/x.json"), one.save(tmp_path / "b/x.notes.csv")]
    names = list(dict.fromkeys(jondo.Corpus(given).table()["recording"]))
    assert names == ["melody", "melody #2", "a/x", "b/x"]


def test_a_correction_in_any_export_counts_and_the_recording_is_not_read_twice(tmp_path):
    record(tmp_path / "a.wav")
    transcribe(tmp_path / "a.wav", "-f", "json,csv", "--tonic", "A", "-o", tmp_path)
    notes = tmp_path / "a.notes.csv"
    notes.write_text(notes.read_text().replace(",60", ",62"))
    for given in (tmp_path, [tmp_path / "a.json"]):
        corpus = jondo.Corpus(given)
        assert corpus.table()["cents_from_tonic"] == pytest.approx([0, 500], abs=15)
        assert [it.cents for it in corpus.intonation().peaks] == pytest.approx([0, 500], abs=15)
        assert corpus.verses()["corrected"] == [True]


@pytest.mark.parametrize("has_record", [True, False])
def test_a_numbered_save_is_a_correction_and_not_another_recording(tmp_path, has_record):
    record(tmp_path / "in/a.wav"), record(tmp_path / "in/a (1).wav", first=50)
    transcribe(tmp_path / "in", "-f", "json", "-o", tmp_path / "out")
    saved = json.loads((tmp_path / "out/a.json").read_text())
    saved["notes"][1] |= {"midi": 64, "edited": True}
    (tmp_path / "out/a (2).json").write_text(json.dumps(saved))
    if not has_record:
        shutil.rmtree(tmp_path / "out/.jondo")
        (tmp_path / "out/.jondo.sqlite").unlink()
    for _ in range(1 + has_record):
        table = jondo.Corpus(tmp_path / "out").table()
        assert (table["recording"][::2], table["midi"]) == (["a", "a (1)"], [57, 64, 50, 53])
        transcribe(tmp_path / "in", "-f", "json", "-o", tmp_path / "out")


def test_a_recording_that_was_moved_into_the_folder_is_known_by_its_content(tmp_path):
    sound, folder, rows = tmp_path / "in/a.wav", tmp_path / "out", melody(1, phrases=1)
    recorded(rows, sound).save(folder / "a.json")
    assert {hit.name for hit in jondo.search(rows, folder)} == {"a"}
    (folder / "sound").mkdir()
    sound.rename(folder / "sound/b.wav")
    assert jondo.Corpus(folder).verses()["recording"] == ["a"]
    assert {hit.name for hit in jondo.search(rows, folder)} == {"a"}


@pytest.mark.filterwarnings("error")
def test_a_list_of_every_export_has_each_recording_once(tmp_path):
    transcribe(record(tmp_path / "a.wav"), "-f", "json,csv,midi,f0,musicxml", "-o", tmp_path)
    assert jondo.Corpus(sorted(tmp_path.glob("a.*"))).verses()["recording"] == ["a"]


def test_notes_corrected_beside_a_loose_result_keep_its_tuning(tmp_path):
    recorded(moved(melody(1, 1), 0.4), tmp_path / "a.wav")
    whole = jondo.transcribe(tmp_path / "a.wav", tonic="A")
    whole.save(tmp_path / "out/a.json")
    before = jondo.Corpus(tmp_path / "out").table()["cents_from_tonic"]
    replace(whole, notes=whole.notes[1:]).save(tmp_path / "out/a.notes.csv")
    corpus = jondo.Corpus(tmp_path / "out")
    assert corpus.table()["hz"] == [note.hz for note in whole.notes[1:]]
    assert corpus.table()["cents_from_tonic"] == pytest.approx(before[1:], abs=5)
    assert corpus.verses()["corrected"] == [True]
    assert jondo.Corpus([tmp_path / "out/a.notes.csv"]).verses()["corrected"] == [False]


def test_a_neutral_third_is_one_peak_though_it_has_two_labels():
    thirds = 67.45 + 0.2 * np.sort(np.random.default_rng(0).normal(size=60))
    sung = with_curve(np.column_stack([thirds, np.full(60, 64)]).ravel(), 0.3)
    assert {3, 4} < {note.degree for note in sung.notes}
    assert [it.cents for it in jondo.Corpus([sung]).intonation().peaks] == pytest.approx(
        [0, 345], abs=12
    )


def test_intonation_is_weighted_by_time_and_sees_through_vibrato():
    takes = [
        with_curve([64, 69.2, 64], [1, 6, 1], vibrato=0.7, name="long"),
        with_curve([64, 68.7, 64], [3, 2, 3], name="short"),
    ]
    found = jondo.Corpus(takes).intonation(by="recording")
    assert [(it.group, it.degree) for it in found.peaks] == [
        (name, degree) for name in ("long", "short") for degree in ("I", "IV")
    ]
    assert [it.cents for it in found.peaks] == pytest.approx([0, 520, 0, 470], abs=3)
    assert [it.share for it in found.peaks] == pytest.approx([0.25, 0.75, 0.75, 0.25], abs=0.01)
    rows = rows_of(found.table())
    assert sum(it["seconds"] for it in rows if it["recording"] == "long") == pytest.approx(8)
    assert {"520", "470"} < {text.get_text() for text in found.plot().axes[0].texts}


def test_intonation_follows_the_curve_inside_a_note_and_leaves_out_a_deleted_one():
    sung = with_curve([64, 67, 67.9, 71, 64], 2)
    first, low, _, _, last = sung.notes
    joined = replace(sung, notes=[first, replace(low, duration=4), last])
    peaks = jondo.Corpus([joined]).intonation().peaks
    assert [it.cents for it in peaks] == pytest.approx([0, 300, 390], abs=3)


def test_the_third_of_real_soleas_is_one_hump(serneta):
    thirds = [it.cents for it in serneta.intonation().peaks if 250 < it.cents < 430]
    assert thirds == [pytest.approx(325, abs=20)]


def test_each_verse_of_a_query_is_named(corpus):
    [known] = corpus.identify(result(sung_by_another(melody(2), 99)), by="style")
    assert (known.guesses[0].label, known.like_none) == ("baja", False)
    assert known.nearest[0].name.startswith("solea-baja")
    with pytest.raises(jondo.OptionError, match="no verse has a value for verse_name"):
        corpus.identify(result(melody(2)), by="verse_name")
    with pytest.raises(jondo.FormatError, match="has no notes"):
        corpus.identify(result([]))
