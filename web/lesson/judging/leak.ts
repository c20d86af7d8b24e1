// Whether a take holds the master's own recording, which the microphone heard from the loudspeaker.
// No person follows every bend of a curve, to a few cents and with no drift in time.

import { FRAME_RATE, framesOf } from "../../music/curve.ts";
import { toMidi } from "../../music/notes.ts";
import type { Span } from "../../music/spans.ts";
import { unslipped } from "./warp.ts";

/** How the master was played: semitones from its own key, and a share of its own speed. */
export interface Played {
  readonly key: number;
  readonly speed: number;
}

const NEAR = 0.08; // semitones
const MOVING = 0.1; // semitones in two frames. Anyone can match a steady note
const DISAGREEING = 0.3; // what a frame that differs counts for, against one that agrees
const LEAST_S = 0.35; // of frames that agree, after that

const inSemitones = (hz = 0): number => (hz > 0 ? toMidi(hz, 440) : Number.NaN);

/** The frames in which the pitch moves. */
function bendsOf(curve: Float32Array, least: number): number[] {
  const isBend = (at: number) => Math.abs((curve[at + 1] ?? NaN) - (curve[at - 1] ?? NaN)) > least;
  return [...curve.keys()].filter(isBend);
}

function asPlayed(hz: Float32Array, { key, speed }: Played): Float32Array {
  return Float32Array.from({ length: Math.floor(hz.length / speed) }, (_, frame) => {
    const [at, share] = [Math.floor(frame * speed), (frame * speed) % 1];
    return key + (1 - share) * inSemitones(hz[at]) + share * inSemitones(hz[at + 1]);
  });
}

/** The curves are in Hz, and `line` is the part of the master's that was played. */
export function isLeak(
  master: Float32Array,
  line: Span,
  take: Float32Array,
  played: Played,
): boolean {
  const [own, heard] = [asPlayed(framesOf(master, line), played), take.map(inSemitones)];
  const bends = bendsOf(own, MOVING * played.speed);
  // At each delay, the stretch in which the frames that agree most outweigh those that do not.
  let most = 0;
  for (let delay = -own.length; delay < heard.length; delay++) {
    let run = 0;
    for (const frame of bends) {
      if (frame + delay < 0) continue;
      if (frame + delay >= heard.length) break;
      // A small loudspeaker has no bass, so the octave may be mistaken.
      const apart = unslipped((heard[frame + delay] as number) - (own[frame] as number));
      if (Number.isNaN(apart)) continue;
      run = Math.max(run + (Math.abs(apart) < NEAR ? 1 : -DISAGREEING), 0);
      most = Math.max(most, run);
    }
  }
  return most >= LEAST_S * FRAME_RATE;
}
