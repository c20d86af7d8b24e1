import bz2
import os
import shutil
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from running import link

import jondo
from jondo._cli import cli
from jondo._learning.material import gather, starting_in
from jondo._transcription.models import find_model


def gathered(*paths):
    said = []
    return gather(paths, find_model().weights, 0, lambda share: None, said.append), "\n".join(said)


def shortened(result):
    return [replace(note, duration=note.duration / 2, edited=True) for note in result.notes]


def as_tonas(folder, notes):
    rows = "".join(f"{o}, {d}, {round(p) + 0.2}, 0.5\n" for o, d, p in notes)
    (folder / "a.notes.Corrected").write_text(f"20\n{rows}")


def as_cante2midi(folder, notes):
    (folder / "truth").mkdir()
    rows = "".join(f"{o},{d},{round(p)},0\n" for o, d, p in notes)
    (folder / "truth/a.notes").write_text(rows)


def as_tony(folder, notes):
    points = "".join(
        f'<point frame="{round(o * 16000)}" value="{440 * 2 ** ((p - 69) / 12)}" '
        f'duration="{round(d * 16000)}" level="0.8" label=""/>'
        for o, d, p in notes
    )
    model = 'sampleRate="16000" type="sparse" dimensions="3" subtype="flexinote" units="Hz"'
    session = (
        f'<sv><data><model id="1" name="" {model} dataset="0"/>'
        f'<dataset id="0" dimensions="3">{points}</dataset></data></sv>'
    )
    (folder / "a.ton").write_bytes(bz2.compress(session.encode()))


@pytest.mark.parametrize("write", [as_tonas, as_cante2midi, as_tony])
def test_other_tools_notes_find_their_recording(write, song, tmp_path):
    notes = song(1).notes * [1, 0.8, 1]
    song(1).save(tmp_path / "audio/a", notes=False)
    write(tmp_path, notes)
    [piece], said = gathered(tmp_path)
    assert not said
    # Labels in whole semitones are learned as they were sung.
    np.testing.assert_allclose(piece.notes, notes, atol=0.12)


def test_a_curve_with_no_recording_is_heard_both_as_given_and_through_the_tracker(song, tmp_path):
    one = song(1, phrases=2)
    one.save(tmp_path / "a", sound=False, curve=True, notes=one.notes * [1, 0.8, 1])
    [piece], _ = gathered(tmp_path / "a.notes.csv")
    given, tracked = (take.hearing.midi[: len(one.midi)] for take in piece.takes[:2])
    np.testing.assert_allclose(given, one.midi, atol=0.01)
    assert 0.9 < np.mean(np.abs(tracked - one.midi) < 0.3) < 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda notes, other: other, "% of them lie on the singing"),
        (lambda notes, other: notes + np.array([0.2, 0, 0]), "s too late"),
        (lambda notes, other: notes + np.array([4, 0, 0]), "4.00 s too late"),
        (lambda notes, other: notes * [44100 / 48000, 44100 / 48000, 1], "sample rate"),
    ],
)
def test_notes_that_do_not_fit_are_left_out_with_the_cause(change, cause, song, tmp_path):
    song(1).save(tmp_path / "a", notes=change(song(1).notes, song(2).notes))
    pieces, said = gathered(tmp_path)
    assert not pieces
    assert f"a.notes.csv: the notes do not fit {tmp_path / 'a.wav'}" in said
    assert cause in said


def test_notes_in_another_octave_are_moved_and_that_is_said(song, tmp_path):
    song(1).save(tmp_path / "a", notes=song(1).notes * [1, 0.8, 1] + [0, 0, 12])
    [piece], said = gathered(tmp_path)
    assert "moved by -12 semitones" in said
    np.testing.assert_allclose(piece.notes[:, 2], song(1).notes[:, 2], atol=0.1)


def test_singing_with_no_notes_is_unknown_and_rests_are_known(song, tmp_path):
    song(1, 5).save(tmp_path / "a", notes=song(1, 5).notes[np.r_[6:18, 24:30]] * [1, 0.9, 1])
    [piece], _ = gathered(tmp_path)
    known = piece.takes[0].known
    assert known[[100, 400, 630, 700, 1000, 1300]].tolist() == [
        False,
        True,
        True,
        True,
        False,
        True,
    ]


def test_a_passage_whose_notes_miss_the_singing_is_unknown(song, tmp_path):
    notes = song(1).notes * [1, 0.8, 1]
    notes[18:, 2] += 4
    song(1).save(tmp_path / "a", notes=notes)
    [piece], said = gathered(tmp_path)
    assert len(starting_in(piece.notes, piece.takes[0].known)) == 18
    assert "6 of 24 notes do not fit" in said


@pytest.mark.parametrize("with_recording", [True, False])
def test_of_a_result_only_the_checked_phrases_count(with_recording, song, tmp_path):
    result = jondo.transcribe(f"{song(1).save(tmp_path / 'audio/a', notes=False)}.wav")
    kept = [note for note in shortened(result) if not 3.6 < note.onset < 4.9]
    corrected = replace(result, notes=kept, checked=[result.phrases[1], result.phrases[2]])
    corrected.save(tmp_path / "out/a.json")
    corrected.save(tmp_path / "out/a.notes.csv")  # as the editor does, with no marks
    if not with_recording:
        shutil.rmtree(tmp_path / "audio")
    [piece], said = gathered(tmp_path / "out")
    assert (piece.path.name, said) == ("a.json", "")
    assert len(piece.notes) == sum(3 < note.onset < 9 for note in kept)
    # Notes that were deleted from a checked phrase are learned as rests.
    assert piece.takes[0].known[[100, 440, 700, 1000]].tolist() == [False, True, True, False]


