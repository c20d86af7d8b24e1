"""A lesson goes from a teacher's browser to a pupil's, and back."""

from zipfile import ZipFile

import pytest
from playwright.sync_api import expect
from web.app.driving import drop
from web.app.school import (
    TUNES,
    WORDS,
    chromium_with_microphone,
    expect_remarks,
    open_lesson,
    pupil,
    send,
    sing_line,
    write_remark,
)
from web.browsing import download, press, rows, saved

import jondo

REMARK = "¡Más <b>despacio</b>!\n=1+1"
SINGER = "Ana <i>"


@pytest.fixture(scope="module")
def browser(microphone):
    with chromium_with_microphone(microphone) as launched:
        yield launched


def raise_all_notes(page):
    page.click("#correct")
    press(page, "Control+a", "ArrowUp")
    page.click("#lesson")


def notes_in(page, folder):
    page.click("#correct")
    found = rows(saved(page, folder))
    page.click("#lesson")
    return found


def test_a_lesson_goes_out_and_takes_come_back(attend, master, microphone, tmp_path):
    teacher = open_lesson(attend(), *master)
    teacher.click("#line-2")
    write_remark(teacher, REMARK)
    sent = send(teacher, tmp_path / "out")
    assert sent.name == "tiento.jondo"
    assert [line.text for line in jondo.load(sent).lines] == WORDS

    student = open_lesson(attend(permissions=["microphone"]), sent.rename(tmp_path / "mail.bin"))
    expect(student.locator("#line h2")).to_contain_text(WORDS[1])
    expect_remarks(student, [REMARK])
    student.click("#correct")
    assert download(student, tmp_path, "#save-recording").read_bytes() == master[0].read_bytes()
    student.click("#lesson")
    sing_line(student, microphone, pupil(TUNES[1]))
    write_remark(student, "Like this?")
    student.click("#save-lesson")
    student.click("#send")
    expect(student.locator("#singer:invalid")).to_be_visible()
    press(student, "Escape")
    (tmp_path / "mail.bin").unlink()
    back = send(student, tmp_path / "back", SINGER)

    lesson = jondo.load_lesson(back)
    assert [(it.line, it.author, it.text) for it in lesson.remarks] == [
        (2, "", REMARK),
        (2, SINGER, "Like this?"),
    ]
    [take] = lesson.takes
    assert (take.line, take.singer) == (2, SINGER)
    compared = jondo.compare(lesson.result, take.result, a_start=take.start, a_end=take.end)
    assert (compared.matched, round(compared.transposition)) == (1, -5)

    teacher.click("#line-1")
    for _ in range(2):  # the second time adds nothing
        drop(teacher, back)
        expect(teacher.locator("#takes h3")).to_have_text([f"Takes of {SINGER} (1)"])
        expect_remarks(teacher, [REMARK, "Like this?"])
    teacher.click("#takes button")
    expect(teacher.locator("#verdict .good")).to_be_visible()
    expect(teacher.locator("#remarks b, #takes i")).to_have_count(0)

    # One pupil's work goes to no other, unless it is ticked.
    teacher.click("#save-lesson")
    for_another = jondo.load_lesson(download(teacher, tmp_path / "next", "#send"))
    assert ([it.text for it in for_another.remarks], for_another.takes) == ([REMARK], [])
    teacher.click("#save-lesson")
    teacher.get_by_label(f"remarks of {SINGER}").check()
    drop(student, download(teacher, tmp_path / "answer", "#send"))
    expect(student.get_by_text("Opened tiento-Ana")).to_be_visible()
    expect(student.locator("#takes h3")).to_have_text(["My takes (1)"])


