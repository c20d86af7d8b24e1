"""The page finds the phrases, the syllables' notes and the digest that the core and Python find."""

import json
from dataclasses import replace

import numpy as np
from web.lanes import two_verses
from web.twin import in_typescript

import jondo
from jondo import _core
from jondo._base.digest import digest_of
from jondo._document.form import note_texts
from jondo._document.phrases import find_phrases, left_out


def random_singing(seed):
    """Runs and rests of about a breath, and notes on and off the frames that ignore the curve."""
    rng = np.random.default_rng(seed)
    lengths = rng.choice([1, 3, 19, 20, 21, 60], 30)
    pitch = np.repeat(np.resize([220, 0] if seed % 5 else [0], 30), lengths).astype(np.float32)
    notes, time = [], 0.0
    for _ in range(seed % 12):
        time += float(rng.choice([0, 0, 0.005, 0.199, 0.2, 0.21, 1.3]))
        notes.append(jondo.Note(time, float(rng.choice([0, 0.05, 0.1234, 0.4])), 57, 220))
        time += notes[-1].duration
    return pitch, notes


def test_phrases_and_singing_with_no_note(tmp_path):
    cases = [random_singing(seed) for seed in range(200)]
    paths = [tmp_path / f"{index}.json" for index in range(len(cases))]
    for path, (pitch, notes) in zip(paths, cases, strict=True):
        path.write_text(json.dumps({"pitch": pitch.tolist(), "notes": list(map(vars, notes))}))
    for (pitch, notes), page in zip(cases, in_typescript("phrases", paths), strict=True):
        measured = _core.measure_notes([(n.onset, n.duration, n.midi) for n in notes], pitch)
        assert (
            list(map(tuple, page["phrases"])) == find_phrases(pitch, notes) == measured["phrases"]
        )
        assert list(map(tuple, page["left_out"])) == left_out(pitch, notes)


def test_the_note_of_each_syllable(tmp_path):
    start, rng = two_verses(with_words=True), np.random.default_rng(0)
    paths = []
    for index in range(30):
        shift = float(rng.uniform(-0.45, 0.45))
        notes = [replace(it, onset=it.onset + shift) for it in start.notes if rng.random() < 0.6]
        result = replace(start, notes=notes, onset_cues=["slope"] * len(notes))
        paths.append(result.save(tmp_path / f"{index}.json"))
    for path, page in zip(paths, in_typescript("texts", paths), strict=True):
        result = jondo.load(path)
        texts = enumerate(note_texts(result._layers, result.notes))
        assert page == [[index, it.text, it.ends_word] for index, it in texts if it]


def test_the_digest_of_a_file_of_any_number_of_blocks(tmp_path):
    paths = [tmp_path / str(size) for size in (0, 55, 1 << 20, (3 << 20) + 1)]
    for path in paths:
        path.write_bytes(np.random.default_rng(0).bytes(int(path.name)))
    assert in_typescript("digest", paths) == [digest_of(path) for path in paths]