def test_drafts_are_left_out_beside_a_persons_notes_and_taken_alone(song, tmp_path):
    for seed, name in enumerate("abc"):
        result = jondo.transcribe(f"{song(seed, 2).save(tmp_path / name, notes=False)}.wav")
        result.save(tmp_path / f"{name}.notes.csv")
        if name != "a":
            result.save(tmp_path / f"{name}.json")
    pieces, said = gathered(tmp_path / "a.wav")
    assert (len(pieces), "jondo's own notes" in said) == (1, True)
    replace(result, notes=shortened(result)).save(tmp_path / "c.mid")
    pieces, said = gathered(tmp_path)
    assert [piece.path.name for piece in pieces] == ["c.mid"]
    assert "left out 2 of jondo's own" in said


@pytest.mark.parametrize("suffix", [".json", ".table.csv", ".notes.csv", ".mid"])
def test_one_corrected_label_is_learned(suffix, song, tmp_path):
    draft = jondo.transcribe(f"{song(1, 10).save(tmp_path / 'a', notes=False)}.wav")
    draft.save(tmp_path / "a.json")
    notes = list(draft.notes)
    note = notes[3]
    notes[3] = replace(note, midi=note.midi + 1, cents=note.cents - 100, edited=True)
    replace(draft, notes=notes).save(tmp_path / f"a{suffix}")
    [piece], said = gathered(tmp_path)
    assert (piece.path.name, said) == (f"a{suffix}", "")
    assert piece.notes[3, 2] == pytest.approx(note.midi + 1, abs=0.4)


def test_a_table_corrected_after_its_result_counts_in_the_checked_phrases(song, tmp_path):
    draft = jondo.transcribe(f"{song(1).save(tmp_path / 'a', notes=False)}.wav")
    corrected = replace(draft, notes=shortened(draft), checked=draft.phrases[:2])
    os.utime(corrected.save(tmp_path / "a.json"), (1e9, 1e9))
    replace(corrected, notes=corrected.notes[1:]).save(tmp_path / "a.notes.csv")
    [piece], said = gathered(tmp_path)
    assert piece.path.name == "a.notes.csv"
    assert len(piece.notes) == sum(note.onset < 6 for note in corrected.notes) - 1
    assert f"left out {tmp_path / 'a.json'}" in said


@pytest.mark.parametrize("as_excerpts", [True, False])
def test_results_for_different_parts_of_a_recording_all_count(as_excerpts, song, tmp_path):
    path, notes = f"{song(1).save(tmp_path / 'a', notes=False)}.wav", song(1).notes * [1, 0.8, 1]
    for name, (start, end) in {"early": (0, 6.2), "late": (6.2, 12)}.items():
        part = {"start": start, "end": end} if as_excerpts else {}
        result = jondo.transcribe(path, notes=notes, **part)
        replace(result, checked=[] if part else [(start, end)]).save(tmp_path / name / "a.json")
    pieces, said = gathered(tmp_path)
    assert ([len(piece.notes) for piece in pieces], said) == ([12, 12], "")


def test_drafts_by_another_method_are_known_without_their_results(song, tmp_path):
    for seed, name in enumerate("abc"):
        song(seed, 2).save(tmp_path / name, notes=False)
    line = ["transcribe", str(tmp_path), "-o", str(tmp_path), "--method", "paper", "-j", "1"]
    assert CliRunner().invoke(cli, line).exit_code == 0
    song(1, 2).save(tmp_path / "b", sound=False, notes=song(1, 2).notes * [1, 0.8, 1])
    pieces, said = gathered(tmp_path)
    assert [piece.path.name for piece in pieces] == ["b.notes.csv"]
    assert said == "left out 2 of jondo's own transcriptions, which no one changed or checked"


@pytest.mark.parametrize(
    ("seconds", "notes"),
    [(0, "0.5,0.3,60"), (0.004, "0,0.3,60"), (3, "1,1,60\n2,1,61"), (3, "40000,1,60"), (3, "")],
)
def test_silence_and_stray_notes_are_no_material(seconds, notes, tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros(round(16000 * seconds)), 16000)
    (tmp_path / "a.notes.csv").write_text(notes)
    pieces, said = gathered(tmp_path)
    assert not pieces
    assert f"left out {tmp_path}" in said


def test_what_cannot_be_used_is_named_and_the_rest_is_kept(song, tmp_path):
    one = song(1, 2)
    for name in ("good", "cut", "x/twin", "y/twin"):
        one.save(tmp_path / name, notes="twin" not in name and one.notes * [1, 0.8, 1])
    one.save(tmp_path / "twin", sound=False)
    one.save(tmp_path / "alone", sound=False)
    (tmp_path / "cut.wav").write_bytes(b"RIFF")
    (tmp_path / "bad.notes.csv").write_text("0.5,0.3,60\n1,two,3\n")
    pieces, said = gathered(tmp_path)
    assert [piece.path.name for piece in pieces] == ["good.notes.csv"]
    for words in ("cut.wav", "bad.notes.csv", "could belong to", "is named alone"):
        assert words in said


def test_a_linked_folder_is_searched_and_a_path_that_cannot_be_read_says_why(song, tmp_path):
    song(1, 2).save(tmp_path / "elsewhere/a", notes=song(1, 2).notes * [1, 0.8, 1])
    (tmp_path / "mine").mkdir()
    link(tmp_path / "mine/link", tmp_path / "elsewhere")
    assert len(gathered(tmp_path / "mine")[0]) == 1
    why = "no such file" if os.name == "nt" else "cannot be read: Not a directory"
    with pytest.raises(jondo.FormatError, match=why):
        gathered(tmp_path / "elsewhere/a.wav/b")
