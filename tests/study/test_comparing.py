import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from study.melodies import PHRASE, joined, melody, moved, phrase, result, span, sung_by_another

import jondo
import jondo._core as _core

ROWS = melody(3)


def compare(b, a=ROWS):
    return jondo.compare(result(a), result(b))


def kinds(comparison):
    return [[d.kind for d in each.differences] for each in comparison.phrases]


@pytest.mark.parametrize(
    ("semitones", "pace", "delay"), [(0, 1, 0.7), (-2.12, 1.13, 0), (12.4, 0.5, 30), (-17, 2, 3)]
)
def test_a_copy_matches_whole_in_any_key_and_at_any_pace(semitones, pace, delay):
    found = compare(moved(ROWS, semitones, pace, delay))
    assert (found.transposition, found.pace) == (semitones, pace)
    assert found.matched == found.b_matched == 1
    assert kinds(found) == [[]] * 4
    assert [(p.cents, p.timing) for p in found.phrases] == [(0, 0)] * 4
    assert found.phrases[2].b_start == pytest.approx(ROWS[2 * PHRASE, 0] * pace + delay, abs=0.001)


def test_each_fault_is_found_in_its_own_phrase():
    pupil = ROWS.copy()
    pupil[5, 2] += 2
    pupil[phrase(1), 2] -= 0.45
    pupil[3 * PHRASE - 1, 1] -= 0.6  # a last note, cut short
    found = compare(moved(np.delete(pupil, 3 * PHRASE + 6, axis=0), 3))
    first, second, third, fourth = found.phrases
    assert found.transposition == 3
    assert [(d.kind, d.note, d.b_note, d.amount) for d in first.differences] == [
        ("changed", 5, 5, 2)
    ]
    assert [p.cents for p in found.phrases] == [0, -45, 0, 0]
    assert second.matched == 1
    assert {(d.kind, d.amount) for d in second.differences} == {("intonation", -45)}
    assert (third.pace, [(d.kind, d.amount) for d in third.differences]) == (1, [("length", -0.6)])
    assert [(d.kind, d.note) for d in fourth.differences] == [("missing", 3 * PHRASE + 6)]
    assert found.matched == round(1 - 2 / len(ROWS), 3)


def test_a_slow_phrase_an_ornament_and_a_breath():
    parts = [ROWS[phrase(index)] for index in range(4)]
    parts[1] = moved(parts[1], pace=1.4)
    onset, _, pitch = parts[2][-1]
    turn = [(onset, 0.8, pitch), (onset + 0.8, 0.2, pitch + 3)]
    parts[2] = np.concatenate([parts[2][:-1], turn])
    parts[3] = joined(parts[3][:7], parts[3][7:], rest=0.6)
    found = compare(joined(*parts))
    assert [p.pace for p in found.phrases[:2]] == [1, 1.4]
    assert kinds(found) == [[], [], ["added"], ["rest"]]
    assert found.phrases[3].timing > 0.1


def test_a_held_note_is_not_paired_with_the_scrap_after_it():
    onset, _, pitch = ROWS[PHRASE - 1]
    before = np.r_[ROWS[: PHRASE - 1], [(onset, 0.14, pitch + 1)]]
    after = moved(ROWS[PHRASE:], delay=2)
    a = np.r_[before, [(onset + 0.14, 0.17, pitch), (onset + 0.31, 1.5, pitch)], after]
    b = np.r_[before, [(onset + 0.14, 1.1, pitch), (onset + 1.24, 0.15, pitch + 1)], after]
    assert (PHRASE + 1, PHRASE) in compare(b, a).pairs


def test_a_phrase_that_one_side_lacks_leaves_the_others_in_place():
    b = joined(ROWS[phrase(0)], ROWS[phrase(2)], ROWS[phrase(3)])
    found = compare(moved(b, 5, 1.2))
    assert [p.matched for p in found.phrases] == [1, 0, 1, 1]
    assert found.phrases[1].b_start is None
    back = compare(ROWS, a=b)
    assert back.matched == 1
    assert back.only_in_b == [pytest.approx(span(ROWS[phrase(1)]))]


def test_one_phrase_is_found_in_a_long_take():
    long = melody(8, phrases=30)
    found = compare(long, a=moved(joined(long[phrase(17)]), -7.3, 0.8))
    assert (found.transposition, found.matched) == (7.3, 1)
    assert found.pairs[0] == (0, 17 * PHRASE)


@pytest.mark.parametrize("seed", range(4))
def test_another_singer_matches_and_another_melody_does_not(seed):
    assert compare(sung_by_another(ROWS, seed)).matched > 0.9
    assert compare(melody(20 + seed)).matched < 0.5


def told(comparison):
    """The differences, which must be the same by phrases and by lines."""
    by_phrases, by_lines = (
        [(d.kind, d.note, d.b_note) for row in rows for d in row.differences]
        for rows in (comparison.phrases, comparison.lines)
    )
    assert by_phrases == by_lines
    return by_lines


