"""What a lesson says of a take: sound, through the transcription and the page's own code."""

import json
import re
import shutil

import numpy as np
import pytest

import jondo
from benchmarks import judging, pupils
from benchmarks.pupils import RATE, Line, beginner, good_pupil, resampled
from scripts.emscripten import BUILD
from training import corpus

pytestmark = pytest.mark.skipif(
    not (shutil.which("node") and judging.ESBUILD.exists() and (BUILD / "core.wasm").exists()),
    reason="needs Node, `npm ci` in web/, and the core that scripts/build-web builds",
)

# Each syllable, with the pitch and the seconds of its notes. A hyphen says that the word goes on.
FALLING = [
    ("Ten-", [(60, 0.4)]),
    ("go", [(62, 0.4)]),
    ("yo", [(65, 1.4)]),
    ("tan-", [(64, 0.4), (65, 0.16), (67, 0.16), (65, 0.16)]),
    ("ta", [(62, 0.5)]),
    ("pe-", [(60, 0.5)]),
    ("na,", [(58, 0.6), (57, 0.9)]),
]
RISING = [
    ("que", [(57, 0.9)]),
    ("no", [(64, 0.4), (57, 0.4), (58, 0.4)]),
    ("vi-", [(62, 0.4), (58, 0.4)]),
    ("vo", [(65, 0.5), (69, 1.0)]),
]
VERSE = [FALLING, RISING, [*FALLING[:-1], ("na", [(58, 0.4), (60, 0.2), (58, 0.3), (57, 0.7)])]]


def synthetic_verse():
    """Its sound, and its layers."""
    pitch, layers, word = [np.nan] * 50, {"lines": [], "words": [], "syllables": []}, None
    for line in VERSE:
        first = len(pitch) / 100
        for text, notes in line:
            start = len(pitch) / 100
            pitch += [midi for midi, seconds in notes for _ in range(round(100 * seconds))]
            item = {"start": start, "end": len(pitch) / 100, "text": text.rstrip("-")}
            layers["syllables"].append(item)
            word = (
                item | {"start": word["start"], "text": word["text"] + item["text"]}
                if word
                else item
            )
            if not text.endswith("-"):
                layers["words"].append(word)
                word = None
        layers["lines"].append({"start": first, "end": len(pitch) / 100, "text": ""})
        pitch += [np.nan] * 80
    layers["verses"] = [{"start": 0.5, "end": layers["lines"][-1]["end"], "text": ""}]
    sound = pupils.synthetic(np.random.default_rng(1), np.array(pitch), np.ones(len(pitch)), 0.35)
    return 0.05 * pupils.at_unit_level(sound), layers


class Lesson:
    def __init__(self, folder, sound, result, number=1):
        self.folder, self.sound, self.number = folder, sound, number
        self.master = folder / "master.json"
        result.save(self.master)
        self.rng = np.random.default_rng(2)

    def edit(self, path, change):
        stored = json.loads(path.read_text(encoding="utf-8"))
        change(stored)
        path.write_text(json.dumps(stored), encoding="utf-8")

    def line(self, number=None):
        return Line.of(jondo.load(self.master), self.sound, number or self.number)

    def sung(self, voice=good_pupil, key=-5, pace=1.3, moved=None, stretched=None, number=None):
        """`moved` and `stretched` are a start and an end in the master, and by how much."""
        line = self.line(number)
        semitones, stretch = line.level(key), line.level(pace)
        if moved:
            semitones[line.frames(*moved[:2])] += moved[2]
        if stretched:
            stretch[line.frames(*stretched[:2])] *= stretched[2]
        return voice(self.rng, line, semitones, stretch)

    def judge(self, sound, key=0, speed=1, change=None):
        take = self.folder / "take.json"
        pupils.transcribed(self.rng, sound).save(take)
        if change:
            self.edit(take, change)
        files = {"master": str(self.master), "take": str(take)}
        return judging.judged([files | {"line": self.number, "key": key, "speed": speed}])[0]


@pytest.fixture(scope="module")
def verse():
    sound, layers = synthetic_verse()
    return sound, jondo.transcribe(sound, RATE), layers


@pytest.fixture
def lesson(verse, tmp_path):
    sound, result, layers = verse
    made = Lesson(tmp_path, sound, result)
    made.edit(made.master, lambda stored: stored["layers"].update(layers))
    return made


