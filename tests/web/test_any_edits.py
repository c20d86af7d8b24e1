"""Any series of edits leaves a valid result, and undoing it all gives back the start."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest
from formats.examples import make_result
from web.browsing import assert_measured_as_the_core_does, download, drag, saved
from web.lanes import DURATION as FORM_DURATION
from web.lanes import LANES, TEXT, assert_well_formed, drag_in, two_verses

DURATION = 8.004
EDITS = [
    *("ArrowUp", "ArrowDown", "Shift+ArrowUp", "Shift+ArrowDown", "Alt+ArrowUp", "Alt+ArrowDown"),
    *("Shift+j", "Shift+k", "Shift+u", "Delete", "Ctrl+z", "Ctrl+y", *"jkxxxxmuaaace"),
]
MOVES = [
    *("ArrowLeft", "ArrowRight", "Shift+ArrowLeft", "Shift+ArrowRight", "Shift+Enter", "Shift+p"),
    *("Home", "End", *["Enter", "Escape"] * 3, *"pqio,.b"),
]
# Presses keys in the page, which is quick, and gives the CSV that it would save after each.
PRESS = """async (keys) => {
  const [{ createObjectURL }, { click }, files] = [URL, HTMLElement.prototype, []];
  URL.createObjectURL = (blob) => files.push(blob);
  HTMLAnchorElement.prototype.click = () => {};
  for (const name of keys) {
    const [ctrlKey, altKey, shiftKey] = ["Ctrl+", "Alt+", "Shift+"].map((it) => name.includes(it));
    const key = name.split("+").at(-1);
    document.dispatchEvent(new KeyboardEvent("keydown", { key, ctrlKey, altKey, shiftKey }));
    document.getElementById("save-csv").click();
  }
  [URL.createObjectURL, HTMLAnchorElement.prototype.click] = [createObjectURL, click];
  return Promise.all(files.map((blob) => blob.text()));
}"""


def awkward_result(rng):
    """Notes off the grid of frames, some joined, some tiny, from the very start to the very end."""
    rows, time = [], 0
    while time < DURATION - 0.1:
        length = min(rng.choice([0.011, 0.05, 0.1234, 0.31, 0.31, 1.1]), DURATION - time)
        rows.append((time, length, rng.randint(55, 67), rng.uniform(-40, 40), rng.uniform(-30, -9)))
        time += length + rng.choice([0, 0, 0, 0.001, 0.07, 0.4])
    result = make_result(rows, DURATION, samples=np.zeros(1000))
    result.pitch.hz[:] *= 2 ** np.random.default_rng(0).normal(0, 0.004, len(result.pitch.hz))
    return replace(result, notes=[replace(n, confidence=rng.random()) for n in result.notes])


def assert_valid(csv):
    onsets, durations, labels = np.array(csv.replace(",", " ").split(), float).reshape(-1, 3).T
    assert (durations > 0).all()
    assert (np.append(onsets, DURATION) >= np.append(0, onsets + durations) - 3e-6).all()
    assert np.isin(labels, range(128)).all()


@pytest.mark.parametrize("seed", range(2))
def test_any_edits_leave_valid_notes_and_can_be_undone(show, tmp_path, seed):
    rng = random.Random(seed)
    start = awkward_result(rng)
    page = show(start)
    box = page.locator("#stage").bounding_box()
    states = set()
    for _ in range(4):
        keys = []
        for _ in range(30):
            keys += [*rng.choices(MOVES, k=2), *[rng.choice(EDITS)] * rng.choice([1, 1, 1, 5])]
        states.update(page.evaluate(PRESS, [*keys, "Escape", "Enter", "b"]))
        note = page.locator("#current").bounding_box() or box
        grips = [(note["x"] + note["width"] * share, note["y"] + 3) for share in (0, 0.5, 1)]
        for x, y in rng.sample(grips, 2):
            drag(page, (x, y), (x + rng.uniform(-200, 200), y + rng.uniform(-60, 60)))
        page.evaluate(PRESS, ["Ctrl+y"] * 5)
        edited = saved(page, tmp_path)
        assert_measured_as_the_core_does(edited)
        assert {note for note in edited.notes if not note.edited} <= set(start.notes)

    assert len(states) > 30
    for csv in states:
        assert_valid(csv)
    for button, name in (("#save-csv", "x.notes.csv"), ("#save-midi", "x.mid")):
        assert (
            download(page, tmp_path, button).read_bytes()
            == edited.save(tmp_path / name).read_bytes()
        )

    undone = 0
    while page.locator("#undo").is_enabled():
        page.evaluate(PRESS, ["Ctrl+z"] * 50)
        undone += 50
        back = saved(page, tmp_path)
    assert back == start
    assert not back.corrected
    page.evaluate(PRESS, ["Ctrl+y"] * undone)
    assert saved(page, tmp_path) == edited


PART_EDITS = [*"jkxxxmmua", "Shift+j", "Shift+k", "Delete", "Ctrl+z", "Ctrl+y"]
PART_MOVES = [
    "ArrowLeft",
    "ArrowRight",
    "ArrowRight",
    "ArrowUp",
    "ArrowDown",
    "t",
    ".",
    "p",
    "Home",
]
# Changes the text of what is selected: each splice is a place from 0 to 1, a length and a text.
RETYPE = """(splices) => {
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "w" }));
  const box = document.querySelector("#words[open] textarea");
  for (const [share, gone, text] of splices) {
    const at = Math.floor(share * box.value.length);
    box.value = box.value.slice(0, at) + text + box.value.slice(at + gone);
  }
  const typed = box.value;
  document.querySelector("#words[open] #words-done").click();
  return typed;
}"""


@pytest.mark.parametrize("seed", range(2))
def test_any_edits_leave_a_valid_form_and_can_be_undone(show, tmp_path, seed):
    rng = random.Random(seed)
    start = two_verses(with_words=bool(seed))
    page = show(start)
    pieces = ["", "s", " ", "\n", "\n\n", " ay mare ", "\nyo no sé\n", TEXT]
    forms = []
    for _ in range(12):
        keys = ["t"]
        for _ in range(6):
            keys += [
                *rng.choices(PART_MOVES, k=2),
                "t" * (rng.random() < 0.3),
                rng.choice(PART_EDITS),
            ]
        page.evaluate(PRESS, [*keys, "0"])
        if forms and (spans := forms[-1].get(lane := rng.choice(LANES))):
            edge = rng.choice(spans)[rng.choice(["start", "end"])]
            drag_in(page, lane, edge, rng.uniform(0, FORM_DURATION))
        is_whole = rng.random() < 0.4
        page.evaluate(PRESS, ["Escape"] * is_whole)
        splices = [(rng.random(), rng.choice([0, 0, 3, 15]), rng.choice(pieces)) for _ in range(2)]
        typed = page.evaluate(RETYPE, splices)
        forms.append(json.loads(download(page, tmp_path).read_bytes())["layers"])
        assert_well_formed(forms[-1], FORM_DURATION)
        if is_whole:
            assert [word["text"] for word in forms[-1].get("words", [])] == typed.split()
    assert len({json.dumps(form) for form in forms}) > 9

    page.evaluate(PRESS, ["Ctrl+y"] * 9)
    edited = saved(page, tmp_path)
    page.reload()
    page.locator("#notices", has_text="is back").wait_for()
    page.evaluate(PRESS, ["Ctrl+z"] * 120)
    assert saved(page, tmp_path) == start
    page.evaluate(PRESS, ["Ctrl+y"] * 120)
    assert saved(page, tmp_path) == edited
