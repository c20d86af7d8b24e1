// Runs the player's stretcher for benchmarks/playback.py, and prints the seconds of CPU of each run.
//
//   node playback.mjs FILE RATE SPEED,KEY...    FILE and each FILE.N are left, then right, as floats

import { readFileSync, writeFileSync } from "node:fs";
import { Stretcher } from "../web/player/stretcher.ts";
import { Synth } from "../web/player/synth.ts";
import type { Tape } from "../web/player/tape.ts";

const [path = "", rate = "", ...runs] = process.argv.slice(2);
const samples = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
const length = samples.length / 2;

function excerpt(side: number, start: number, count: number) {
  const whole = samples.subarray(side * length, (side + 1) * length);
  const part = new Float32Array(count);
  part.set(whole.subarray(Math.max(start, 0), start + count), Math.max(-start, 0));
  return part;
}

const tape: Tape = {
  rate: Number(rate),
  prepare() {},
  read: (start, count) => [excerpt(0, start, count), excerpt(1, start, count)],
};
// The tone costs time too.
const note = { onset: 0, duration: length / tape.rate, midi: 60, loudness_db: -20 };

const seconds = runs.map((run, index) => {
  const [speed = 1, key = 0] = run.split(",").map(Number);
  const manner = { speed, ratio: 2 ** (key / 12) };
  const before = process.cpuUsage();
  const stretcher = new Stretcher(tape, manner);
  const synth = new Synth({ notes: [note], tuning_hz: 440 }, "notes", tape.rate, manner);
  const { hop } = stretcher;
  const total = Math.ceil(length / speed / hop) * hop;
  const played = new Float32Array(2 * total);
  for (let at = 0; at < total; at += hop) {
    const sides = stretcher.next(at * speed) ?? [];
    for (const [n, side] of sides.entries()) played.set(side, n * total + at);
    synth.next(at * speed, hop);
  }
  const { user, system } = process.cpuUsage(before);
  writeFileSync(`${path}.${index}`, played);
  return (user + system) / 1e6;
});
console.log(JSON.stringify(seconds));
