"""Python and the page read and refuse the same lessons."""

import hashlib
import json
import random
import struct
from datetime import datetime, timezone
from pathlib import Path

import pytest
from formats.lessons import FIXTURE, STANDING, files_of, lesson_of, packed, spelled_out
from web.twin import in_typescript

import jondo
from jondo._audio.lesson_archive import is_lesson
from jondo._formats.lesson_file import read_lesson

CASES = json.loads(Path(__file__).with_name("lesson-cases.json").read_text("utf-8"))["cases"]
FAULTS = {
    "foreign": "is not a jondo lesson",
    "newer": "upgrade jondo",
    "damaged": "is damaged|result.json: is not a result",
    "cutOff": "is cut off",
    "tooLarge": "is too large: .* limit of",
}
WHOLE = FIXTURE.read_bytes()
RECORDING = "b4c3a9aa9ed2f695235f97a6af85d291f09e43272861eb0bf3892579728c4f3c"
TAKES = [
    "9ede367c5b8899d1ce699b662e057e3919ca9b7b8b99e0fa682282e065e7cb05",
    "f9cb049e2c6f64284db73c45b84f359205f22110c784c33e99642faa86c7722b",
]
WORDS = ["la", "luna", "sale", "por", "el", "olivar"]


def written(folder, contents):
    paths = [folder / f"{index}.jondo" for index in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    return paths


def with_field(name, at, value, kind="<I", content=WHOLE):
    """With a field of that file's record changed in the archive's directory."""
    changed = bytearray(content)
    struct.pack_into(kind, changed, content.rindex(name.encode()) - 46 + at, value)
    return bytes(changed)


def flipped(name):
    at = WHOLE.index(files_of()[name][:1000]) + 900
    return WHOLE[:at] + bytes([WHOLE[at] ^ 1]) + WHOLE[at + 1 :]


def understated_bomb():
    bomb = lesson_of({"files": {"result.json": " " * 50_000_000}})
    return with_field("result.json", 24, 1000, content=bomb)


def padded_stream():
    """A deflated stream that ends at once, with megabytes after it."""
    content = lesson_of({"files": {"result.json": b"\3\0" + bytes(30_000_000)}, "method": 0})
    return with_field("result.json", 10, 8, "<H", content)


# What no ZIP writer makes: the bytes, the fault, and the part that is named.
ARCHIVES = {
    "empty": (lambda: b"", "foreign", ""),
    "sound": (lambda: files_of()["recording.flac"], "foreign", ""),
    "a download that stopped": (lambda: WHOLE[:60_000], "cutOff", ""),
    "its last byte lost": (lambda: WHOLE[:-1], "cutOff", ""),
    "a bit of the recording": (lambda: flipped("recording.flac"), "damaged", "recording.flac"),
    "a bit of a take": (lambda: flipped("takes/1.wav"), "damaged", "takes/1.wav"),
    "a wrong CRC": (lambda: with_field("result.json", 16, 0), "damaged", "result.json"),
    "a size too large": (lambda: with_field("takes/2.wav", 24, 5000), "damaged", "takes/2.wav"),
    "a password": (lambda: with_field("lesson.json", 8, 1, "<H"), "damaged", "lesson.json"),
    "one name twice": (lambda: WHOLE.replace(b"takes/2", b"takes/1"), "damaged", ""),
    "a bomb that owns up": (lambda: with_field("takes/2.wav", 24, 2**31), "tooLarge", ""),
    "a bomb that does not": (understated_bomb, "damaged", "result.json"),
    "bytes after a stream": (padded_stream, "damaged", "result.json"),
    "countless files": (
        lambda: packed(files_of() | {f"{it:0200}": b"" for it in range(5000)}),
        "tooLarge",
        "",
    ),
}


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    contents = [*map(lesson_of, CASES.values()), *(make() for make, *_ in ARCHIVES.values())]
    made = written(tmp_path_factory.mktemp("lessons"), contents)
    return dict(zip([*CASES, *ARCHIVES], made, strict=True))


@pytest.fixture(scope="module")
def page_answers(paths):
    return dict(zip(paths, in_typescript("readLesson", list(paths.values())), strict=True))


def standing_in(case):
    return [spelled_out(it) for it in case.get("standing", STANDING)]


@pytest.mark.parametrize("name", CASES)
def test_python(name, paths):
    if fault := CASES[name].get("refused"):
        with pytest.raises(jondo.FormatError, match=rf"{paths[name].name}: .*({FAULTS[fault]})"):
            jondo.load_lesson(paths[name])
        return
    assert [it.text for it in jondo.load_lesson(paths[name]).remarks] == standing_in(CASES[name])


@pytest.mark.parametrize("name", CASES)
def test_the_page(name, page_answers):
    answer = page_answers[name]
    assert answer.get("refused") == CASES[name].get("refused")
    if "refused" not in answer:
        assert answer["standing"] == standing_in(CASES[name])
        assert answer["recording"]["type"] in ("audio/flac", "")


@pytest.mark.parametrize("name", ARCHIVES)
def test_python_refuses_a_broken_archive(name, paths):
    _, fault, part = ARCHIVES[name]
    with pytest.raises(jondo.FormatError, match=rf"({FAULTS[fault]}).*{part}"):
        jondo.load(paths[name])


@pytest.mark.parametrize("name", ARCHIVES)
def test_the_page_refuses_a_broken_archive(name, page_answers):
    _, fault, part = ARCHIVES[name]
    assert page_answers[name]["refused"] == fault
    assert part in page_answers[name]["part"]


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (tmp_path / "huge.jondo").open("wb") as file:
        file.write(WHOLE)
        file.truncate(2_000_000_001)
    with pytest.raises(jondo.FormatError, match="limit of 2000 MB"):
        jondo.load(tmp_path / "huge.jondo")
    (tmp_path / "huge.jondo").unlink()


def test_version_1_opens_whole_in_python():
    lesson = jondo.load_lesson(FIXTURE)
    result = lesson.result
    assert [it.text for it in result.words] == WORDS
    assert [note.edited for note in result.notes] == [it == 2 for it in range(22)]
    assert (result.duration, len(result.pitch.hz), result.source) == (8, 800, FIXTURE)
    day = (2026, 1, 1, 0)
    assert [(it.start, it.end, it.line, it.text, it.time) for it in lesson.remarks] == [
        (5.3, 7.38, 2, STANDING[0], datetime(*day, 0, 1, tzinfo=timezone.utc)),
        (0.44, 5.3, 1, STANDING[1], datetime(*day, 0, 2, tzinfo=timezone.utc)),
    ]
    assert [(t.start, t.end, t.line, t.singer, t.key, t.speed, t.time) for t in lesson.takes] == [
        (5.3, 7.38, 2, "Inés", -2, 0.9, datetime(*day, 1, tzinfo=timezone.utc)),
        (0.44, 5.3, 1, "", 0, 1, datetime(*day, 2, tzinfo=timezone.utc)),
    ]
    unknown = lesson._other_keys, lesson.remarks[0]._stored["colour"]
    assert (*unknown, lesson.takes[0]._stored["stars"]) == ({"school": {"name": "Peña"}}, "red", 3)


def test_version_1_opens_whole_in_the_page(page_answers):
    lesson, files = page_answers["as it was saved"], files_of()
    stored = json.loads(files["lesson.json"])
    assert lesson["recording"] == {"name": "Soleá.flac", "type": "audio/flac", "sha256": RECORDING}
    assert [it["text"] for it in lesson["result"]["layers"]["words"]] == WORDS
    for key in ("notes", "pitch", "curves", "layers"):
        assert lesson["result"][key] == json.loads(files["result.json"])[key]
    assert (lesson["remarks"], lesson["others"]) == (
        stored["remarks"],
        {"school": {"name": "Peña"}},
    )
    assert lesson["takes"] == [
        it | {"sound": sound} for it, sound in zip(stored["takes"], TAKES, strict=True)
    ]


def test_the_page_writes_back_what_it_read(paths, tmp_path):
    names = ["unknown keys", "half an emoji", "a path for a sound", "packed anew, and all deflated"]
    copies = written(tmp_path, [paths[name].read_bytes() for name in names])
    in_typescript("rewriteLesson", copies)
    for name, copy in zip(names, copies, strict=True):
        again = Path(f"{copy}.again")
        before, after = read_lesson(copy), read_lesson(again)
        assert (after.result, after.remarks) == (before.result, before.remarks), name
        assert after.other_keys == before.other_keys
        assert after.takes == [
            it | {"sound": f"takes/{number}.wav"} for number, it in enumerate(before.takes, 1)
        ]
        sounds = [it for file, it in files_of(again).items() if not file.endswith(".json")]
        assert [hashlib.sha256(it).hexdigest() for it in sounds] == [RECORDING, *TAKES]


def test_the_page_writes_nothing_that_a_reader_would_refuse(tmp_path):
    files = files_of()
    result = json.loads(files["result.json"])
    files["old.json"] = json.dumps(result | {"recording": None}).encode()
    for name, content in files.items():
        (tmp_path / Path(name).name).write_bytes(content)
    remark = {"id": "r", "start": 0, "end": 1, "text": "a", "time": 0, "replaces": []}
    take = {"id": "t", "start": 0, "end": 1, "time": 0, "key": 0, "speed": 1, "sound": "1.wav"}
    usual = {"recording": "recording.flac", "result": "result.json", "remarks": [], "takes": []}
    plans = [
        ({"result": "old.json", "others": {"format": "x"}}, None),
        ({"remarks": [remark | {"text": "a" * 2001}]}, "tooLarge"),
        ({"remarks": [remark | {"id": str(it)} for it in range(5001)]}, "tooLarge"),
        ({"others": {"long": "a" * 20_000_000}}, "tooLarge"),
        ({"remarks": [remark, remark]}, "damaged"),
        ({"takes": [take | {"sound": "recording.flac"}]}, "damaged"),
        ({"recording": "1.wav"}, "damaged"),
    ]
    paths = written(tmp_path, [json.dumps(usual | plan).encode() for plan, _ in plans])
    answers = in_typescript("writeLesson", paths)
    assert [it.get("refused") for it in answers] == [fault for _, fault in plans]
    assert jondo.load(f"{paths[0]}.jondo") == jondo.load(FIXTURE)


@pytest.mark.parametrize("reader", ["python", "page"])
def test_a_lesson_is_known_by_its_content(reader, tmp_path):
    lessons = dict.fromkeys(["a.jondo.zip", "a.zip", "a.bin", "a", "a.mp3", "a.json"], WHOLE)
    lessons |= {"cut": WHOLE[:100], "anew": lesson_of({"reverse": True}), "a.JONDO": b"x"}
    others = {"b.zip": packed({"lesson.json.txt": ""}), "b.wav": files_of()["takes/1.wav"]}
    others |= {"empty": b"", "mark": b"PK\3\4"}
    paths = [tmp_path / name for name in lessons | others]
    for path in paths:
        path.write_bytes((lessons | others)[path.name])
    found = in_typescript("isLesson", paths) if reader == "page" else list(map(is_lesson, paths))
    assert found == [path.name in lessons for path in paths]


def with_stray_bytes(rng):
    """Mostly in ZIP's own records, since a CRC guards the rest."""
    content = bytearray(WHOLE)
    records = [at for at in range(len(WHOLE)) if WHOLE.startswith(b"PK", at)]
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.choice([*records, rng.randrange(len(WHOLE))]) + rng.randrange(60)
        size = rng.choice([1, 1, 2, 4])
        new = rng.choice([rng.randbytes(size), b"\0" * size, b"\xff" * size])
        content[at : at + rng.choice([size] * 8 + [0, 50])] = new
    return bytes(content[: rng.choice([None] * 15 + [rng.randrange(len(content))])])


def with_stray_value(rng):
    stored = json.loads(files_of()["lesson.json"])
    places = [*stored]
    for key in ("remarks", "takes"):
        for index, row in enumerate(stored[key]):
            places += [f"{key}/{index}", *(f"{key}/{index}/{it}" for it in row)]
    values = [None, True, False, 0, -1, 1, 0.5, 6, 1e300, 10**400, [], {}, ["r2"], [[]], [None]]
    values += ["", " ", "r1", "1", "\0", "\udc00", "é" * 61, "result.json", "takes/2.wav"]
    place = rng.choice(places)
    change = {"delete": [place]} if rng.random() < 0.1 else {"set": {place: rng.choice(values)}}
    return lesson_of(change)


def in_python(path):
    try:
        return jondo.load_lesson(path)
    except jondo.FormatError as error:
        assert str(error).startswith(f"{path}: ") and "\n" not in str(error)
        return None


SEEDS = range(300)


def test_stray_bytes_give_an_error_or_the_same_lesson(tmp_path):
    paths = written(tmp_path, [WHOLE, *(with_stray_bytes(random.Random(it)) for it in SEEDS)])
    lessons = [it for it in map(in_python, paths) if it]
    assert 30 < len(lessons) < len(paths) - 30
    assert all(it == lessons[0] for it in lessons)
    answers = [it for it in in_typescript("readLesson", paths) if "refused" not in it]
    assert 30 < len(answers) < len(paths) - 30
    assert all(it == answers[0] for it in answers)


def test_both_make_the_same_of_a_stray_value(tmp_path):
    paths = written(tmp_path, [with_stray_value(random.Random(it)) for it in SEEDS])
    pythons = [it and [each.text for each in it.remarks] for it in map(in_python, paths)]
    assert 30 < pythons.count(None) < len(paths) - 30
    assert [it.get("standing") for it in in_typescript("readLesson", paths)] == pythons
