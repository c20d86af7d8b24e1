// Shortcuts. They are letters, arrows and signs that a Spanish keyboard has too.

/** Moves a menu or a slider as its user would, so that it stays the one source of its value. */
function nudge(control, steps) {
  if (control.disabled) return;
  if (control.options) {
    control.selectedIndex = clamp(control.selectedIndex + steps, 0, control.length - 1);
  } else {
    control.stepUp(steps);
  }
  control.dispatchEvent(new Event("input"));
}

/** Whether the focused control has its own use for the key. */
function belongsTo(target, key) {
  if (target.matches("button")) return key === " ";
  if (target.matches("select")) return /^( |Arrow|Page|Home|End)/.test(key);
  return target.matches("input") && /^(Arrow|Page|Home|End)/.test(key);
}

function attachKeyboard({ notes, duration }, timeline, player) {
  const go = (time) => {
    player.seek(time);
    timeline.reveal(clamp(time, 0, duration));
  };
  const goToNote = (note) => {
    if (!note) return;
    go(note.onset);
    if (!player.playing) player.audition(note);
  };
  const stepOf = (event) => (event.shiftKey ? 0.1 : 1);
  // In play the position runs on, and going back must not land on the same note each time.
  const before = () => player.time - (player.playing ? 0.3 : SLACK_S);

  const actions = {
    " ": () => element("play").click(),
    arrowleft: (event) => go(player.time - stepOf(event)),
    arrowright: (event) => go(player.time + stepOf(event)),
    arrowup: () => goToNote(notes.findLast((note) => note.onset < before())),
    arrowdown: () => goToNote(notes.find((note) => note.onset > player.time + SLACK_S)),
    pageup: () => go(player.time - timeline.span),
    pagedown: () => go(player.time + timeline.span),
    home: () => go(0),
    end: () => go(duration),
    i: () => player.select(player.time, player.selection?.end > player.time ? player.selection.end : duration),
    o: () => player.select(player.selection?.start < player.time ? player.selection.start : 0, player.time),
    l: () => element("loop").click(),
    escape: () => player.clearSelection(),
    s: () => nudge(element("speed"), 1),
    f: () => nudge(element("speed"), -1),
    r: () => nudge(element("balance"), -2),
    n: () => nudge(element("balance"), 2),
    d: () => nudge(element("names"), element("names").selectedIndex ? -1 : 1),
    h: () => element("harmonics").click(),
    "+": () => element("zoom-in").click(),
    "=": () => element("zoom-in").click(),
    "-": () => element("zoom-out").click(),
    0: () => element("zoom-all").click(),
  };

  document.addEventListener("keydown", (event) => {
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    if (belongsTo(event.target, event.key)) return;
    event.preventDefault();
    action(event);
  });
}
