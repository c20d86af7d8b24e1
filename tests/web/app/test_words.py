"""Words that the core places in the app."""

import json

import pytest
import soundfile
from playwright.sync_api import expect
from web.app.driving import drop, set_detail, transcribe, wait_for_editor, wait_for_notes
from web.browsing import download, press, saved
from web.lanes import assert_well_formed, drag_in, marked, type_words

import jondo

TEXT = "Dame la mano\nque me caigo en el camino"


def wait_for_words(page):
    expect(page.locator("#undo")).to_be_enabled()
    wait_for_notes(page)


@pytest.mark.filterwarnings("ignore:.*lyrics.txt")  # the synthetic voice sings no words
def test_words_are_placed_as_python_does_and_follow_a_pin(visit, solea, tmp_path):
    (lyrics := solea.with_suffix(".lyrics.txt")).write_bytes(TEXT.encode("utf-16"))
    page = transcribe(visit(), lyrics, solea)
    wait_for_words(page)
    placed = saved(page, tmp_path)
    pythons = jondo.transcribe(solea, lyrics=lyrics).words
    assert [word.text for word in placed.words] == TEXT.split()
    assert [it.start for it in placed.words] == pytest.approx(
        [it.start for it in pythons], abs=0.05
    )
    assert marked(placed.lines) == [0, 1]
    midi = download(page, tmp_path, "#save-midi").read_bytes()
    assert midi == placed.save(tmp_path / "x.mid").read_bytes()

    word = max(placed.words[:-1], key=lambda it: it.end - it.start)
    index, grip = placed.words.index(word), word.start + 0.05
    press(page, "0")
    drag_in(page, "words", grip, grip + 9 - word.start, placed.duration)
    wait_for_notes(page)
    layers = json.loads(download(page, tmp_path).read_bytes())["layers"]
    assert_well_formed(layers, placed.duration)
    pinned = saved(page, tmp_path)
    assert marked(pinned.words) == [index]
    assert pinned.words[index].start == pytest.approx(9, abs=0.03)
    assert [it["start"] for it in layers["syllables"]] == [it.start for it in pinned._syllables]

    set_detail(page, 0.1)
    assert saved(page, tmp_path).words == pinned.words
    press(page, "Control+z", "Control+z")
    assert saved(page, tmp_path) == placed

    press(page, "Escape")
    type_words(page, "\n".join(["mi niña de la ribera"] * 60))
    expect(page.locator("#notices")).to_contain_text("of verse 1, “mi niña de la ribera”")
    expect(page.locator("#notices")).to_contain_text("more places")


def test_lyrics_wait_for_a_recording_and_replace_no_words_unasked(visit, solea, tmp_path):
    (lyrics := solea.with_suffix(".lyrics.txt")).write_text(TEXT)
    drop(page := visit(), lyrics)
    expect(page.get_by_text("solea.lyrics.txt will open with its recording")).to_be_visible()
    wait_for_words(transcribe(page, solea))
    type_words(page, "Otra copla")
    wait_for_notes(page)
    page.reload()
    drop(page, solea, lyrics)
    expect(
        wait_for_editor(page).get_by_text("differs from the words that are here")
    ).to_be_visible()
    assert [word.text for word in saved(page, tmp_path).words] == ["Otra", "copla"]
    page.get_by_role("button", name="Take its words").click()
    wait_for_notes(page)
    assert [line.text for line in saved(page, tmp_path).lines] == TEXT.split("\n")


def test_lyrics_ahead_of_the_next_recording_go_to_it(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    type_words(page, "Otra copla")
    wait_for_notes(page)
    (lyrics := tmp_path / "next.wav.lyrics.txt").write_text(TEXT)
    drop(page, lyrics)
    expect(page.get_by_text("differs from the words that are here")).to_be_visible()
    assert [word.text for word in saved(page, tmp_path).words] == ["Otra", "copla"]
    samples, rate = soundfile.read(solea)
    soundfile.write(tmp_path / "next.wav", samples[rate:], rate)
    drop(page, tmp_path / "next.wav")
    expect(page.get_by_text("Opened next.wav.lyrics.txt")).to_be_visible()
    assert [word.text for word in saved(page, tmp_path).words] == TEXT.split()


def test_an_older_file_gets_the_found_verses_and_detail_keeps_a_name(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    stored = json.loads(download(page, tmp_path).read_bytes())
    assert stored["layers"]["verses"]
    (old := tmp_path / "old.json").write_text(json.dumps(stored | {"layers": {}}))
    drop(page, old)
    expect(page.get_by_text("Opened old.json")).to_be_visible()
    assert json.loads(download(page, tmp_path).read_bytes())["layers"] == stored["layers"]
    press(page, "t", "ArrowDown", "w")
    page.keyboard.type("Alcalá\n")
    set_detail(page, 1)
    assert saved(page, tmp_path).verses[0].text == "Alcalá"


@pytest.mark.parametrize("shift", [-0.6, 0.3])
def test_the_end_that_a_person_gave_a_line_outlasts_its_first_words(visit, solea, tmp_path, shift):
    page = transcribe(visit(), solea)
    found = saved(page, tmp_path)
    grip = found.lines[-1].end - 0.01
    press(page, "0")
    drag_in(page, "lines", grip, grip + shift, found.duration)
    theirs = saved(page, tmp_path).lines[-1]
    assert theirs.end == pytest.approx(grip + shift, abs=0.05)
    press(page, "Escape")
    type_words(page, "\n".join(["dame la mano"] * len(found.lines)))
    wait_for_words(page)
    layers = json.loads(download(page, tmp_path).read_bytes())["layers"]
    assert_well_formed(layers, found.duration)
    line = saved(page, tmp_path).lines[-1]
    assert (line.start, line.end, line.text) == (theirs.start, theirs.end, "dame la mano")
