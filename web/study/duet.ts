// Two takes with one position: either is heard, and the other takes over at the same place.

import { clamp } from "../music/numbers.ts";
import type { Span } from "../music/spans.ts";
import { Player } from "../player/player.ts";
import type { Stereo, Tape } from "../player/tape.ts";
import { Axis } from "./axis.ts";
import { type Aligned, type Both, SIDES, type Side, type Take } from "./data.ts";

const AT_THE_END_S = 0.1;
const SHORTEST_TURN_S = 0.06;
const BREATH_MS = 400; // between the two, when they are heard in turn

/** A take, and its recording if the page has that. */
export interface Voice {
  readonly take: Take;
  readonly tape?: Tape;
  /** The second of the recording at which the tape starts. By default, it is the take's start. */
  readonly tapeStart?: number;
}

/** The tape from the take's start, and level with other takes. */
function ownTape({ take, tape, tapeStart = take.span[0] }: Voice): Tape | undefined {
  if (!tape) return undefined;
  const skipped = Math.round((take.span[0] - tapeStart) * tape.rate);
  const gain = 10 ** ((take.gain_db ?? 0) / 20);
  const levelled = (samples: Stereo[0]) => samples.map((it) => clamp(gain * it, -1, 1));
  return {
    rate: tape.rate,
    prepare: (sample) => tape.prepare(sample + skipped),
    read(start, length) {
      const sides = tape.read(start + skipped, length);
      return sides && gain !== 1 ? [levelled(sides[0]), levelled(sides[1])] : sides;
    },
  };
}

function playerOf(voice: Voice, onChange: () => void): Player {
  const [{ take }, tape] = [voice, ownTape(voice)];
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
  /** While both are heard in turn: what follows the span that sounds, and the rest before B's. */
  private turn?: { next?: () => void; timer?: number };

  constructor(
    voices: Both<Voice>,
    readonly aligned: Aligned,
    private readonly onChange: () => void,
    private readonly onPlay: () => void,
  ) {
    this.takes = [voices[0].take, voices[1].take];
    this.axis = new Axis(this.takes, aligned);
    const changed = () => {
      if (!this.players[this.side].playing) this.turn?.next?.();
      onChange();
    };
    this.players = [playerOf(voices[0], changed), playerOf(voices[1], changed)];
  }

  get playing(): boolean {
    return this.players[this.side].playing || this.turn !== undefined;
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
    if (wasHeard) return;
    this.onPlay();
    this.play();
  }

  pause(): void {
    this.resting = this.place;
    clearTimeout(this.turn?.timer);
    this.turn = undefined;
    this.players[this.side].pause();
  }

  private play(): void {
    const { side, selection } = this;
    const [from, to] = selection ?? [0, this.axis.length];
    const player = this.players[side];
    const ended = this.onTape(side, to) - this.onTape(side, this.resting) < AT_THE_END_S;
    if (ended) this.resting = from;
    player.select(this.onTape(side, from), this.onTape(side, to), this.looping);
    player.seek(this.onTape(side, this.resting));
    player.play();
  }

  /** Plays these times of A and then those of B, once. Whatever else is asked for calls it off. */
  playInTurn(spans: Both<Span>): void {
    this.pause();
    this.onPlay();
    const [[a, b], { resting }] = [this.players, this];
    const cue = (side: Side): number => {
      const [[from, to], [start, end]] = [spans[side], this.takes[side].span];
      this.side = side;
      this.players[side].clearSelection();
      this.players[side].seek(from - start);
      return Math.min(to, end) - start;
    };
    const finish = () => {
      this.turn = undefined;
      this.resting = resting;
      this.onChange();
    };
    const breathe = () => {
      this.turn = {};
      const end = cue(1);
      this.turn.timer = window.setTimeout(() => sound(b, end, finish), BREATH_MS);
    };
    const sound = (player: Player, end: number, next: () => void) => {
      // The player would take a span that lies outside the take for all of it.
      if (end - player.time < SHORTEST_TURN_S) return next();
      this.turn = { next };
      player.play(end);
    };
    b.audition([0, 0]); // Safari lets it sound later only if it was woken by the click
    sound(a, cue(0), breathe);
  }

  /** To be called often during play. */
  stopAtEnd(): void {
    const { selection } = this;
    if (!this.playing || this.looping || this.turn) return;
    if (!selection || this.place < selection[1]) return;
    this.pause();
    this.resting = selection[0];
  }

  /** Makes a change, and carries on playing if it was. */
  private change(make: () => void): void {
    const playing = this.playing && !this.turn;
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

  selectNothing(): void {
    this.change(() => {
      this.selection = null;
    });
  }

  setLooping(looping: boolean): void {
    this.change(() => {
      this.looping = looping;
    });
  }

  setSpeed(speed: number): void {
    if (this.turn) this.pause();
    for (const side of SIDES) this.players[side].setSpeed(speed);
  }

  setKey(side: Side, semitones: number): void {
    if (this.turn) this.pause();
    this.players[side].setKey(semitones);
  }

  close(): void {
    this.pause();
    for (const side of SIDES) this.players[side].close();
  }
}
