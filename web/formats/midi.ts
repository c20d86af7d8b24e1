// A standard MIDI file, byte for byte as pyhost/jondo/_formats/midi/writer.py writes it.

import { endOf, loudestDb, velocity } from "../music/notes.ts";
import { clamp } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import { inLatin1, lyrics, markers } from "./midi-texts.ts";
import { fixed, roundToEven } from "./rounding.ts";

const TICKS_PER_BEAT = 500; // at 120 beats a minute a tick is 1 ms
const TICKS_PER_SECOND = 1000;
const VOICE_OOHS = 53;
const BEND_RANGES = [2, 12, 24]; // semitones
const FULL_BEND = 8192;

const STATUS = { off: 0x80, on: 0x90, control: 0xb0, program: 0xc0, bend: 0xe0, meta: 0xff };
const META = {
  text: 0x01,
  trackName: 0x03,
  lyric: 0x05,
  marker: 0x06,
  endOfTrack: 0x2f,
  tempo: 0x51,
};
/** The order of the events at one tick. */
const ORDER = [STATUS.off, STATUS.bend, STATUS.meta, STATUS.on];

type Event = [tick: number, status: number, ...data: number[]];

const tickOf = (seconds: number): number => roundToEven(seconds * TICKS_PER_SECOND);

const latin1 = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));

const bigEndian = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, i) => (value >> (8 * (size - 1 - i))) & 0xff);

function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

function meta(kind: number, data: number[], tick = 0): Event {
  return [tick, STATUS.meta, kind, ...variableLength(data.length), ...data];
}

function header(title: string, tuningHz: number, bendRange: number): Event[] {
  const control = (number: number, value: number): Event => [0, STATUS.control, number, value];
  return [
    meta(META.trackName, latin1(inLatin1(title))),
    meta(META.text, latin1(`A4 = ${fixed(tuningHz, 1)} Hz`)),
    meta(META.tempo, bigEndian((1_000_000 * TICKS_PER_BEAT) / TICKS_PER_SECOND, 3)),
    [0, STATUS.program, VOICE_OOHS],
    // Select registered parameter 0, the bend range; set it; then select none.
    ...[control(101, 0), control(100, 0), control(6, bendRange), control(38, 0)],
    ...[control(101, 127), control(100, 127)],
  ];
}

function encoded(events: Event[]): number[] {
  const bytes: number[] = [];
  let [now, running] = [0, 0];
  for (const [tick, status, ...data] of events) {
    const isRepeat = status === running && status !== STATUS.meta;
    bytes.push(...variableLength(tick - now), ...(isRepeat ? [] : [status]), ...data);
    [now, running] = [tick, status];
  }
  return bytes;
}

export function writeMidi(result: Result, title: string): Uint8Array<ArrayBuffer> {
  const { notes, tuning_hz } = result;
  const semitones = 12 * Math.log2(tuning_hz / 440);
  const range = BEND_RANGES.find((size) => Math.abs(semitones) <= size) ?? 24;
  const bend = clamp(
    FULL_BEND + roundToEven((FULL_BEND * semitones) / range),
    0,
    2 * FULL_BEND - 1,
  );
  const events: Event[] = [[0, STATUS.bend, bend & 0x7f, bend >> 7]];
  const loudest = loudestDb(notes);
  for (const note of notes) {
    const start = tickOf(note.onset);
    events.push([start, STATUS.on, note.midi, velocity(note.loudness_db, loudest)]);
    events.push([Math.max(tickOf(endOf(note)), start + 1), STATUS.off, note.midi, 0]);
  }
  for (const [at, text] of markers(result))
    events.push(meta(META.marker, latin1(text), tickOf(at)));
  for (const [at, text] of lyrics(result)) events.push(meta(META.lyric, latin1(text), tickOf(at)));
  events.sort((a, b) => a[0] - b[0] || ORDER.indexOf(a[1]) - ORDER.indexOf(b[1]));
  const last = meta(META.endOfTrack, [], events.at(-1)?.[0]);
  const track = encoded([...header(title, tuning_hz, range), ...events, last]);
  const [format, tracks] = [0, 1];
  return new Uint8Array([
    ...latin1("MThd"),
    ...bigEndian(6, 4),
    ...[format, tracks, TICKS_PER_BEAT].flatMap((value) => bigEndian(value, 2)),
    ...latin1("MTrk"),
    ...bigEndian(track.length, 4),
    ...track,
  ]);
}