@pytest.mark.parametrize("rows", [sung_by_another(ROWS, 5), ROWS[phrase(1)]], ids=["take", "line"])
def test_any_changed_note_is_the_one_difference(rows):
    for at in range(len(rows)):
        neighbours = rows[max(at - 1, 0) : at + 2, 2] - rows[at, 2]
        for step in {(-3, -2, -1, 1, 2, 3)[at % 6], *neighbours[abs(neighbours) >= 1]}:
            pupil = moved(rows, -2.4, 1.25)
            pupil[at, 2] += step
            assert told(compare(pupil, a=rows)) == [("changed", at, at)], step


@pytest.mark.parametrize(
    "tune",
    [
        [64, 69, 69, 69, 69, 69, 69, 67, 65, 64],
        [64, 64, 65, 67, 67, 65, 64, 62, 60, 60, 62, 64, 64, 62, 62],
        [69, 69, 69, 69, 69, 67, 64, 64, 64, 64, 64],
        [64, 65, 64, 65, 64, 65, 64, 65, 64, 62],
        [64] * 8,
    ],
    ids=["reciting", "joy", "runs at the ends", "trill", "one pitch"],
)
def test_a_changed_note_in_an_even_tune_is_the_one_difference(tune):
    rows = np.array([(at / 2, 0.5, pitch) for at, pitch in enumerate(tune)])
    for at in range(len(rows)):
        for step in (-3, -2, -1, 1, 2, 3):
            pupil = moved(rows, 2, 1.2)
            pupil[at, 2] += step
            assert told(compare(pupil, a=rows)) == [("changed", at, at)], step


def sung_off(rows, semitones):
    """A result with these labels, whose notes were sung so far from them."""
    plain = result(rows)
    pairs = zip(plain.notes, semitones, strict=True)
    return replace(plain, notes=[replace(it, hz=it.hz * 2 ** (off / 12)) for it, off in pairs])


def test_against_labels_alone_a_take_counts_at_its_labels():
    take = sung_off(ROWS, np.resize([0, 0.8, 0.1, -0.4, 0, -0.1, 0.45, 0, -0.9], len(ROWS)))
    assert told(jondo.compare(take, result(ROWS))) == []
    for at, step in ((3, -1), (6, 1), (10, 2), (20, -3)):
        written = moved(ROWS, 2, 1.2)
        written[at, 2] += step
        there, back = jondo.compare(take, result(written)), jondo.compare(result(written), take)
        assert told(there) == told(back) == [("changed", at, at)]
        assert (there.transposition, back.transposition) == (2, -2)
        assert [d.amount for it in there.lines for d in it.differences] == [step]


def test_a_pupil_who_drifts_from_a_midi_file_is_sharp_and_not_wrong():
    labels, off = ROWS.copy(), np.zeros(len(ROWS))
    labels[phrase(1), 2] += 1
    off[phrase(1)], off[phrase(2)], off[3] = -0.4, -0.3, 0.7
    found = jondo.compare(result(ROWS), sung_off(labels, off))
    assert (told(found), [it.cents for it in found.phrases]) == ([], [0, 60, -30, 0])
    assert {it.cents for it in jondo.compare(found.b, found.a).phrases} == {0}


@pytest.mark.parametrize("key", [0, 0.3, 0.5, -0.4])
def test_a_file_of_fractional_pitches_counts_as_written_against_labels(key):
    pupil = moved(ROWS, key)
    pupil[PHRASE - 1, 2] += 0.4
    assert told(compare(pupil)) == [("intonation", PHRASE - 1, PHRASE - 1)]


def test_a_note_that_a_person_relabels_towards_its_curve_is_changed():
    draft = sung_off(ROWS, np.resize([0, 0.6, 0.1, -0.1], len(ROWS)))
    notes = list(draft.notes)
    notes[5] = replace(notes[5], midi=notes[5].midi + 1, edited=True)
    notes[9] = replace(notes[9], edited=True)
    for sides, step in (((draft.notes, notes), 1), ((notes, draft.notes), -1)):
        found = jondo.compare(*(replace(draft, notes=it) for it in sides))
        assert told(found) == [("changed", 5, 5)]
        assert found.phrases[0].differences[0].amount == step


def test_a_few_notes_find_their_copy_however_unusual_their_lengths():
    rng = np.random.default_rng(0)
    rows = sung_by_another(ROWS, 3)
    rows[:, 1] = np.exp(rng.normal(-1, 0.5, len(rows)) + np.sin(np.arange(len(rows)) / 4))
    rows[:, 0] = np.cumsum(rows[:, 1]) - rows[:, 1]
    for at in range(len(rows) - 5):
        found = compare(rows, a=moved(rows[at : at + 6], 3.3, 1.2))
        assert found.pairs == [(i, at + i) for i in range(6)]


