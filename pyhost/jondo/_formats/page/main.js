// Joins the parts, and keeps the screen in step with them.

const data = JSON.parse(element("data").textContent);
const stage = element("stage");
let frameRequested = false;
let pictureIsStale = true;
let withHarmonics = false;
let hoveredTime = null;
let lastTime = 0;

const timeline = new Timeline(data.duration, redraw);
const picture = new Picture(data, timeline, redraw);
const player = new Player(data, refresh, () => notify("This browser cannot play the recording."));

function refresh() {
  if (!frameRequested) requestAnimationFrame(render);
  frameRequested = true;
}

function redraw() {
  pictureIsStale = true;
  refresh();
}

function setText(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** Shows an element at [x, y, width, height] in pixels, or hides it. Sizes may be left out. */
function place(id, box) {
  const target = element(id);
  target.hidden = !box;
  if (!box) return;
  const [x, y = 0, width, height] = box;
  target.style.transform = `translate(${x}px, ${y}px)`;
  if (width !== undefined) target.style.width = `${width}px`;
  if (height !== undefined) target.style.height = `${height}px`;
}

function showNote(time) {
  const hovered = hoveredTime === null || player.playing ? null : noteAt(data.notes, hoveredTime);
  const note = hovered ?? noteAt(data.notes, time);
  const name = note ? noteName(note.midi, element("names").value) : "";
  const cents = note ? `${signed(note.cents)} cents` : "";
  setText("note-name", name);
  setText("note-cents", cents);
  setText("note-detail", note ? describe(note) : "");
  place("current", note && picture.box(note));
  // A screen reader speaks each change, which in play would drown the music.
  if (!player.playing) {
    stage.setAttribute("aria-valuenow", time.toFixed(2));
    stage.setAttribute("aria-valuetext", `${clock(time, 2)} ${name} ${cents}`.trim());
  }
}

function render() {
  const { time, playing, selection } = player;
  // Follow the playhead out of the view, unless the user has scrolled away from it.
  if (playing && timeline.shows(lastTime)) timeline.reveal(time);
  lastTime = time;
  if (pictureIsStale) picture.draw(element("names").value, withHarmonics);
  pictureIsStale = frameRequested = false;

  const mapScale = picture.width / timeline.duration;
  const edges = selection && [selection.start, selection.end].map((edge) => clamp(picture.x(edge), -2, picture.width + 2));
  place("playhead", [picture.x(time)]);
  place("map-playhead", [time * mapScale]);
  place("window", [timeline.start * mapScale, 0, timeline.span * mapScale]);
  place("selection", edges && [edges[0], 0, edges[1] - edges[0]]);
  element("selection").classList.toggle("looping", player.looping);
  element("loop").setAttribute("aria-pressed", player.looping);
  setText("play", playing ? "Pause" : "Play");
  setText("time", `${clock(time, 2)} / ${clock(data.duration, 2)}`);
  showNote(time);
  if (playing) refresh();
}

function zoom(factor) {
  timeline.zoom(factor, timeline.shows(player.time) ? player.time : timeline.timeAt(0.5));
}

function notify(message) {
  Object.assign(element("notice"), { hidden: false, textContent: message });
}

function attachControls() {
  const clicks = {
    play: () => {
      if (player.playing) player.pause();
      else player.play();
      if (player.playing) timeline.reveal(player.time);
    },
    // With nothing selected, what is in view is looped.
    loop: () => player.selection ? player.setLooping(!player.looping) : player.select(timeline.start, timeline.end),
    harmonics: () => {
      withHarmonics = !withHarmonics;
      element("harmonics").setAttribute("aria-pressed", withHarmonics);
      redraw();
    },
    "zoom-in": () => zoom(1.6),
    "zoom-out": () => zoom(1 / 1.6),
    "zoom-all": () => zoom(0),
  };
  for (const [id, action] of Object.entries(clicks)) {
    element(id).addEventListener("click", (event) => {
      action();
      // After a click with the mouse, Space should play, not press the button again.
      if (event.detail) stage.focus({ preventScroll: true });
    });
  }
  const inputs = {
    speed: (value) => player.setSpeed(Number(value)),
    balance: (value) => player.setBalance(value / 100),
    names: redraw,
  };
  for (const [id, action] of Object.entries(inputs)) {
    element(id).addEventListener("input", () => action(element(id).value));
    action(element(id).value);
  }
}

const count = `${data.notes.length} ${data.notes.length === 1 ? "note" : "notes"}`;
setText("summary", `${count} · A4 = ${data.tuningHz.toFixed(1)} Hz`);
stage.setAttribute("aria-valuemax", data.duration.toFixed(2));
if (!data.duration) {
  notify("The recording is empty.");
  element("play").disabled = true;
} else if (!data.spectrogram.length) {
  notify("This page was made without the recording, so it has only the notes and the curve.");
  Object.assign(element("balance"), { value: 100, disabled: true });
}

// A track often starts with half a minute of guitar: open on the singing.
if (data.notes[0]?.onset > timeline.end - 2 && timeline.end < data.duration) {
  player.seek(data.notes[0].onset - 1);
  timeline.moveTo(player.time - 0.5);
}

attachControls();
attachKeyboard(data, timeline, player);
attachOverview(element("overview"), timeline);
attachStage(stage, timeline, player, (time) => {
  hoveredTime = time;
  refresh();
});
stage.addEventListener("keydown", () => (hoveredTime = null));
new ResizeObserver(() => {
  picture.drawOverview();
  redraw();
}).observe(stage);
