"""Drop, correct, play, save and reload, in Firefox and in WebKit."""

from dataclasses import replace

import pytest
import soundfile
from formats.examples import RATE, make_samples
from web.app.driving import agreement
from web.browsing import FOUND, rows, spot_in
from web.engines.steps import (
    likeness,
    play,
    raise_all_notes,
    saved,
    wait_for_corrections,
    wait_for_editor,
)

import jondo

STORED_KEYS = """return new Promise((done) => {
  indexedDB.open("jondo").onsuccess = ({ target }) => {
    const all = target.result.transaction("drafts").objectStore("drafts").getAll();
    all.onsuccess = () => done(all.result.map((draft) => draft.recording));
  };
})"""
# The second edit is written only as the page goes.
RAISE_TWICE_AND_LEAVE = """setTimeout(() => {
  for (const id of ["up", "up"]) document.getElementById(id).click();
  addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), true);
  location = "about:blank";
})"""


def raised(notes):
    return [(start, end, midi + 1) for start, end, midi in notes]


@pytest.mark.parametrize("kind", ["wav", "mp3"])
def test_the_app(app, song, tmp_path, kind):
    recording = tmp_path / f"solea-{kind}.{kind}"
    soundfile.write(recording, song.samples, song.sample_rate)
    app.drop(recording)
    theirs = jondo.transcribe(recording)
    wait_for_editor(app)
    found = saved(app, tmp_path)
    # Decoders of a lossy format differ slightly.
    assert agreement(found, theirs) >= {"wav": 1, "mp3": 0.9}[kind]
    assert found.notes[0].onset == pytest.approx(theirs.notes[0].onset, abs=0.011)
    assert (found.source, found.corrected) == (recording, False)

    raise_all_notes(app)
    assert likeness(play(app, 2), song.samples, song.sample_rate) > 0.98
    assert rows(saved(app, tmp_path)) == raised(rows(found))

    # This one is in no file, so only the browser's storage can bring it back.
    raise_all_notes(app)
    app.reload()
    app.find("#choose")
    app.drop(recording)
    wait_for_corrections(app)
    assert rows(saved(app, tmp_path)) == raised(raised(rows(found)))


def test_the_page_that_python_writes(tab, result, tmp_path):
    page = result.save(tmp_path / "solea.html")
    tab.open(page)
    wait_for_editor(tab)
    assert rows(saved(tab, tmp_path)) == FOUND

    stage = tab.find("#stage").rect
    tab.drag(spot_in(stage, 2.3, 64), spot_in(stage, 2.3, 62))
    wait_for_corrections(tab)
    corrected = [*FOUND[:3], (1.8, 2.8, 62)]
    assert likeness(play(tab, 1), make_samples(), RATE) > 0.98
    ours = saved(tab, tmp_path)
    assert rows(ours) == corrected
    assert ours.source == result.source
    midi = tab.download("#save-midi", tmp_path)
    assert midi.read_bytes() == ours.save(tmp_path / "pythons.mid").read_bytes()

    raise_all_notes(tab)
    tab.reload()
    wait_for_corrections(tab)
    assert rows(saved(tab, tmp_path)) == raised(corrected)

    tab.open_in_new_tab(page)
    wait_for_corrections(tab)
    assert rows(saved(tab, tmp_path)) == raised(corrected)


def test_leaving_in_the_middle_of_a_write_keeps_the_work_before_it(tab, result, tmp_path):
    source = result.source.rename(tmp_path / "left.wav")
    page = replace(result, source=source).save(tmp_path / "left.html")
    tab.open(page)
    wait_for_editor(tab)
    raise_all_notes(tab)
    tab.wait(lambda: "left 3.1" in tab.run(STORED_KEYS), "the first draft")
    tab.run(RAISE_TWICE_AND_LEAVE)
    tab.wait(lambda: tab.run("return document.URL") == "about:blank", "the page to go")
    tab.open_in_new_tab(page)
    wait_for_corrections(tab)
    assert rows(saved(tab, tmp_path))[0][2] - FOUND[0][2] in (1, 2, 3)
    assert "other work" not in tab.text("#notices")