def english(answer):
    return [advice["said"][0] for advice in answer["advice"]]


YO, TA, PE, NA = (1.3, 2.7), (3.58, 4.08), (4.08, 4.58), (4.58, 6.08)


def test_a_fourth_lower_and_slower_is_praised(lesson):
    answer = lesson.judge(lesson.sung(resampled))
    assert (answer["advice"], answer["score"]) == ([], 1)
    assert answer["said"] == [
        "Olé! Very good: that is how it goes. It was sung a fourth lower, a little slower.",
        "¡Ole! Muy bien, así se canta. La toma va una cuarta más abajo y algo más despacio.",
    ]


def test_a_changed_note_is_told_at_its_syllable(lesson):
    [advice] = lesson.judge(lesson.sung(resampled, moved=(*TA, -1)))["advice"]
    assert advice["said"] == [
        "On the “ta” of “tanta” you are a semitone low: go up to it.",
        "En el «ta» de «tanta» te quedas medio tono por debajo: sube hasta la nota.",
    ]
    assert advice["outlined"] == [pytest.approx(TA, abs=0.06)]
    assert len(advice["notes"][1]) == 1
    (start, end), theirs = advice["spans"]
    assert start < TA[0] < TA[1] < end
    assert all(1 <= last - first <= 3 for first, last in ((start, end), theirs))


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ({"moved": (*YO, 2)}, "On “yo” you are a tone high"),
        ({"moved": (PE[0], NA[0] + 0.6, -0.6)}, "On “pena” you are a little low"),
        ({"stretched": (*YO, 0.3)}, "On “yo” you let go too soon"),
        ({"stretched": (*TA, 3.5)}, "On the “ta” of “tanta” you stay too long"),
        ({"stretched": (*PE, 0.001)}, "On the “pe” of “pena” you skip a note"),
        ({"stretched": (PE[0], 7, 0.001)}, "You stop before the line is over: sing on to “pena”."),
        (
            {"stretched": (0, YO[1], 0.001)},
            "You leave out the start of the line: begin from “Tengo”",
        ),
    ],
)
def test_one_fault_gets_one_piece_of_advice(lesson, fault, said):
    [advice] = english(lesson.judge(lesson.sung(**fault)))
    assert advice.startswith(said)


def test_a_breath_inside_a_word(lesson):
    sound, at = lesson.sung(resampled, key=-2), round((NA[0] - 0.47) * 2 ** (2 / 12) * RATE)
    [advice] = english(lesson.judge(np.r_[sound[:at], np.zeros(RATE), sound[at:]]))
    assert advice.startswith("On the “pe” of “pena” you break the line")


@pytest.mark.parametrize("share", [0.45, 0.48, 0.52, 0.55])
def test_an_octave_slip_in_half_of_a_note_is_no_fault(lesson, share):
    """The middle pitch of such a note would be the top or the bottom of its vibrato."""
    start, end = YO
    sung = lesson.sung(moved=(start + share * (end - start), end, 12))
    assert english(lesson.judge(sung)) == []


def test_the_three_largest_come_first_and_the_score_counts_all(lesson):
    line, answers = lesson.line(), []
    semitones = line.level(-5)
    for span, step in (((0.5, 0.9), -1), (TA, 1), ((5.18, 6.08), -2), (YO, 3)):
        semitones[line.frames(*span)] += step
        answers.append(lesson.judge(resampled(lesson.rng, line, semitones, line.level(1))))
    words = [re.search("“.*”", said)[0] for said in english(answers[-1])]
    assert words == ["“yo”", "“na” of “pena”", "“ta” of “tanta”"]
    assert np.all(np.diff([1, *(it["score"] for it in answers), 0]) < 0)


@pytest.mark.parametrize("side", ["master", "take"])
def test_a_doubtful_note_is_not_held_against_a_pupil(lesson, side):
    def doubt(stored):
        for note in stored["notes"]:
            note["confidence"] = 0.3

    sound = lesson.sung(resampled, moved=(*TA, -1))
    if side == "master":
        lesson.edit(lesson.master, doubt)
    answer = lesson.judge(sound, change=doubt if side == "take" else None)
    assert (answer["advice"], answer["score"]) == ([], 1)
    assert answer["said"][0].startswith("Good, as far as I could hear")


