// Plays the notes. They are made as they are needed, so they stay crisp at any speed.

const ATTACK_S = 0.008;
const RELEASE_S = 0.02; // inside the note, so that a repeated note is heard as two

class Synth {
  constructor({ notes, tuningHz, partials, loudestDb }) {
    Object.assign(this, { notes, tuningHz, voices: new Map() });
    this.context = new AudioContext();
    this.output = new GainNode(this.context);
    this.output.connect(this.context.destination);
    // As loud as the singing in the recording.
    const rms = Math.hypot(...partials) / Math.SQRT2;
    const imag = [0, ...partials.map((size) => (size / rms) * 10 ** (Math.min(loudestDb, -12) / 20))];
    const real = imag.map(() => 0);
    this.wave = new PeriodicWave(this.context, { real, imag, disableNormalization: true });
  }

  set volume(gain) {
    this.output.gain.setTargetAtTime(gain, this.context.currentTime, 0.01);
  }

  /** The time on the context's clock of what is now leaving the loudspeaker. */
  get heardTime() {
    const { context } = this;
    const { contextTime, performanceTime } = context.getOutputTimestamp();
    const measured = contextTime + (performance.now() - performanceTime) / 1000;
    const latency = context.currentTime - measured;
    if (contextTime > 0 && latency >= 0 && latency < 1) return measured;
    return context.currentTime - (context.outputLatency || 0) - (context.baseLatency || 0);
  }

  /** Lines up the next notes, given that `position` in the recording is being heard now. */
  schedule(position, speed, limit) {
    const { heardTime, context } = this;
    if (context.state !== "running") return;
    const toClock = (time) => heardTime + (time - position) / speed;
    const horizon = position + (context.currentTime - heardTime + 0.12) * speed;
    for (const note of notesBetween(this.notes, position, Math.min(horizon, limit))) {
      if (this.voices.has(note)) continue;
      this.sound(note, toClock(note.onset), toClock(Math.min(endOf(note), limit)));
    }
  }

  /** Plays one note now, by itself. */
  audition(note) {
    this.silence();
    const now = this.context.currentTime;
    this.sound(note, now, now + clamp(note.duration, 0.2, 0.6));
  }

  sound(note, from, end) {
    const start = Math.max(from, this.context.currentTime);
    if (end - start < ATTACK_S + RELEASE_S) return;
    const frequency = this.tuningHz * 2 ** ((note.midi - 69) / 12);
    const tone = new OscillatorNode(this.context, { periodicWave: this.wave, frequency });
    const envelope = new GainNode(this.context, { gain: 0 });
    const level = (note.velocity / 120) ** 2;
    envelope.gain.setValueAtTime(0, start);
    envelope.gain.linearRampToValueAtTime(level, start + ATTACK_S);
    envelope.gain.setValueAtTime(level, end - RELEASE_S);
    envelope.gain.linearRampToValueAtTime(0, end);
    const damper = new GainNode(this.context);
    tone.connect(envelope).connect(damper).connect(this.output);
    tone.start(start);
    tone.stop(end);
    tone.onended = () => {
      damper.disconnect();
      if (this.voices.get(note) === damper) this.voices.delete(note);
    };
    this.voices.set(note, damper);
  }

  silence() {
    for (const damper of this.voices.values()) {
      damper.gain.setTargetAtTime(0, this.context.currentTime, 0.004);
    }
    this.voices.clear();
  }
}
