// The state of listening: which line is in hand, and how the master is played.

import { type Extent, indexNear, middleOf } from "../music/form.ts";
import type { SungLine } from "../music/lines.ts";
import { clamp, firstThat } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { FURTHEST_KEY, Player } from "../player/player.ts";
import type { Tape } from "../player/tape.ts";
import { keepPreference, preference } from "../view/storage.ts";
import { sungLines } from "./lines.ts";

export const MARGIN_S = 0.3; // heard and drawn around a line
const AT_THE_END_S = 0.05;

export class Listening {
  readonly player: Player;
  lines: readonly SungLine[];
  /** Of the line in hand. */
  index = 0;
  key = 0; // semitones from the recording
  speed = 1;
  /** The line or the verse that was chosen, at whose end play stops. With none, it goes on. */
  private passage?: Span;
  private readonly keyPreference: string;

  constructor(
    public result: Result,
    tape: Tape,
    private readonly onChange: () => void,
  ) {
    this.player = new Player({ duration: result.duration, tape }, onChange);
    this.lines = sungLines(result);
    this.keyPreference = `jondo-key-${result.others.recording?.sha256}`;
    this.setKey(Number(preference(this.keyPreference)) || 0);
    this.chooseAll();
  }

  get line(): SungLine | undefined {
    return this.lines[this.index];
  }

  /** With a margin, but with nothing of the lines around it. */
  spanOf({ start, end }: Extent): Span {
    const before = this.lines.findLast((it) => it.end <= start)?.end ?? 0;
    const after = this.lines.find((it) => it.start >= end)?.start ?? this.result.duration;
    return [Math.max(start - MARGIN_S, before), Math.min(end + MARGIN_S, after)];
  }

  /** The same place stays in hand. */
  setResult(result: Result): void {
    const { line } = this;
    [this.result, this.lines] = [result, sungLines(result)];
    this.index = Math.max(line ? indexNear(this.lines, middleOf(line)) : 0, 0);
    if (this.player.playing) this.onChange();
    else if (this.passage) this.choose(this.index);
    else this.chooseAll(this.index);
  }

  /** Goes to the start of a line, in silence. The passage goes on to the line `last`. */
  choose(index: number, last = index): void {
    const [first, final] = [this.lines[index], this.lines[last]];
    if (!first || !final) return;
    const { player } = this;
    this.index = index;
    this.passage = this.spanOf({ start: first.start, end: final.end });
    player.pause();
    player.select(...this.passage, player.looping);
    player.seek(this.passage[0]);
  }

  /** The same, but play will go on to the end. */
  chooseAll(index = 0): void {
    this.choose(index);
    this.passage = undefined;
    this.player.clearSelection();
  }

  /** From where it is; or from the passage's start, if that has been heard to its end. */
  play(): void {
    const { player, passage } = this;
    if (passage && player.time >= passage[1] - AT_THE_END_S) player.seek(passage[0]);
    player.play(passage?.[1]);
  }

  /** Plays the line in hand once, from `lead` seconds before it. */
  accompany(lead: number): void {
    this.choose(this.index);
    this.player.setLooping(false);
    this.player.seek((this.line?.start ?? 0) - lead);
    this.play();
  }

  toggle(): void {
    if (this.player.playing) this.player.pause();
    else this.play();
  }

  /** Round the passage, or else the line in hand. */
  toggleLoop(): void {
    const { player, line } = this;
    this.passage ??= line && this.spanOf(line);
    if (!this.passage) return;
    player.select(...this.passage, !player.looping);
    if (player.playing) this.play();
  }

  /** In a rest, it is the line to come that is in hand. */
  private indexAt(time: number): number {
    const { lines, passage } = this;
    // Two lines may meet, and the edge of a passage is no part of the line beyond it.
    const within = passage
      ? clamp(time, passage[0] + AT_THE_END_S, passage[1] - AT_THE_END_S)
      : time;
    const index = firstThat(lines, (line) => this.spanOf(line)[1] > within);
    return clamp(index, 0, lines.length - 1);
  }

  /** Going out of the passage lets it go, and with it the loop. */
  seek(time: number): void {
    const { player, passage } = this;
    if (passage && (time < passage[0] || time > passage[1])) this.passage = undefined;
    player.seek(time);
    this.index = this.indexAt(time);
    if (player.playing) this.play();
  }

  /** To be called often during play. */
  followPlay(): void {
    if (this.player.playing) this.index = this.indexAt(this.player.time);
  }

  setKey(semitones: number): void {
    this.key = clamp(Math.round(semitones), -FURTHEST_KEY, FURTHEST_KEY);
    keepPreference(this.keyPreference, String(this.key));
    this.player.setKey(this.key);
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.player.setSpeed(speed);
  }
}
