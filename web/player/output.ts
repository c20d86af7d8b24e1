// Sound on its way to the loudspeaker: left, right and the tone as three channels of one stream.

import { clamp } from "../music/numbers.ts";
import { useSoundFor } from "./audio-session.ts";
import { type Manner, Stretcher } from "./stretcher.ts";
import type { Synth } from "./synth.ts";
import type { Tape } from "./tape.ts";

const AHEAD_S = 1.2; // a hidden tab may get its timer only once a second
const START_S = 0.04;
// Firefox may hang for good if it is asked for the latency while the loudspeaker is starting, and
// its clock does not tell when that is over. There, the playhead is some hundredths early.
const TELLS_LATENCY = !navigator.userAgent.includes("Firefox/");
const HOPS_IN_BLOCK = 4;

export class Mixer {
  readonly context: AudioContext;
  readonly input: ChannelSplitterNode;
  private readonly recording: GainNode;
  private readonly tone: GainNode;

  constructor(sampleRate: number) {
    useSoundFor("playback");
    const context = new AudioContext({ sampleRate });
    this.context = context;
    this.input = new ChannelSplitterNode(context, { numberOfOutputs: 3 });
    this.recording = new GainNode(context, { gain: 0 });
    this.tone = new GainNode(context, { gain: 0 });
    const stereo = new ChannelMergerNode(context, { numberOfInputs: 2 });
    for (const side of [0, 1]) this.input.connect(stereo, side, side);
    stereo.connect(this.recording).connect(context.destination);
    this.input.connect(this.tone, 2).connect(context.destination);
  }

  /** From 0, the recording alone, to 1, the tone alone, at constant power. */
  setBalance(balance: number): void {
    const angle = (balance * Math.PI) / 2;
    this.recording.gain.setTargetAtTime(Math.cos(angle), this.context.currentTime, 0.005);
    this.tone.gain.setTargetAtTime(Math.sin(angle), this.context.currentTime, 0.005);
  }

  /** The time on the context's clock of what is now being heard. */
  get heardTime(): number {
    const { currentTime, baseLatency } = this.context;
    const outputLatency = TELLS_LATENCY ? this.context.outputLatency : 0;
    return currentTime - (outputLatency || 0) - (baseLatency || 0);
  }
}

/** From `from` to `end`, and then from `again` if that is given. In seconds. */
export interface Plan {
  readonly from: number;
  readonly end: number;
  readonly again?: number;
}

interface Hop {
  readonly channels: Float32Array<ArrayBuffer>[];
  readonly time: number; // s, where in the recording it starts
}

/** One unbroken run of playback. */
export class Run {
  private position: number; // samples, in the recording
  private sent = 0; // samples, on the context's clock
  private readonly stretcher: Stretcher;
  private readonly fader: GainNode;
  private readonly hops: Hop[] = [];
  /** When each hop is heard, and where in the recording it starts. */
  private readonly marks: { when: number; time: number }[] = [];

  constructor(
    private readonly tape: Tape,
    private readonly synth: Synth,
    private readonly mixer: Mixer,
    private readonly plan: Plan,
    private readonly manner: Manner,
  ) {
    this.position = plan.from * tape.rate;
    this.stretcher = new Stretcher(tape, manner);
    this.fader = new GainNode(mixer.context);
    this.fader.connect(mixer.input);
  }

  private get exhausted(): boolean {
    return this.position >= this.plan.end * this.tape.rate;
  }

  get finished(): boolean {
    return this.exhausted && this.mixer.heardTime >= this.sent / this.tape.rate;
  }

  /** The time in the recording that is now being heard. */
  get time(): number {
    const { marks, mixer } = this;
    while (marks[1] && marks[1].when <= mixer.heardTime) marks.shift();
    if (!marks[0]) return this.plan.from;
    const since = clamp(mixer.heardTime - marks[0].when, 0, this.stretcher.hop / this.tape.rate);
    return Math.min(marks[0].time + since * this.manner.speed, this.plan.end);
  }

  /** Tops up what is waiting to be played. */
  fill(): void {
    const { tape } = this;
    const { again } = this.plan;
    const { hop, fadeIn } = this.stretcher;
    tape.prepare(this.position + 5 * tape.rate);
    if (again !== undefined) tape.prepare(again * tape.rate);
    while (!this.exhausted && this.sent / tape.rate < this.mixer.context.currentTime + AHEAD_S) {
      const sides = this.stretcher.next(this.position);
      if (!sides) return;
      let channels = [...sides, this.synth.next(this.position, hop)];
      const time = this.position / tape.rate;
      this.position += hop * this.manner.speed;
      if (this.exhausted && again !== undefined) this.position = again * tape.rate;
      if (this.exhausted) {
        channels = channels.map((one) => fadeIn.map((share, i) => (one[i] ?? 0) * (1 - share)));
      }
      this.hops.push({ channels, time });
      if (this.exhausted || this.hops.length === HOPS_IN_BLOCK) this.send(this.hops.splice(0));
    }
  }

  private send(hops: Hop[]): void {
    const { context } = this.mixer;
    const { rate } = this.tape;
    const { hop } = this.stretcher;
    if (!this.marks.length || this.sent / rate < context.currentTime) {
      this.sent = Math.ceil((context.currentTime + START_S) * rate);
    }
    const buffer = context.createBuffer(3, hops.length * hop, rate);
    for (const [n, { channels, time }] of hops.entries()) {
      for (const [channel, samples] of channels.entries()) {
        buffer.copyToChannel(samples, channel, n * hop);
      }
      this.marks.push({ when: (this.sent + n * hop) / rate, time });
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(this.fader);
    source.start(this.sent / rate);
    this.sent += buffer.length;
  }

  stop(): void {
    this.fader.gain.setTargetAtTime(0, this.mixer.context.currentTime, 0.004);
    setTimeout(() => this.fader.disconnect(), 200);
  }
}
