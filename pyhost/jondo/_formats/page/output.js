// Sound on its way to the loudspeaker: left, right and notes as three channels of one stream.

const AHEAD_S = 1.2; // a hidden tab may get its timer only once a second
const START_S = 0.04;
const HOPS_IN_BLOCK = 4;

class Mixer {
  constructor(sampleRate) {
    const context = (this.context = new AudioContext({ sampleRate }));
    // Or the silent switch of an iPhone mutes the page.
    if (navigator.audioSession) navigator.audioSession.type = "playback";
    this.input = new ChannelSplitterNode(context, { numberOfOutputs: 3 });
    this.recording = new GainNode(context, { gain: 0 });
    this.notes = new GainNode(context, { gain: 0 });
    const stereo = new ChannelMergerNode(context, { numberOfInputs: 2 });
    for (const side of [0, 1]) this.input.connect(stereo, side, side);
    stereo.connect(this.recording).connect(context.destination);
    this.input.connect(this.notes, 2).connect(context.destination);
  }

  /** From 0, the recording alone, to 1, the notes alone, at constant power. */
  setBalance(balance) {
    const angle = (balance * Math.PI) / 2;
    this.recording.gain.setTargetAtTime(Math.cos(angle), this.context.currentTime, 0.005);
    this.notes.gain.setTargetAtTime(Math.sin(angle), this.context.currentTime, 0.005);
  }

  /** The time on the context's clock of what is now being heard. */
  get heardTime() {
    const { currentTime, outputLatency, baseLatency } = this.context;
    return currentTime - (outputLatency || 0) - (baseLatency || 0);
  }
}

/** One unbroken run of playback, from `from` to `end`, and then from `again` if that is given. */
class Run {
  constructor(data, tape, mixer, { from, end, again, speed }) {
    Object.assign(this, { tape, mixer, from, end, again, speed, position: from * tape.rate });
    this.stretcher = new Stretcher(tape, speed);
    this.synth = new Synth(data, speed);
    this.fader = new GainNode(mixer.context);
    this.fader.connect(mixer.input);
    this.hops = [];
    this.sent = 0; // samples on the context's clock
    this.marks = []; // when each hop is heard, and where in the recording it starts
  }

  get exhausted() {
    return this.position >= this.end * this.tape.rate;
  }

  get finished() {
    return this.exhausted && this.mixer.heardTime >= this.sent / this.tape.rate;
  }

  /** The time in the recording that is now being heard. */
  get time() {
    const { marks, mixer, speed, tape } = this;
    while (marks[1]?.when <= mixer.heardTime) marks.shift();
    if (!marks.length) return this.from;
    const since = clamp(mixer.heardTime - marks[0].when, 0, HOP / tape.rate);
    return Math.min(marks[0].time + since * speed, this.end);
  }

  /** Tops up what is waiting to be played. */
  fill() {
    const { tape, speed } = this;
    tape.prepare(this.position + 5 * tape.rate);
    if (this.again !== undefined) tape.prepare(this.again * tape.rate);
    while (!this.exhausted && this.sent / tape.rate < this.mixer.context.currentTime + AHEAD_S) {
      const sides = this.stretcher.next(this.position);
      if (!sides) return;
      const channels = [...sides, this.synth.next(this.position)];
      this.hops.push({ channels, time: this.position / tape.rate });
      this.position += HOP * speed;
      if (this.exhausted && this.again !== undefined) this.position = this.again * tape.rate;
      if (this.exhausted) for (const one of channels) one.forEach((_, i) => (one[i] *= 1 - FADE_IN[i]));
      if (this.exhausted || this.hops.length === HOPS_IN_BLOCK) this.send(this.hops.splice(0));
    }
  }

  send(hops) {
    const { context } = this.mixer;
    const { rate } = this.tape;
    if (!this.marks.length || this.sent / rate < context.currentTime) {
      this.sent = Math.ceil((context.currentTime + START_S) * rate);
    }
    const buffer = context.createBuffer(3, hops.length * HOP, rate);
    hops.forEach(({ channels, time }, n) => {
      channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel, n * HOP));
      this.marks.push({ when: (this.sent + n * HOP) / rate, time });
    });
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(this.fader);
    source.start(this.sent / rate);
    this.sent += buffer.length;
  }

  stop() {
    this.fader.gain.setTargetAtTime(0, this.mixer.context.currentTime, 0.004);
    setTimeout(() => this.fader.disconnect(), 200);
  }
}
