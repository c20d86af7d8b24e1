// The transport: position, selection, loop, speed and balance.

const TICK_MS = 40;
const SHORTEST_LOOP_S = 0.05;

class Player {
  constructor(data, onChange, onError) {
    Object.assign(this, { data, onChange, tape: new Tape(data.tape, onError) });
    Object.assign(this, { playing: false, resting: 0, speed: 1, balance: 0 });
    Object.assign(this, { selection: null, looping: false });
    this.tape.prepare(0);
  }

  get time() {
    return this.playing ? this.run.time : this.resting;
  }

  get loop() {
    return this.looping ? this.selection : null;
  }

  /** Ends what is sounding, and starts a new run if there is a plan for one. */
  sound(plan) {
    this.run?.stop();
    clearInterval(this.timer);
    this.run = null;
    if (!plan) return;
    // A browser lets sound start only from a click or a key, so this is made late.
    this.mixer ??= new Mixer(this.tape.rate);
    this.mixer.context.resume();
    this.mixer.setBalance(this.balance);
    this.run = new Run(this.data, this.tape, this.mixer, { ...plan, speed: this.speed });
    this.run.fill();
    // A timer, since animation frames stop in a hidden tab.
    this.timer = setInterval(() => (this.run.finished ? this.pause() : this.run.fill()), TICK_MS);
  }

  /** Carries on from `time` with the present settings. */
  resume(time) {
    const { loop } = this;
    const outside = loop && (time < loop.start || time >= loop.end);
    this.resting = outside && this.playing ? loop.start : time;
    const plan = { from: this.resting, end: loop?.end ?? this.data.duration, again: loop?.start };
    this.sound(this.playing && plan);
    this.tape.prepare(this.resting * this.tape.rate);
    this.onChange();
  }

  play() {
    const from = this.resting < this.data.duration - SHORTEST_LOOP_S ? this.resting : 0;
    this.playing = true;
    this.resume(from);
  }

  pause() {
    const { time } = this;
    this.playing = false;
    this.resume(time);
  }

  /** Going outside the selection ends the loop. */
  seek(time) {
    const target = clamp(time, 0, this.data.duration);
    if (this.loop && (target < this.loop.start || target > this.loop.end)) this.looping = false;
    this.resume(target);
  }

  /** Plays one note and leaves the position where it is. */
  audition(note) {
    this.sound({ from: note.onset, end: Math.min(endOf(note), note.onset + 2) });
  }

  select(from, to, looping = true) {
    const [start, end] = [Math.max(Math.min(from, to), 0), Math.min(Math.max(from, to), this.data.duration)];
    this.selection = end - start >= SHORTEST_LOOP_S ? { start, end } : null;
    this.setLooping(looping);
  }

  clearSelection() {
    this.selection = null;
    this.setLooping(false);
  }

  setLooping(looping) {
    const wasLooping = this.looping;
    this.looping = looping && this.selection !== null;
    if (wasLooping || this.looping) this.resume(this.time);
    else this.onChange();
  }

  setSpeed(speed) {
    this.speed = speed;
    this.resume(this.time);
  }

  setBalance(balance) {
    this.balance = balance;
    this.mixer?.setBalance(balance);
  }
}