@pytest.mark.parametrize("key", [-9, 8.5])
def test_a_verse_is_found_among_many_in_other_keys(key):
    others = [moved(melody(30 + n), 0.37 * n % 7 - 3) for n in range(40)]
    archive = joined(*others[:25], moved(ROWS, key), *others[25:], rest=5)
    found = compare(archive, a=sung_by_another(ROWS, 1))
    assert sum(j // len(ROWS) == 25 for _, j in found.pairs) > 0.9 * len(ROWS)


def test_ctrl_c_stops_the_alignment_of_long_melodies(ctrl_c):
    long, returned = melody(1, phrases=700), []  # many seconds of work
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        returned.extend(map(_core.pair_notes, [long], [long]))  # no Python runs in between
    assert not returned


def test_a_note_that_is_left_out_or_put_in_makes_no_other_too_long():
    rows = ROWS[phrase(1)].copy()
    rows[:, 1] = [0.2, 1.2, 0.2, 0.2, 0.3, 2.5, 0.2, 0.2, 0.3, 0.2, 0.2, 0.2, 0.3, 1.0]
    rows[:, 0] = np.cumsum(rows[:, 1]) - rows[:, 1]
    shorter = joined(rows[:5], rows[6:], rest=0)
    assert told(compare(shorter, a=rows)) == [("missing", 5, None)]
    assert told(compare(rows, a=shorter)) == [("added", None, 5)]


@pytest.mark.parametrize(("between", "rest"), [([moved(melody(9), 14)], 0.7), ([], 8)])
def test_a_line_stays_in_one_place_though_its_end_is_sung_better_further_on(between, rest):
    line = ROWS[phrase(1)]
    there = np.concatenate([line[:-5], moved(line[-5:], 2)])
    take = joined(moved(melody(7), 14), there, *between, line[-5:], rest=rest)
    place = list(range(4 * PHRASE, 5 * PHRASE))
    assert {j for _, j in compare(take, a=line).pairs} <= set(place)
    assert {i for i, _ in compare(line, a=take).pairs} <= set(place)


def test_the_partners_are_the_same_either_way_round():
    one, other = sung_by_another(ROWS, 1), sung_by_another(ROWS[PHRASE:], 2)
    there, back = compare(other, a=one), compare(one, a=other)
    assert there.transposition == -back.transposition
    assert there.pairs == [(j, i) for i, j in back.pairs]


def test_a_pupil_need_not_wait_for_the_guitar():
    master = joined(ROWS[phrase(0)], ROWS[PHRASE:], rest=30)
    assert compare(sung_by_another(ROWS, 2), a=master).matched > 0.9
    assert compare(moved(ROWS[: 2 * PHRASE], 2, 1.1), a=master).b_matched == 1


def test_a_verse_that_one_side_lacks_or_repeats():
    first, second, third = (melody(seed) for seed in (11, 12, 13))
    whole = joined(first, second, third, rest=12)
    assert compare(sung_by_another(joined(first, third), 1), a=whole).matched > 0.6
    assert compare(joined(first, second, second, third), a=whole).matched == 1


def test_the_rest_of_a_phrase_is_only_in_b_and_a_scrap_is_not():
    found = compare(ROWS, a=ROWS[6:])
    assert told(found) == []
    assert found.only_in_b == [pytest.approx(span(ROWS[:6]))]
    assert [(it.start, it.end) for it in found.lines_only_in_b] == found.only_in_b
    found = compare(joined(ROWS, np.array([(0, 0.2, 70)]), rest=3))
    assert (found.only_in_b, found.lines_only_in_b, told(found)) == ([], [], [])
    assert found.b_matched < 1


NOTES = st.lists(
    st.tuples(st.sampled_from([0, 0, 0.3, 9]), st.floats(0.002, 20), st.floats(0, 127)),
    min_size=1,
    max_size=12,
)


def rows_of(notes):
    rows = np.array(notes)
    rows[:, 0] = np.cumsum(rows[:, 0] + rows[:, 1]) - rows[:, 1]
    return rows.clip(0)


@given(NOTES, NOTES)
def test_any_two_melodies_give_a_sound_answer(a, b):
    found = compare(rows_of(b), a=rows_of(a))
    json.dumps(found.to_dict(), allow_nan=False)
    assert 0 <= found.matched <= 1
    assert (np.diff(np.reshape(found.pairs, (-1, 2)), axis=0) > 0).all()
    for rows in (found.phrases, found.lines):
        assert sum(each.notes for each in rows) == len(a)
        assert sum(round(each.matched * each.notes) for each in rows) == len(found.pairs)


def test_silence_and_hours_are_refused():
    with pytest.raises(jondo.FormatError, match="melody: has no notes"):
        compare([])
    with pytest.raises(jondo.OptionError, match="limit is 5,000"):
        compare([(n / 10, 0.1, 60 + n % 3) for n in range(5001)])


def test_a_real_recording_matches_itself_slowed_down(data):
    import soundfile

    samples, rate = soundfile.read(data / "flamenco/poly.wav", dtype="float32")
    found = jondo.compare(*(jondo.transcribe(samples, r) for r in (rate, round(rate / 1.13))))
    assert found.transposition == pytest.approx(-2.12, abs=0.1)
    assert found.pace == pytest.approx(1.13, abs=0.03)
    assert found.matched > 0.75
