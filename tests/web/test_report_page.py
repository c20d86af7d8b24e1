"""The page of `jondo study`, in Chromium."""

import shutil

import numpy as np
import pytest
from click.testing import CliRunner
from playwright.sync_api import expect
from signals import hz_of
from study.melodies import joined, melody, moved, result, with_form
from web.browsing import PAGE_RATE, PHONE, played, strongest_hz
from web.study_pages import recorded

from jondo._cli import cli
from jondo._document.key import with_key
from jondo._study.corpus import report

ODD = "<img src=x onerror=alert(1)> ñ"
OPENING = np.array([(0, 1.0, 62), (1.0, 0.3, 69), (1.3, 0.3, 58), (1.6, 0.3, 67), (1.9, 0.3, 57)])


def study(folder, output):
    arguments = ["study", folder, "--metadata", folder / "singers.csv", "--by", "style"]
    arguments += ["--title", ODD, "-o", output]
    assert CliRunner().invoke(cli, list(map(str, arguments))).exit_code == 0
    return output / "report.html"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Three singers of each of three styles, which open alike. Only the first style has sound."""
    folder, rows = tmp_path_factory.mktemp("corpus"), ["name,style", "lost,x"]
    for style, label in enumerate((ODD, "baja", "corta")):
        for singer in range(3):
            name, notes = (
                f"s{style}-{singer}",
                moved(joined(OPENING, melody(style, 2), rest=0), singer),
            )
            notes[18, 2] += 3 * (singer == 2)
            found = result(notes) if style else recorded(notes, folder / "sound" / f"{name}.wav")
            found = with_form(found, [(0, 19, ""), (19, 33, "")])
            with_key(found, (9 + singer) % 12, "phrygian").save(folder / f"{name}.json")
            rows.append(f"{name},{label}")
    (folder / "singers.csv").write_text("\n".join(rows), "utf-8")
    (folder / "bad.json").write_text("{")
    return folder


@pytest.fixture(scope="module")
def path(folder, tmp_path_factory):
    """Alone, as when it is sent by mail."""
    written = study(folder, tmp_path_factory.mktemp("study"))
    return shutil.copyfile(written, tmp_path_factory.mktemp("mail") / "report.html")


def heard(page, button, seconds=0.9):
    """The recording and the tone."""
    page.evaluate("blocks.length = 0")
    button.click()
    left, _, tone = played(page, seconds)
    page.keyboard.press("Escape")
    expect(page.locator("footer")).to_be_hidden()
    return left, tone


def test_it_says_what_was_studied_in_both_languages_and_text_stays_text(visit, path, folder):
    page = visit(path, ready="#methods-text")
    expect(page.locator("h1")).to_have_text(ODD)
    expect(page.locator("#summary")).to_contain_text(
        "9 verses from 9 recordings, in 3 groups by style"
    )
    expect(page.locator("#tree > .tree button").first).to_be_visible()
    assert sorted(page.locator("#tree > .tree button").all_inner_texts()) == [ODD, "baja", "corta"]
    methods = page.locator("main > section").last
    for fact in (
        "made with jondo 0.",
        "notes supplied for 3",
        "For 6 there were notes alone",
        "key of 9",
    ):
        expect(methods).to_contain_text(fact)
    page.get_by_text("Files with a problem (1)").click()
    page.get_by_text("match nothing (1)").click()
    expect(page.locator("#files li")).to_contain_text(["bad.json: is not JSON", "lost"])
    assert str(folder) not in page.inner_text("body")
    page.click(".language")
    expect(methods).to_contain_text("abarca 9 letras de 9 grabaciones")
    expect(page.locator("#files li")).to_have_count(2)  # what was open stays so
    assert not page.locator("img").count()


def test_a_verse_is_heard_from_its_recording_in_time_with_its_notes(visit, path):
    page = visit(path, ready="#methods-text")
    voice, tone = heard(
        page, page.locator("#group-0").get_by_role("button", name="1", exact=True), 1.4
    )
    assert strongest_hz(voice[-PAGE_RATE // 2 :]) == pytest.approx(hz_of(63), rel=0.01)
    onsets = [np.argmax(abs(it) > 0.2 * abs(it).max()) / PAGE_RATE for it in (voice, tone)]
    assert onsets == pytest.approx([0.5, 0.5], abs=0.03)


def test_everything_else_can_be_heard(visit, path):
    page = visit(path, ready="#methods-text")
    for button, midi in (
        (page.get_by_role("button", name="Typical melody"), 63),
        (page.locator("#tree > .tree").get_by_role("button", name="baja"), 63),
        (page.locator("#verse-tree").get_by_role("button", name="s2-0"), 62),
        (page.locator("#intonation .hear").first, 64),
        (page.locator(".pattern > button").first, 69),
    ):
        _, tone = heard(page, button, 0.8)
        assert strongest_hz(tone) == pytest.approx(hz_of(midi), rel=0.01)
    departure = page.get_by_role("button", name="Line 1: 1 note 3.0 semitones higher")
    voice, _ = heard(page, departure, 1.9)
    assert strongest_hz(voice[-PAGE_RATE // 2 :]) == pytest.approx(
        hz_of(melody(0)[13, 2] + 5), rel=0.01
    )


def test_one_thing_is_heard_at_a_time_and_a_second_press_stops_it(visit, path):
    page = visit(path, ready="#methods-text")
    first, second = (page.locator("#verse-tree .hear").nth(at) for at in range(2))
    first.click()
    second.click()
    expect(page.locator(".heard")).to_have_text([second.inner_text()])
    second.click()
    expect(page.locator("footer")).to_be_hidden()
    page.locator(".take svg").first.click()
    expect(page.locator(".playhead:visible")).to_have_count(1)
    page.click("#stop")
    expect(page.locator(".playhead:visible, .heard")).to_have_count(0)


def test_it_fits_a_phone(visit, path):
    page = visit(path, ready="#methods-text", **PHONE | {"viewport": {"width": 320, "height": 568}})
    page.locator("#verse-tree .hear").first.tap()
    expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_past_its_room_for_sound_it_plays_notes(visit, folder, path, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "SOUND_S", 20)
    small = study(folder, tmp_path)
    assert small.stat().st_size < 0.7 * path.stat().st_size
    page = visit(small, ready="#methods-text")
    expect(page.locator("#summary")).to_contain_text("has the sound of 1, and plays the others'")
