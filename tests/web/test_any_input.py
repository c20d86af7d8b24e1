"""Under any keys, clicks and taps, an edit changes only what is selected and in view, and Undo and
Redo return what was there. What is selected is read from the screen, as a user reads it."""

import random
from dataclasses import replace

import numpy as np
import pytest
from formats.examples import RATE, make_result
from playwright.sync_api import expect
from web.browsing import PHONE, drag, point

DURATION = 40
STEPS = 160
SLACK_PX = 3
EDITS = {
    **{"ArrowUp": "up", "ArrowDown": "down", "x": "split", "m": "merge", "Delete": "remove"},
    **{"a": "add", "u": "unsung", "Shift+U": "sung", "c": "check"},
    **{"Alt+ArrowUp": "curve-up", "Alt+ArrowDown": "curve-down", "j": None, "Shift+K": None},
}
MOVES = {
    **{"q": "next-doubtful", "p": "next-phrase", "Shift+P": "previous-phrase", "l": "loop"},
    **dict.fromkeys(["Enter", "Shift+Enter", "Escape", "i", "o", "Home", "End", "PageDown"]),
    **dict.fromkeys(["ArrowLeft", "ArrowRight", "Shift+ArrowRight", "Shift+ArrowLeft", "PageUp"]),
}
COMMANDS = {
    "edit": EDITS,
    "move": MOVES,
    "undo": {"Control+z": "undo"},
    "redo": {"Control+y": "redo"},
}
# Notes what the picture shows as selected: a box with a veil over it.
WATCH = """
const drawing = CanvasRenderingContext2D.prototype;
const { fillRect, setTransform } = drawing;
window.outlined = [];
drawing.setTransform = function (...values) {
  if (this.canvas.id === "picture") outlined = [];
  setTransform.apply(this, values);
};
drawing.fillRect = function (x, y, width, height) {
  const isVeil = this.globalAlpha === 0.25 && this.fillStyle === "#f1ede6";
  if (this.canvas.id === "picture" && isVeil) outlined.push([x, x + width]);
  fillRect.call(this, x, y, width, height);
};
"""
# What is on the screen, in seconds, and what Save would write.
LOOK = """async (duration) => {
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  const get = (id) => document.getElementById(id);
  const [map, stage] = ["overview", "stage"].map((id) => get(id).getBoundingClientRect());
  const [start] = /[-\\d.e]+/.exec(get("window").style.transform.slice(9)).map(Number);
  const view = [start, start + parseFloat(get("window").style.width)].map(
    (x) => (x / map.width) * duration,
  );
  const time = (x) => view[0] + (x / stage.width) * (view[1] - view[0]);
  const { left, right } = get("selection").getBoundingClientRect();
  const [{ createObjectURL }, { click }, files] = [URL, HTMLElement.prototype, []];
  URL.createObjectURL = (blob) => files.push(blob);
  HTMLAnchorElement.prototype.click = () => {};
  get("save").click();
  [URL.createObjectURL, HTMLAnchorElement.prototype.click] = [createObjectURL, click];
  const { notes, pitch, checked, cleared, phrases } = JSON.parse(await files[0].text());
  return {
    view,
    phrases,
    pixel: time(1) - time(0),
    playhead: Number(get("stage").getAttribute("aria-valuenow")),
    stretch: get("selection").hidden ? null : [left, right].map((x) => time(x - stage.left)),
    outlined: outlined.map((box) => box.map(time)),
    count: Number(/(\\d+) notes selected/.exec(get("note").textContent)?.[1] ?? 0),
    work: { notes, pitch, checked, cleared },
  };
}"""


def cante(rng):
    rows, time = [], 0.5
    while time < DURATION - 1:
        length = rng.choice([0.1, 0.2, 0.3, 0.7])
        rows.append((time, length, rng.randint(57, 64), rng.uniform(-30, 30), -12.0))
        time = round(time + length + rng.choice([0] * 6 + [0.1, 0.9]), 2)
    result = make_result(rows, DURATION, samples=np.zeros(DURATION * RATE))
    notes = [replace(note, confidence=rng.uniform(0.35, 1)) for note in result.notes]
    return replace(result, notes=notes, curves={})


def span_of(note):
    return note["onset"], note["onset"] + note["duration"]


def meets(first, second, slack=0):
    return first[0] < second[1] + slack and second[0] < first[1] + slack


def changes(before, after):
    """The spans of the notes that went or came, of the frames, and of the checks that changed."""
    old, new = before["notes"], after["notes"]
    notes = (
        [span_of(it) for it in old if it not in new],
        [span_of(it) for it in new if it not in old],
    )
    frames = np.flatnonzero(np.not_equal(before["pitch"], after["pitch"])) / 100
    times = np.arange(DURATION * 100) / 100 + 0.005
    is_checked = [
        np.any([times < 0, *((times > a) & (times < b) for a, b in it["checked"])], axis=0)
        for it in (before, after)
    ]
    checks = times[is_checked[0] != is_checked[1]]
    return *notes, [(t, t + 0.01) for t in frames], [(t, t + 0.001) for t in checks]


