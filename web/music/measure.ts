// How a note was sung, from the curve alone. It follows plugin/music/sung_pitch.cpp and
// plugin/stages/expression.cpp, which a page without the core cannot call; a test holds them equal.

import { FRAME_RATE, framesOf } from "./curve.ts";
import { type Note, spanOf, toHz, toMidi } from "./notes.ts";
import { clamp } from "./numbers.ts";
import type { Span } from "./spans.ts";

export interface Sung {
  readonly pitch: Float32Array;
  readonly tuning_hz: number;
}

const CLIPPED = 0.2;
const SLOWEST_HZ = 3.5;
const FASTEST_HZ = 9;
const LEAST_SWING_CENTS = 20; // trough to peak; a steady voice wavers by less
const LEAST_SWINGS = 3; // half cycles

/** A hundred times the MIDI number, for each frame of the span that has a pitch. */
export function centsIn({ pitch, tuning_hz }: Sung, span: Span): number[] {
  return [...framesOf(pitch, span)].filter((hz) => hz > 0).map((hz) => 100 * toMidi(hz, tuning_hz));
}

function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))] ?? 0;
}

/** The one pitch that a listener hears, as a MIDI number; null where no one sings. */
export function sungMidi(sung: Sung, span: Span): number | null {
  const cents = centsIn(sung, span);
  if (!cents.length) return null;
  // Clipping tames glides and stray frames; the taper, an unfinished cycle of vibrato.
  const [low, high] = [quantile(cents, CLIPPED), quantile(cents, 1 - CLIPPED)];
  let [sum, weights] = [0, 0];
  for (const [i, value] of cents.entries()) {
    const position = (i + 0.5) / cents.length;
    sum += clamp(value, low, high) * position * (1 - position);
    weights += position * (1 - position);
  }
  return sum / weights / 100;
}

/** Peaks and troughs in turn, each at least LEAST_SWING_CENTS from both its neighbours. */
function turningPoints(cents: readonly number[]): { frame: number; cents: number }[] {
  const turns: { frame: number; cents: number }[] = [];
  const at = (frame: number) => cents[frame] ?? 0;
  const keep = (frame: number, sign: number) => {
    if (frame === 0) return;
    const curvature = at(frame - 1) - 2 * at(frame) + at(frame + 1);
    const offset = sign * curvature < 0 ? (at(frame - 1) - at(frame + 1)) / curvature / 2 : 0;
    turns.push({ frame: frame + clamp(offset, -0.5, 0.5), cents: at(frame) });
  };
  let [high, low, direction] = [0, 0, 0];
  for (let i = 1; i < cents.length; i++) {
    if (at(i) > at(high)) high = i;
    if (at(i) < at(low)) low = i;
    if (direction >= 0 && at(high) - at(i) >= LEAST_SWING_CENTS) {
      keep(high, 1);
      [direction, low] = [-1, i];
    } else if (direction <= 0 && at(i) - at(low) >= LEAST_SWING_CENTS) {
      keep(low, -1);
      [direction, high] = [1, i];
    }
  }
  return turns;
}

/** Rate and extent. Vibrato is where most of the swings are half cycles at a singer's rate. */
function vibrato(cents: readonly number[]): [number, number] | [null, null] {
  const turns = turningPoints(cents);
  const swings: number[] = [];
  let seconds = 0;
  for (const [i, turn] of turns.entries()) {
    const before = turns[i - 1];
    if (!before) continue;
    const halfCycle = (turn.frame - before.frame) / FRAME_RATE;
    if (halfCycle > 0.65 / SLOWEST_HZ || halfCycle < 0.35 / FASTEST_HZ) continue;
    seconds += halfCycle;
    swings.push(Math.abs(turn.cents - before.cents));
  }
  if (swings.length < Math.max(LEAST_SWINGS, Math.floor(turns.length / 2))) return [null, null];
  const rate = swings.length / seconds / 2;
  return rate < SLOWEST_HZ || rate > FASTEST_HZ ? [null, null] : [rate, quantile(swings, 0.5) / 2];
}

/** With its pitch as sung, cents and vibrato from the curve. With no curve, it is its label. */
export function measured(note: Note, sung: Sung): Note {
  const heard = sungMidi(sung, spanOf(note)) ?? note.midi;
  const [vibrato_rate_hz, vibrato_extent_cents] = vibrato(centsIn(sung, spanOf(note)));
  const hz = toHz(heard, sung.tuning_hz);
  return { ...note, hz, cents: 100 * (heard - note.midi), vibrato_rate_hz, vibrato_extent_cents };
}
