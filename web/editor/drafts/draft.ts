// Work in progress as the browser stores it, and which recording it belongs to.

import { areUnlike } from "../../music/curve.ts";
import {
  completed,
  type Form,
  isSettled,
  joinLayers,
  LANES,
  partLayers,
} from "../../music/form.ts";
import type { Result } from "../../music/result.ts";
import type { Span } from "../../music/spans.ts";
import type { Unplaced } from "../edits/form/cells.ts";
import type { StoredSteps } from "./steps.ts";

/** Pages of every release share the store, so a new key must be one that they can do without. */
export interface Draft {
  readonly id: string;
  /** One of `keysOf`. */
  readonly recording: string;
  /** The fingerprint of the result that the page opened with; null if all was then undone. */
  readonly start: number | null;
  readonly time: number; // ms since 1970
  readonly saved: boolean;
  readonly result: Omit<Result, "curves">;
  /** Only if they are not the page's own: they are large. */
  readonly curves?: Result["curves"];
  /** The ids of the drafts that it goes on from, which are deleted once it is stored. */
  readonly replaces?: readonly string[];
  readonly steps?: StoredSteps;
  /** The phrases whose notes had yet to follow its curve. */
  readonly unfollowed?: readonly Span[];
  /** The words that had yet to be placed. */
  readonly unplaced?: Unplaced;
  /** The ids of the saves that it goes on from, and those that the page's own result does. */
  readonly saves?: { readonly own: readonly string[]; readonly start: readonly string[] };
}

type Held = Draft["result"];

/** The store has the form among the other layers, where a page of an earlier release keeps it. */
export type StoredDraft = Omit<Draft, "result"> & { readonly result: Omit<Held, "form"> };

export function toStored({ result: { form, ...result }, ...draft }: Draft): StoredDraft {
  const others = { ...result.others, layers: joinLayers(form, result.others.layers) };
  return { ...draft, result: { ...result, others } };
}

export function fromStored({ result, ...draft }: StoredDraft, start: Result): Draft {
  const [form, layers] = partLayers(result.others.layers);
  const others = { ...result.others, layers };
  return { ...draft, result: { ...result, form: completed(form, start.form), others } };
}

/** Nothing for one that was only found, so that work from before there were verses is known. */
function formBytes(form: Form): Uint8Array {
  if (!isSettled(form)) return new Uint8Array();
  const rows = LANES.map((lane) => form[lane].map((it) => [it.start, it.end, it.text, it.edited]));
  return new TextEncoder().encode(JSON.stringify(rows));
}

/** FNV-1a of what a person can change. */
export function fingerprint({ notes, pitch, checked, tonic, mode, form }: Held): number {
  const times = notes.flatMap((note) => [note.onset, note.duration, note.midi]);
  const numbers = new Float32Array([
    ...times,
    ...checked.flat(),
    tonic ?? -1,
    mode?.charCodeAt(1) ?? 0,
  ]);
  let hash = 0x811c9dc5;
  for (const values of [numbers, pitch.slice(), formBytes(form)]) {
    for (const byte of new Uint8Array(values.buffer)) hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return hash;
}

const digestOf = ({ others }: Held) => others.recording?.sha256;

/** Which part of the file was transcribed. */
function partOf({ options, duration }: Held): string {
  const { start = 0, end = duration, stream = 1 } = options;
  return `${start} ${Number(end) < duration ? end : "end"} ${stream}`;
}

/**
 * What drafts of a page are stored under, and then where else they may be. The name and the length
 * serve where the digest is not known, and served for all drafts before 0.3.0.
 */
export function keysOf(title: string, start: Result): [string, ...string[]] {
  const [byName, digest] = [`${title} ${start.duration.toFixed(1)}`, digestOf(start)];
  return digest ? [`${digest} ${partOf(start)}`, byName] : [byName];
}

/** For a draft that was found by name, which other recordings may share. */
export function isOfRecording({ result }: Draft, start: Result): boolean {
  if (partOf(result) !== partOf(start)) return false;
  const [its, ours] = [digestOf(result), digestOf(start)];
  return its && ours ? its === ours : !areUnlike(result.pitch, start.pitch);
}