def target_of(screen, action):
    """The spans that the user has reason to think an action applies to."""
    (start, end), playhead = screen["view"], screen["playhead"]
    notes = [span_of(note) for note in screen["work"]["notes"]]
    chosen, stretch = list(screen["outlined"]), screen["stretch"]
    # A selection that runs off the screen may go on there.
    if chosen and screen["count"] > len(chosen):
        chosen += [(0, start), (end, DURATION)]
    if stretch and meets(stretch, (start, end)):
        stretch = (
            0 if stretch[0] < start else stretch[0],
            DURATION if stretch[1] > end else stretch[1],
        )
    here = (playhead - 0.006, playhead + 0.006)
    if isinstance(action, tuple):  # where a pointer went
        return [action, *chosen]
    if action == "c":
        nearest = min(screen["phrases"], key=lambda it: max(it[0] - playhead, playhead - it[1]))
        return [nearest, *([stretch] if stretch else [])]
    if action == "a":
        return [stretch or here]
    if action in ("u", "Shift+U", "Alt+ArrowUp", "Alt+ArrowDown"):
        return [stretch] if stretch else chosen
    return chosen or ([it for it in notes if meets(it, here)] if action == "x" else [])


def assert_in_place(screen, after, action):
    gone, came, frames, checks = changes(screen["work"], after)
    slack = SLACK_PX * screen["pixel"]
    target = target_of(screen, action)
    assert any(meets(it, screen["view"], slack) for it in target)
    # These take in a neighbour: the next note of a phrase, or one that shares an edge.
    reach = slack + (0.2 if action in ("m", "j", "Shift+K") or isinstance(action, tuple) else 0)
    whole_notes = [it for it in gone if any(meets(it, each, reach) for each in target)]
    assert whole_notes == gone
    for span in came + frames:
        assert any(meets(span, each, slack) for each in target + gone)
    phrases = [it for it in screen["phrases"] if any(meets(it, each, slack) for each in target)]
    for span in checks:
        assert any(meets(span, phrase, 0.16) for phrase in phrases)


class User:
    def __init__(self, page, rng, has_touch):
        self.page, self.rng, self.has_touch = page, rng, has_touch
        self.tap = page.touchscreen.tap if has_touch else page.mouse.click

    def command(self, key, button):
        """By its key, or by its button, which on a phone may lie under More."""
        if not button or self.rng.random() < 0.5:
            return self.page.keyboard.press(key)
        is_hidden = not self.page.is_visible(f"#{button}")
        for name in ("menu", button, "menu") if is_hidden else (button,):
            self.tap(*point(self.page, 0.5, f"#{name}"))
        return None

    def pointer(self, screen):
        """Returns the span that it went over."""
        page, rng, (start, end) = self.page, self.rng, screen["view"]
        first = rng.uniform(0.02, 0.98)
        last, kind = first, rng.choice(["note", "note", "stage", "phrases", "overview", "drag"])
        box = page.locator("#stage").bounding_box()
        x, y = point(page, first)[0], box["y"] + rng.uniform(0.02, 0.7) * box["height"]
        if kind == "note":  # the page frames the note under a mouse, or at the playhead
            self.tap(x, box["y"] + 5)
            page.evaluate("new Promise(requestAnimationFrame)")
            if note := page.locator("#current").bounding_box():
                self.tap(x, min(max(note["y"] + note["height"] / 2, box["y"] + 30), y + 400))
        elif kind == "drag":
            last = min(max(first + rng.uniform(-0.3, 0.3), 0.02), 0.98)
            drag(page, (x, y), (point(page, last)[0], y + rng.uniform(-40, 40)))
        else:
            self.tap(x, y if kind == "stage" else point(page, first, f"#{kind}")[1])
        return tuple(start + share * (end - start) for share in sorted((first, last)))


@pytest.mark.parametrize(("seed", "device"), [(0, {}), (1, PHONE)])
def test_an_edit_stays_in_its_place_and_undo_and_redo_return_what_was_there(show, seed, device):
    rng = random.Random(seed)
    page = show(
        cante(rng), lambda html: html.replace("<body>", f"<body><script>{WATCH}</script>"), **device
    )
    user = User(page, rng, bool(device))
    screen = page.evaluate(LOOK, DURATION)
    past, future, log, edits = [], [], [], 0
    for step in range(STEPS):
        kind = rng.choices(["edit", "move", "point", "undo", "redo"], [7, 5, 4, 2, 1])[0]
        if step == STEPS // 2:
            kind = action = "reload"
            page.reload()
            page.get_by_role("button", name="Close").click()
            expect(page.locator(".shield")).to_have_count(0)
        elif kind == "point":
            action = user.pointer(screen)
        else:
            table = COMMANDS[kind]
            user.command(action := rng.choice(list(table)), table[action])
        log.append(action)
        before, screen = screen, page.evaluate(LOOK, DURATION)
        work = screen["work"]
        try:
            if kind in ("undo", "redo"):
                source, other = (past, future) if kind == "undo" else (future, past)
                other += [before["work"]] if source else []
                assert work == (source.pop() if source else before["work"])
            elif work != before["work"]:
                assert kind in ("edit", "point")
                assert_in_place(before, work, action)
                past, future, edits = [*past, before["work"]], [], edits + 1
        except AssertionError as error:
            shown = {key: value for key, value in before.items() if key not in ("work", "phrases")}
            raise AssertionError(f"step {step}, after {log[-8:]}, on {shown}") from error

    assert edits > 20
    for work in reversed(past):
        page.keyboard.press("Control+z")
        assert page.evaluate(LOOK, DURATION)["work"] == work
    expect(page.locator("#undo")).to_be_disabled()
