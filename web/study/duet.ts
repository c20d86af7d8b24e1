// Two takes with one position: either is heard, and the other takes over at the same place.

import { clamp } from "../music/numbers.ts";
import type { Span } from "../music/spans.ts";
import { Player } from "../player/player.ts";
import type { Tape } from "../player/tape.ts";
import { Axis } from "./axis.ts";
import { type Aligned, type Both, SIDES, type Side, type Take } from "./data.ts";

const AT_THE_END_S = 0.1;

/** A take, and its recording if the page has that. The tape starts with the take's span. */
export interface Voice {
  readonly take: Take;
  readonly tape?: Tape;
}

function playerOf({ take, tape }: Voice, onChange: () => void): Player {
  const [start, end] = take.span;
  // As sung and not as labelled, or a fault of intonation could not be heard.
  const notes = take.notes.map((note) => ({ ...note, onset: note.onset - start, midi: note.sung }));
  const melody = () => ({ notes, tuning_hz: 440 });
  const player = new Player({ duration: end - start, tape, melody }, onChange);
  player.setBalance(tape ? 0 : 1);
  return player;
}

export class Duet {
  readonly takes: Both<Take>;
  readonly axis: Axis;
  side: Side = 0;
  /** Places on the axis. Play stops at its end, or goes round. */
  selection: Span | null = null;
  looping = false;
  private readonly players: Both<Player>;
  private resting = 0; // the place, while nothing plays

  constructor(
    voices: Both<Voice>,
    readonly aligned: Aligned,
    private readonly onChange: () => void,
  ) {
    this.takes = [voices[0].take, voices[1].take];
    this.axis = new Axis(this.takes, aligned);
    this.players = [playerOf(voices[0], onChange), playerOf(voices[1], onChange)];
  }

  get playing(): boolean {
    return this.players[this.side].playing;
  }

  get place(): number {
    if (!this.playing) return this.resting;
    const { side } = this;
    return this.axis.placeOf(side, this.players[side].time + this.takes[side].span[0]);
  }

  private onTape(side: Side, place: number): number {
    return this.axis.timeAt(side, place) - this.takes[side].span[0];
  }

  /** Plays one side from the present place. If that side is playing, it pauses. */
  toggle(side: Side): void {
    const wasHeard = this.playing && side === this.side;
    this.pause();
    this.side = side;
    if (!wasHeard) this.play();
  }

  pause(): void {
    this.resting = this.place;
    this.players[this.side].pause();
  }

  play(): void {
    const { side, selection } = this;
    const [from, to] = selection ?? [0, this.axis.length];
    const player = this.players[side];
    const ended = this.onTape(side, to) - this.onTape(side, this.resting) < AT_THE_END_S;
    if (ended) this.resting = from;
    player.select(this.onTape(side, from), this.onTape(side, to), this.looping);
    player.seek(this.onTape(side, this.resting));
    player.play();
  }

  /** To be called often during play. */
  stopAtEnd(): void {
    const { selection } = this;
    if (!this.playing || this.looping || !selection || this.place < selection[1]) return;
    this.pause();
    this.resting = selection[0];
  }

  /** Makes a change, and carries on playing if it was. */
  private change(make: () => void): void {
    const { playing } = this;
    this.pause();
    make();
    if (playing) this.play();
    this.onChange();
  }

  /** Going outside the selection ends it. */
  seek(place: number): void {
    this.change(() => {
      this.resting = clamp(place, 0, this.axis.length);
      const [from, to] = this.selection ?? [0, 0];
      if (place < from || place > to) this.selection = null;
    });
  }

  select([from, to]: Span): void {
    this.change(() => {
      this.resting = Math.max(from, 0);
      this.selection = [this.resting, Math.min(to, this.axis.length)];
    });
  }

  setLooping(looping: boolean): void {
    this.change(() => {
      this.looping = looping;
    });
  }

  setSpeed(speed: number): void {
    for (const side of SIDES) this.players[side].setSpeed(speed);
  }

  close(): void {
    for (const side of SIDES) this.players[side].close();
  }
}
