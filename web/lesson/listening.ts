// The state of listening: which line is in hand, and how the master is played.

import { type Extent, indexNear, middleOf } from "../music/form.ts";
import type { SungLine } from "../music/lines.ts";
import { clamp, firstThat } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { Player } from "../player/player.ts";
import type { Tape } from "../player/tape.ts";
import { keepPreference, preference } from "../view/storage.ts";
import { sungLines } from "./lines.ts";

export const MOST_SEMITONES = 12;
export const MARGIN_S = 0.3; // heard and drawn around a line

export class Listening {
  readonly player: Player;
  lines: readonly SungLine[];
  /** Of the line in hand. */
  index = 0;
  key = 0; // semitones from the recording
  speed = 1;
  /** What was last chosen to hear: a line or a verse. Loop goes round it. */
  private passage?: Span;
  /** Whether play goes on through the recording, and not only to the end of the passage. */
  private playsOn = false;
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
    this.choose(0);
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
    else this.choose(this.index);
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

  hear(index: number, last = index): void {
    this.choose(index, last);
    this.playsOn = false;
    if (this.lines[index]) this.player.play(this.passage?.[1]);
  }

  /** Plays the line in hand once, from `lead` seconds before it. */
  accompany(lead: number): void {
    const { player, line } = this;
    if (!line) return;
    player.setLooping(false);
    player.seek(line.start - lead);
    this.playsOn = false;
    player.play(this.spanOf(line)[1]);
  }

  toggle(): void {
    const { player, passage } = this;
    const isHeardOut = passage && !this.playsOn && player.time >= passage[1] - 0.05;
    this.playsOn = true;
    if (player.playing) player.pause();
    // Play after a line was heard to its end is to hear it once more.
    else if (isHeardOut) this.hear(this.index);
    else player.play();
  }

  toggleLoop(): void {
    const { player, line, passage } = this;
    const holdsLine = passage && line && passage[0] <= line.start && line.end <= passage[1];
    if (!holdsLine) this.passage = line && this.spanOf(line);
    if (this.passage) player.select(...this.passage, !player.looping);
  }

  /** In a rest, it is the line to come that is in hand. */
  private indexAt(time: number): number {
    return Math.min(
      firstThat(this.lines, (line) => this.spanOf(line)[1] >= time),
      this.lines.length - 1,
    );
  }

  seek(time: number): void {
    const { player } = this;
    const { looping, playing } = player;
    const index = this.indexAt(time);
    if (index !== this.index) this.choose(index);
    this.playsOn = true;
    player.seek(looping && this.passage ? clamp(time, ...this.passage) : time);
    if (playing) player.play();
  }

  /** To be called often during play. */
  followPlay(): void {
    const { player, passage } = this;
    if (!player.playing) return;
    const isBounded = passage && (player.looping || !this.playsOn);
    const time = isBounded ? clamp(player.time, passage[0] + 0.01, passage[1] - 0.01) : player.time;
    this.index = Math.max(this.indexAt(time), 0);
  }

  setKey(semitones: number): void {
    this.key = clamp(Math.round(semitones), -MOST_SEMITONES, MOST_SEMITONES);
    keepPreference(this.keyPreference, String(this.key));
    this.player.setKey(this.key);
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.player.setSpeed(speed);
  }
}
