import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from study.melodies import joined, melody, moved, phrase, result, sung_by_another, with_form

import jondo
from benchmarks.identifying import Scores, as_if_later, as_one_verse, trials_of
from jondo._document.spans import Span
from jondo._study.identifying import Example, identify
from jondo._study.melody import Melody

FOREIGN = range(50, 56)


def example(rows, label, name):
    return Example(name, 1, rows[0, 0], rows[-1, :2].sum(), label, Melody(rows))


def folder(melodies, singers, label=lambda tune, singer: f"style {tune}"):
    return [
        example(sung_by_another(melody(m), 100 * m + s), label(m, s), f"{m}-{s}")
        for m in range(melodies)
        for s in range(singers)
    ]


def ask(rows, examples):
    (found,) = identify(as_one_verse(Melody(np.array(rows, float))), examples)
    chances = [guess.probability for guess in found.guesses]
    assert chances == sorted(chances, reverse=True)
    assert min(*chances, found.unknown) >= 0
    assert sum(chances) + found.unknown <= 1 + 1e-12
    assert len(chances) >= min(3, len({each.label for each in examples}))
    return found


def version(tune):
    return sung_by_another(melody(tune), 999 + tune)


@pytest.mark.parametrize(("melodies", "singers"), [(1, 1), (1, 6), (2, 1), (2, 3), (7, 1), (40, 4)])
def test_a_version_is_named_and_a_foreign_melody_is_like_none(melodies, singers):
    examples = folder(melodies, singers)
    for tune in range(min(melodies, 4)):
        found = ask(version(tune), examples)
        assert found.guesses[0].label == found.nearest[0].label == f"style {tune}"
        assert found.guesses[0].probability > 0.9
        assert not found.like_none
    for tune in FOREIGN:
        found = ask(version(tune), examples)
        assert found.like_none
        assert found.unknown > 0.6


def test_key_pace_ornament_and_repeats_do_not_hide_a_melody():
    rows = melody(2)
    repeated = joined(*(rows[phrase(index)] for index in (0, 1, 1, 2, 3, 3)))
    later = as_if_later(example(moved(repeated, -11.4), "", ""), np.random.default_rng(0))
    best = ask(later.melody.rows, folder(8, 2)).guesses[0]
    assert best.label == "style 2"
    assert best.probability > 0.8


def test_copies_of_an_example_add_nothing():
    examples = folder(4, 1)
    copies = [replace(examples[0], name=f"copy {number}") for number in range(150)]
    for tune in (0, 1, *FOREIGN):
        alone, among = (ask(version(tune), each) for each in (examples, examples + copies))
        assert among.like_none == alone.like_none
        assert among.unknown == pytest.approx(alone.unknown, abs=0.08)
    assert ask(copies[0].melody.rows, copies).guesses[0].probability > 0.9


def test_one_melody_under_two_labels_is_shared_between_them():
    examples = folder(3, 1)
    found = ask(version(0), [*examples, replace(examples[0], label="twin", name="twin")])
    assert {guess.label for guess in found.guesses[:2]} == {"style 0", "twin"}
    assert [guess.probability for guess in found.guesses[:2]] == pytest.approx([0.48] * 2, abs=0.03)


@pytest.mark.parametrize("singers", [2, 5])
def test_labels_that_do_not_go_with_the_melody_stay_modest(singers):
    examples = folder(8, singers, lambda tune, singer: f"singer {singer}")
    for tune in range(8):
        # Not even the very same take says who sings, since the others show that melody does not.
        found = ask(examples[tune * singers].melody.rows, examples)
        assert found.guesses[0].probability < 1 / singers + 0.15
        assert found.unknown < 0.2
        assert not found.like_none


def test_a_label_may_hold_many_melodies():
    examples = folder(16, 1, lambda tune, singer: f"family {tune % 2}")
    for tune in range(4):
        best = ask(version(tune), examples).guesses[0]
        assert best.label == f"family {tune % 2}"
        assert best.probability > 0.8


@pytest.mark.parametrize("count", [1, 3])
def test_a_few_notes_prove_nothing(count):
    rows = melody(0)[:count]
    for examples in folder(3, 2), [*folder(3, 2), example(rows, "scrap", "scrap")]:
        assert ask(rows, examples).guesses[0].probability < 0.25


def test_each_verse_is_named_by_itself_in_any_order_of_the_examples():
    examples, parts = folder(5, 2), [melody(3), melody(50), melody(1)]
    count = len(parts[0])
    track = with_form(
        result(joined(*parts, rest=5)), *([(at * count, (at + 1) * count, "")] for at in range(3))
    )
    found = identify(track, examples)
    assert [(it.verse, it.start, it.end) for it in found] == [
        (number, verse.start, verse.end) for number, verse in enumerate(track.verses, 1)
    ]
    assert [it.like_none for it in found] == [False, True, False]
    assert [it.guesses[0].label for it in found[::2]] == ["style 3", "style 1"]
    for each, rows in zip(found, parts, strict=True):
        assert each.unknown == pytest.approx(ask(rows, examples).unknown, abs=1e-3)
    assert identify(track, examples[::-1]) == found


def test_the_answer_is_json_and_shows_the_nearest_examples():
    examples = folder(3, 3)
    found = json.loads(json.dumps(asdict(ask(examples[4].melody.rows, examples)), allow_nan=False))
    assert list(found) == ["verse", "start", "end", "guesses", "unknown", "like_none", "nearest"]
    same = {key: value for key, value in vars(examples[4]).items() if key != "melody"}
    assert found["nearest"][0] == same | {"distance": pytest.approx(0, abs=0.02)}
    assert [it["label"] == "style 1" for it in found["nearest"]] == [True] * 3 + [False] * 2
    distances = [it["distance"] for it in found["nearest"]]
    assert distances == sorted(distances)


def test_what_has_no_notes_is_passed_over():
    empty = Example("empty", 1, 0, 1, "nothing", Melody(np.zeros((0, 3))))
    query = replace(result(melody(0)), _layers={"verses": [Span(0, 0.5), Span(1, 20)]})
    silent, sung = identify(query, [empty, *folder(1, 1)])
    assert (silent.guesses, silent.unknown, silent.like_none, silent.nearest) == ([], 1, True, [])
    assert [guess.label for guess in sung.guesses] == ["style 0"]
    assert identify(result([]), folder(1, 1)) == []
    for examples in [], [empty]:
        with pytest.raises(jondo.OptionError, match="no labelled verse"):
            identify(query, examples)


def test_styles_of_solea_are_named_among_other_singers(data):
    styles = ("la_serneta_4", "manuel_cagancho_1", "enrique_el_mellizo_1", "josé_yllanda_1")
    examples = [
        example(Melody.of(jondo.transcribe(path)).rows, style, path.stem)
        for style in styles
        for path in sorted(data.glob(f"flamenco/historic/solea-{style}-*"))
    ]
    scores = Scores(list(trials_of(examples, examples)))
    assert scores.first[scores.known].mean() > 0.85
    assert np.mean(scores.chance[scores.known] > 0.8) > 0.3
    assert np.median(scores.unknown[~scores.known]) > 0.7