def test_a_note_that_the_teacher_corrected_counts_as_corrected(lesson):
    def correct(stored):
        note = next(it for it in stored["notes"] if abs(it["onset"] - TA[0]) < 0.1)
        note.update(midi=note["midi"] + 1, edited=True)

    as_recorded, as_corrected = lesson.sung(), lesson.sung(moved=(*TA, 1))
    lesson.edit(lesson.master, correct)
    assert english(lesson.judge(as_corrected)) == []
    assert english(lesson.judge(as_recorded)) == [
        "On the “ta” of “tanta” you are a semitone low: go up to it."
    ]


@pytest.mark.parametrize(
    ("span", "place"),
    [((0.5, 0.9), "At the start"), (PE, "About 4 seconds in"), ((5.18, 6.08), "On the last note")],
)
def test_places_without_lyrics(lesson, span, place):
    lesson.edit(lesson.master, lambda stored: stored["layers"].update(words=[], syllables=[]))
    said = english(lesson.judge(lesson.sung(resampled, moved=(*span, -1))))
    assert said == [f"{place} you are a semitone low: go up to it."]


def test_the_line_is_found_among_talk_and_other_singing(lesson):
    rest, sung = np.zeros(RATE // 2), pupils.at_unit_level(lesson.sung(moved=(*TA, -1)))
    answer = lesson.judge(np.r_[pupils.talk(lesson.rng, 1.5), rest, sung, rest, sung[: 2 * RATE]])
    assert english(answer) == ["On the “ta” of “tanta” you are a semitone low: go up to it."]


def test_a_beginner_is_advised_and_not_refused(lesson):
    answers = [lesson.judge(lesson.sung(beginner)) for _ in range(4)]
    assert {it["kind"] for it in answers} == {"compared"}
    assert sum(bool(it["advice"]) for it in answers) >= 2


def test_a_turn_that_is_sung_plain(lesson):
    plain = [
        (60, 0.4),
        (62, 0.4),
        (65, 1.4),
        (64, 0.88),
        (62, 0.5),
        (60, 0.5),
        (58, 0.6),
        (57, 0.9),
    ]
    pitch = np.concatenate([np.full(round(100 * seconds), midi) for midi, seconds in plain])
    sound = pupils.synthetic(lesson.rng, pitch, np.ones(len(pitch)), vibrato=0.1)
    [advice] = english(lesson.judge(sound))
    assert advice.startswith("On the “tan” of “tanta” you leave out a turn")


def test_silence(lesson):
    assert lesson.judge(np.zeros(3 * RATE))["kind"] == "silent"


def test_another_line_is_named_unless_it_has_the_same_melody(lesson):
    answer = lesson.judge(lesson.sung(number=2))
    assert (answer["kind"], answer["line"]) == ("otherLine", 2)
    assert lesson.judge(lesson.sung(number=3))["kind"] == "compared"


def test_a_leak_is_the_master_just_as_it_was_played(lesson):
    heard = pupils.through_loudspeaker(lesson.rng, lesson.sung(resampled))
    assert lesson.judge(heard, key=-5, speed=0.75)["kind"] == "leak"
    assert lesson.judge(heard)["kind"] == "compared"
    assert lesson.judge(lesson.sung(key=0, pace=1))["kind"] == "compared"


@pytest.mark.parametrize(
    "name", ["enrique_el_mellizo_1-tomás_pavón-1947", "la_serneta_4-antonio_chacón-1913"]
)
def test_real_singing(data, tmp_path, name):
    path = data / f"flamenco/historic/solea-{name}.mp3"
    result = jondo.transcribe(path, lyrics=data / f"flamenco/letras/{path.stem}.lyrics.txt")
    lesson = Lesson(tmp_path, corpus.read(path), result, number=2)
    line = lesson.line()
    assert lesson.judge(lesson.sung(resampled))["advice"] == []
    assert lesson.judge(pupils.through_loudspeaker(lesson.rng, line.sound))["kind"] == "leak"

    note = max((it for it in line.notes[:-1] if it.duration > 0.3), key=lambda it: it.confidence)
    moved = note.onset, note.onset + note.duration, 2
    [said] = english(lesson.judge(lesson.sung(resampled, moved=moved)))
    word = next(it for it in result.words if it.end > note.onset + note.duration / 2)
    assert word.text.lower() in said.lower().replace("-", "")
    assert "you are a tone high" in said
