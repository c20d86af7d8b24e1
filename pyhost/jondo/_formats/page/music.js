// Names, times and searches. The page's scripts are joined into one module, this one first.

const NAMES = {
  letters: ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"],
  solfege: ["Do", "Do♯", "Re", "Re♯", "Mi", "Fa", "Fa♯", "Sol", "Sol♯", "La", "La♯", "Si"],
};
const SLACK_S = 0.002; // the notes' times are rounded

const element = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const endOf = (note) => note.onset + note.duration;
const pitchClass = (midi) => ((midi % 12) + 12) % 12;
const noteName = (midi, naming) => NAMES[naming][pitchClass(midi)] + (Math.floor(midi / 12) - 1);

function signed(value) {
  const whole = Math.round(value);
  return ["−", "", "+"][Math.sign(whole) + 1] + Math.abs(whole);
}

function clock(seconds, decimals) {
  const rounded = Number(seconds.toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return `${Math.floor(rounded / 60)}:${rest}`;
}

/** The index of the first note that ends after `time`. */
function firstNoteAfter(notes, time) {
  let low = 0;
  let high = notes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endOf(notes[middle]) > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

function* notesBetween(notes, start, end) {
  for (let i = firstNoteAfter(notes, start); i < notes.length && notes[i].onset < end; i++) {
    yield notes[i];
  }
}

function noteAt(notes, time) {
  return notesBetween(notes, time + SLACK_S, time + SLACK_S).next().value;
}

function describe(note) {
  const parts = [`${note.hz.toFixed(1)} Hz`, `${note.duration.toFixed(2)} s`];
  if (note.vibrato_rate_hz) {
    const extent = Math.round(note.vibrato_extent_cents);
    parts.push(`vibrato ${note.vibrato_rate_hz.toFixed(1)} Hz, ±${extent} cents`);
  }
  return parts.join(" · ");
}