def test_a_lesson_that_comes_back_replaces_no_later_work(attend, master, tmp_path):
    teacher = open_lesson(attend(), *master)
    write_remark(teacher, "Breathe.")
    student = open_lesson(attend(), first := send(teacher, tmp_path / "first"))
    student.get_by_label("Delete remark").click()
    expect_remarks(student, [])
    unchanged = send(student, tmp_path / "unchanged")
    student.click("#correct")
    press(student, "Control+a", "ArrowDown")
    student.click("#lesson")
    lowered = send(student, tmp_path / "lowered")

    drop(student, first)
    student.locator("#notices p", has_text="deleted here").get_by_text("Bring back").click()
    expect_remarks(student, ["Breathe."])

    raise_all_notes(teacher)
    raised = notes_in(teacher, tmp_path)
    drop(teacher, unchanged)
    expect(teacher.get_by_text("Opened tiento.jondo")).to_be_visible()
    drop(teacher, lowered)
    expect(teacher.get_by_text("has other notes or words than yours")).to_be_visible()
    assert notes_in(teacher, tmp_path) == raised
    expect_remarks(teacher, ["Breathe."])
    teacher.get_by_role("button", name="Use those of the file").click()
    assert notes_in(teacher, tmp_path) == rows(jondo.load(lowered))


@pytest.mark.parametrize("files", [1, 2], ids=["a draft", "with words"])
def test_a_pupils_changes_are_taken_only_if_the_teacher_asks(attend, master, tmp_path, files):
    teacher = attend()
    teacher.set_input_files("input[type=file]", master[:files])
    expect(teacher.locator("#line h2")).to_contain_text(["line 1", WORDS[0]][files - 1])
    sent, student = send(teacher, tmp_path / "out"), attend()
    student.set_input_files("input[type=file]", sent)
    expect(student.get_by_text("Opened tiento.jondo")).to_be_visible()
    raise_all_notes(student)
    back = send(student, tmp_path / "back")
    teacher.reload()
    teacher.set_input_files("input[type=file]", back)
    expect(teacher.get_by_text("has other notes or words than yours")).to_be_visible()
    assert notes_in(teacher, tmp_path) == rows(jondo.load(sent))
    if files == 2:  # their own file is the way back from a wrong answer
        agree = teacher.get_by_role("button", name="Use those of the file")
        agree.click()
        teacher.set_input_files("input[type=file]", sent)
        agree.click()
        assert notes_in(teacher, tmp_path) == rows(jondo.load(sent))


def test_a_deleted_remark_does_not_travel_and_another_tab_sends_a_whole_one(
    attend, master, tmp_path
):
    page = open_lesson(attend(), *master)
    write_remark(page, "Ana is hopeless.")
    page.click("#line h2")
    page.fill("#remarks textarea", "Do")
    tab = page.context.new_page()
    tab.goto(page.url)
    tab.set_input_files("input[type=file]", master[0])
    expect_remarks(tab, ["Do"])
    page.keyboard.insert_text(" not breathe.")
    page.wait_for_timeout(500)
    sent = send(tab, tmp_path)
    assert [it.text for it in jondo.load_lesson(sent).remarks] == ["Do not breathe."]
    with ZipFile(sent) as archive:
        assert b"hopeless" not in archive.read("lesson.json")


def test_a_later_lesson_brings_the_teachers_changes(attend, master, tmp_path):
    teacher = open_lesson(attend(), *master)
    write_remark(teacher, "Breathe.")
    first = send(teacher, tmp_path / "first")
    teacher.fill("#remarks textarea", "Do not breathe.")
    raise_all_notes(teacher)
    second = send(teacher, tmp_path / "second")

    student = open_lesson(attend(), first)
    expect_remarks(student, ["Breathe."])
    student.reload()
    for lesson, said in ((second, "New in tiento.jondo: 1 remark"), (first, "Opened tiento")):
        student.set_input_files("input[type=file]", lesson)
        expect(student.get_by_text(said)).to_be_visible()
        expect_remarks(student, ["Do not breathe."])
        expect(student.locator("#notices button:visible")).to_have_count(0)
        assert notes_in(student, tmp_path) == rows(jondo.load(second))


def test_a_damaged_lesson_is_refused_and_the_open_one_stays(attend, master, tmp_path):
    page = open_lesson(attend(), *master)
    whole = send(page, tmp_path).read_bytes()
    (tmp_path / "cut.jondo").write_bytes(whole[:-500])
    (tmp_path / "text.jondo").write_text("Not a lesson.")
    for name in ("cut.jondo", "text.jondo"):
        drop(page, tmp_path / name)
        expect(page.locator("#notices p", has_text=name)).to_be_visible()
    expect(page.locator("#contents .sung-text")).to_have_text(WORDS)
