// The transport: position, selected stretch, loop, speed, key and balance.

import { clamp } from "../music/numbers.ts";
import type { Span } from "../music/spans.ts";
import { Mixer, type Plan, Run } from "./output.ts";
import { type Line, type Melody, Synth } from "./synth.ts";
import { SILENT_TAPE, type Tape } from "./tape.ts";

const TICK_MS = 40;
const SHORTEST_LOOP_S = 0.05;
export const FURTHEST_KEY = 12; // semitones either way

export interface Source {
  readonly duration: number; // s
  readonly tape?: Tape;
  /** Asked whenever sound starts, so that edits are heard. */
  readonly melody?: () => Melody;
}

export class Player {
  playing = false;
  looping = false;
  selection: Span | null = null;
  private resting = 0; // s, the position while it is not playing
  private until?: number; // s, where play is to stop
  private speed = 1;
  private key = 0; // semitones
  private balance = 0;
  private line: Line = "notes";
  private readonly tape: Tape;
  private mixer?: Mixer;
  private run?: Run;
  private timer?: number;

  constructor(
    private readonly source: Source,
    private readonly onChange: () => void,
  ) {
    this.tape = source.tape ?? SILENT_TAPE;
    this.tape.prepare(0);
  }

  get time(): number {
    return this.playing && this.run ? this.run.time : this.resting;
  }

  get loop(): Span | null {
    return this.looping ? this.selection : null;
  }

  /** Ends what is sounding, and starts a new run if there is a plan for one. */
  private sound(plan: Plan | null, balance = this.balance, line = this.line): void {
    this.run?.stop();
    clearInterval(this.timer);
    this.run = undefined;
    if (!plan) return;
    // A browser lets sound start only from a click or a key, so this is made late.
    this.mixer ??= new Mixer(this.tape.rate);
    void this.mixer.context.resume();
    this.mixer.setBalance(balance);
    const melody = this.source.melody?.() ?? { notes: [], tuning_hz: 440 };
    const manner = { speed: this.speed, ratio: 2 ** (this.key / 12) };
    const synth = new Synth(melody, line, this.tape.rate, manner);
    const run = new Run(this.tape, synth, this.mixer, plan, manner);
    this.run = run;
    run.fill();
    // A timer, since animation frames stop in a hidden tab.
    this.timer = window.setInterval(() => (run.finished ? this.pause() : run.fill()), TICK_MS);
  }

  /** Carries on from `time` with the present settings. */
  private resume(time: number): void {
    const { loop } = this;
    const outside = loop && (time < loop[0] || time >= loop[1]);
    this.resting = outside && this.playing ? loop[0] : time;
    if (this.until !== undefined && this.until <= this.resting) this.until = undefined;
    const end = loop?.[1] ?? this.until ?? this.source.duration;
    const plan = { from: this.resting, end, again: loop?.[0] };
    this.sound(this.playing ? plan : null);
    this.tape.prepare(this.resting * this.tape.rate);
    this.onChange();
  }

  /** Unless it loops, it pauses by itself at `until`, or else at the end. */
  play(until?: number): void {
    this.until = until;
    const from = this.resting < this.source.duration - SHORTEST_LOOP_S ? this.resting : 0;
    this.playing = true;
    this.resume(from);
  }

  pause(): void {
    const { time } = this;
    this.playing = false;
    this.resume(time);
  }

  /** Going outside the selection ends the loop. */
  seek(time: number): void {
    const target = clamp(time, 0, this.source.duration);
    if (this.loop && (target < this.loop[0] || target > this.loop[1])) this.looping = false;
    this.resume(target);
  }

  /**
   * Plays a stretch and leaves the position where it is, with a balance of `leastBalance` or more.
   * In play, it only drops what is waiting to be heard, which an edit may have outdated.
   */
  audition([from, end]: Span, leastBalance = 0, line = this.line): void {
    if (this.playing) this.resume(this.time);
    else this.sound({ from, end }, Math.max(this.balance, leastBalance), line);
  }

  select(from: number, to: number, looping = true): void {
    const start = Math.max(Math.min(from, to), 0);
    const end = Math.min(Math.max(from, to), this.source.duration);
    this.selection = end - start >= SHORTEST_LOOP_S ? [start, end] : null;
    this.setLooping(looping);
  }

  clearSelection(): void {
    this.selection = null;
    this.setLooping(false);
  }

  setLooping(looping: boolean): void {
    const wasLooping = this.looping;
    this.looping = looping && this.selection !== null;
    if (wasLooping || this.looping) this.resume(this.time);
    else this.onChange();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.resume(this.time);
  }

  /** Moves the recording and the tone by so many semitones, up to an octave either way. */
  setKey(semitones: number): void {
    this.key = clamp(semitones || 0, -FURTHEST_KEY, FURTHEST_KEY);
    this.resume(this.time);
  }

  setLine(line: Line): void {
    this.line = line;
    this.resume(this.time);
  }

  /** From 0, the recording alone, to 1, the tone alone. */
  setBalance(balance: number): void {
    this.balance = balance;
    this.mixer?.setBalance(balance);
  }

  /** Lets go of the loudspeaker. */
  close(): void {
    this.pause();
    void this.mixer?.context.close();
    this.mixer = undefined;
  }
}
