// Whether a take holds the master's own recording, which the microphone heard from the loudspeaker.
// No person follows every bend of a curve, to a few cents and with no drift in time.

import { FRAME_RATE, framesOf } from "../../music/curve.ts";
import { toMidi } from "../../music/notes.ts";
import type { Span } from "../../music/spans.ts";

/** How the master was played: semitones from its own key, and a share of its own speed. */
export interface Played {
  readonly key: number;
  readonly speed: number;
}

const NEAR = 0.12; // semitones
const MOVING = 0.1; // semitones in two frames. Anyone can match a steady note
const LEAST_S = 0.4; // of such frames that agree
const LEAST_SHARE = 0.3;

const inSemitones = (hz = 0): number => (hz > 0 ? toMidi(hz, 440) : Number.NaN);

/** The frames in which the pitch moves. */
function bendsOf(curve: readonly number[], least: number): number[] {
  const isBend = (at: number) => Math.abs((curve[at + 1] ?? NaN) - (curve[at - 1] ?? NaN)) > least;
  return [...curve.keys()].filter(isBend);
}

function asPlayed(hz: Float32Array, { key, speed }: Played): number[] {
  return Array.from({ length: Math.floor(hz.length / speed) }, (_, frame) => {
    const [at, share] = [Math.floor(frame * speed), (frame * speed) % 1];
    return key + (1 - share) * inSemitones(hz[at]) + share * inSemitones(hz[at + 1]);
  });
}

/** The curves are in Hz, and `line` is the part of the master's that was played. */
export function isLeak(master: Float32Array, line: Span, take: Float32Array, played: Played) {
  const [own, heard] = [asPlayed(framesOf(master, line), played), Array.from(take, inSemitones)];
  const bends = bendsOf(own, MOVING * played.speed);
  // For each delay, the bends that the take has too.
  const agreeing = new Uint32Array(own.length + heard.length);
  for (const frame of bends) {
    heard.forEach((pitch, at) => {
      // A small loudspeaker has no bass, so the octave may be mistaken.
      const octaves = (pitch - (own[frame] as number)) / 12;
      const delay = at - frame + own.length;
      if (12 * Math.abs(octaves - Math.round(octaves)) < NEAR) (agreeing[delay] as number)++;
    });
  }
  const most = agreeing.reduce((a, b) => Math.max(a, b), 0);
  const possible = Math.min(bends.length, bendsOf(heard, MOVING * played.speed).length);
  return most >= Math.max(LEAST_S * FRAME_RATE, LEAST_SHARE * possible);
}
