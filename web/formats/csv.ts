// Onset, duration and MIDI number, as pyhost/jondo/_formats/notes_csv.py writes them.

import type { Result } from "../music/result.ts";
import { fixed } from "./rounding.ts";

export function writeCsv({ notes }: Result): string {
  return notes.map((n) => `${fixed(n.onset, 6)},${fixed(n.duration, 6)},${n.midi}\n`).join("");
}
