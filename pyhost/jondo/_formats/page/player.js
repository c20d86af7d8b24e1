// Playback. The audio element is the one clock: the notes and the playhead follow it.

const TICK_MS = 15;
const SHORTEST_LOOP_S = 0.05;

function recordingBlob() {
  const parts = [...document.querySelectorAll("script.sound")].map((part) => {
    const text = atob(part.textContent);
    part.remove();
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Blob([bytes]);
  });
  return new Blob(parts, { type: "audio/mpeg" });
}

class Player {
  constructor(data, audio, onChange) {
    Object.assign(this, { data, audio, onChange, selection: null, looping: false, balance: 0 });
    audio.src = URL.createObjectURL(recordingBlob());
    audio.preservesPitch = audio.webkitPreservesPitch = true;
    for (const name of ["play", "pause", "seeking", "ratechange"]) {
      audio.addEventListener(name, () => this.restartNotes());
    }
    audio.addEventListener("ended", () => this.loop && this.play());
  }

  get time() {
    return Math.min(this.audio.currentTime, this.data.duration);
  }

  get playing() {
    return !this.audio.paused;
  }

  get loop() {
    return this.looping ? this.selection : null;
  }

  /** A browser lets sound start only from a click or a key, so the synthesiser is made late. */
  wakeSynth() {
    this.synth ??= new Synth(this.data);
    this.synth.context.resume();
    this.setBalance(this.balance);
  }

  play() {
    this.wakeSynth();
    const { start, end } = this.loop ?? { start: 0, end: this.data.duration };
    if (this.time < start || this.time >= end - SLACK_S || this.audio.ended) this.seek(start);
    // A pause that comes first rejects this; a real fault reaches the element's error event.
    this.audio.play().catch(() => {});
  }

  toggle() {
    if (this.playing) this.audio.pause();
    else this.play();
  }

  /** Going outside the selection ends the loop. */
  seek(time) {
    const target = clamp(time, 0, this.data.duration);
    if (this.loop && (target < this.loop.start || target > this.loop.end)) this.looping = false;
    this.audio.currentTime = target;
    this.onChange();
  }

  select(from, to) {
    const [start, end] = [from, to].map((time) => clamp(time, 0, this.data.duration)).sort((a, b) => a - b);
    this.selection = end - start >= SHORTEST_LOOP_S ? { start, end } : null;
    this.setLooping(true);
  }

  clearSelection() {
    this.selection = null;
    this.setLooping(false);
  }

  setLooping(looping) {
    this.looping = looping && this.selection !== null;
    this.restartNotes();
  }

  setSpeed(speed) {
    this.audio.playbackRate = speed;
  }

  /** From 0, the recording alone, to 1, the notes alone, at constant power. */
  setBalance(balance) {
    this.balance = balance;
    this.audio.volume = Math.cos((balance * Math.PI) / 2);
    this.audio.muted = balance === 1; // iOS ignores the volume
    if (this.synth) this.synth.volume = Math.sin((balance * Math.PI) / 2);
  }

  audition(note) {
    this.wakeSynth();
    this.synth.audition(note);
  }

  restartNotes() {
    if (this.playing || this.timer) this.synth?.silence();
    clearInterval(this.timer);
    // A timer, since animation frames stop in a hidden tab.
    this.timer = this.playing ? setInterval(() => this.tick(), TICK_MS) : null;
    this.startedAt = this.audio.currentTime;
    this.onChange();
  }

  tick() {
    const { audio, loop } = this;
    if (audio.seeking) return;
    if (loop && (this.time >= loop.end || this.time < loop.start - SHORTEST_LOOP_S)) {
      this.seek(loop.start);
    } else if (audio.currentTime > this.startedAt) {
      // Until the clock moves, there is no telling when the sound will start.
      this.synth?.schedule(audio.currentTime, audio.playbackRate, loop?.end ?? Infinity);
    }
  }
}
