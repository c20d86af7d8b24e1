// The notes as sound. They are made as they are needed, so they stay crisp at any speed.

const RELEASE_S = 0.02; // inside the note, so that a repeated note is heard as two
const SMOOTHING_S = 0.002; // of the level, against clicks

class Synth {
  constructor({ notes, tuningHz, partials, loudestDb, tape }, speed) {
    Object.assign(this, { notes, tuningHz, partials, speed, rate: tape.rate });
    Object.assign(this, { phase: 0, hz: 0, level: 0 });
    // As loud as the singing in the recording.
    this.gain = 10 ** (Math.min(loudestDb, -12) / 20) / (Math.hypot(...partials) / Math.SQRT2);
  }

  /** The next hop, from a position in samples. */
  next(position) {
    const { notes, partials, rate, speed } = this;
    let index = firstNoteAfter(notes, position / rate);
    return new Float32Array(HOP).map((_, i) => {
      const time = (position + i * speed) / rate;
      if (index < notes.length && time >= endOf(notes[index])) index++;
      const note = notes[index];
      let level = 0;
      if (note && time >= note.onset) {
        this.hz = this.tuningHz * 2 ** ((note.midi - 69) / 12);
        level = (note.velocity / 120) ** 2 * Math.min((endOf(note) - time) / speed / RELEASE_S, 1);
      }
      this.level += (level - this.level) / (SMOOTHING_S * rate);
      if (this.level < 1e-6) return 0;
      this.phase += (2 * Math.PI * this.hz) / rate;
      const wave = partials.reduce((sum, size, k) => sum + size * Math.sin((k + 1) * this.phase), 0);
      return this.gain * this.level * wave;
    });
  }
}
