// Every take and every recording that was opened, until the user deletes it.

import { joined } from "../../formats/bytes.ts";
import { askToPersist, newId } from "../../view/storage.ts";
import { wavFile } from "../sound/wav.ts";
import { type Entry, erase, moveLastTake, readEntries, readPieces, write } from "./database.ts";

export const DELETED_DAYS = 30;
const DAY_MS = 86_400_000;
const PIECE_BYTES = 4 << 20;
/** The user still has a larger file, and its copy would crowd out takes and corrections. */
const MOST_COPIED_BYTES = 100e6;
const PATIENCE_MS = 5000; // a take opens even if the browser's storage never answers
const PIECE_S = 1; // the most of a take that a crash can cost

/** A take on its way into the list. */
export interface TakeKeeper {
  add(samples: Int16Array, rate: number): void;
  /** Gives its entry, or nothing if nothing was sung. */
  finish(file: File): Promise<Entry | undefined>;
}

async function hasRoomFor({ size }: File): Promise<boolean> {
  const { usage = 0, quota = Infinity } = (await navigator.storage?.estimate?.()) ?? {};
  return size <= MOST_COPIED_BYTES && usage + size < quota / 2;
}

const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

export class Recordings {
  /** Called whenever the list is another. */
  onChange = (): void => {};
  /** Takes that the browser would not store whole. They last until the page is closed. */
  private readonly unkept = new Map<string, { entry: Entry; file: File; isSaved?: boolean }>();
  private readonly ready = this.tidy();

  /** Whether closing the page would lose a take. */
  get areEndangered(): boolean {
    return [...this.unkept.values()].some(({ entry, isSaved }) => !isSaved && !entry.deleted);
  }

  isKept({ id }: Entry): boolean {
    return !this.unkept.has(id);
  }

  markSaved({ id }: Pick<Entry, "id">): void {
    const take = this.unkept.get(id);
    if (take) take.isSaved = true;
  }

  /** For a take that has a file elsewhere. Returns whether the browser stores it. */
  async adopt(entry: Entry, file: File): Promise<boolean> {
    if (await succeeds(this.copy(entry, file))) return true;
    const held = { ...entry, held: { type: file.type } };
    this.unkept.set(entry.id, { entry: held, file, isSaved: true });
    return false;
  }

  private async tidy(): Promise<void> {
    const keep = (file: File) =>
      this.adopt({ id: `last ${file.name}`, name: file.name, time: file.lastModified }, file);
    await succeeds(moveLastTake(keep));
    for (const { id, deleted } of await readEntries().catch(() => [])) {
      if (deleted && Date.now() - deleted > DELETED_DAYS * DAY_MS) await succeeds(erase(id));
    }
  }

  /** The latest first, with those that were deleted. */
  async all(): Promise<Entry[]> {
    await this.ready;
    const stored = (await readEntries().catch(() => [])).filter((entry) => this.isKept(entry));
    const unkept = [...this.unkept.values()].map(({ entry }) => entry);
    return [...stored, ...unkept].sort((a, b) => b.time - a.time);
  }

  /** Nothing if only its name was kept. */
  async fileOf({ id, name, held }: Entry): Promise<File | undefined> {
    if (!held || this.unkept.has(id)) return this.unkept.get(id)?.file;
    const pieces = await readPieces(id);
    if (!pieces.length) return undefined; // another tab has deleted it
    if ("type" in held) return new File(pieces, name, held);
    return wavFile(
      pieces.map((piece) => new Int16Array(piece)),
      held.rate,
      name,
    );
  }

  async update(entry: Entry): Promise<void> {
    const take = this.unkept.get(entry.id);
    if (take) take.entry = entry;
    else await succeeds(write(entry));
    this.onChange();
  }

  delete(entry: Entry): Promise<void> {
    return this.update({ ...entry, deleted: Date.now() });
  }

  bringBack(entry: Entry): Promise<void> {
    return this.update({ ...entry, deleted: undefined });
  }

  async deleteForGood({ id }: Entry): Promise<void> {
    this.unkept.delete(id);
    await succeeds(erase(id));
    this.onChange();
  }

  /** The entry says that it holds the file only with the last piece. */
  private async copy(entry: Entry, file: File): Promise<void> {
    for (let index = 0, end = 0; end < file.size; index++) {
      const bytes = await file.slice(end, end + PIECE_BYTES).arrayBuffer();
      end += PIECE_BYTES;
      await write(end < file.size ? entry : { ...entry, held: { type: file.type } }, {
        index,
        bytes,
      });
    }
  }

  /** For a recording that was transcribed. `id` is that of its entry, if it came from the list. */
  async noteOpened(file: File, digest: string, seconds: number, id?: string): Promise<void> {
    const known = (await this.all()).find((it) => (id ? it.id === id : it.digest === digest));
    const about = { name: file.name, digest, seconds, time: Date.now(), deleted: undefined };
    const entry: Entry = { id: digest, ...known, ...about };
    await this.update(entry);
    if (entry.held || !(await hasRoomFor(file).catch(() => false))) return;
    // Pieces of a copy that failed would only take room.
    if (!(await succeeds(this.copy(entry, file))))
      await succeeds(erase(entry.id).then(() => write(entry)));
    this.onChange();
  }

  /** `onFailure` is called if the browser stops storing it. */
  newTake(name: string, onFailure: () => void, take?: Entry["take"]): TakeKeeper {
    let entry: Entry = { id: newId(), name, time: Date.now(), seconds: 0, ...(take && { take }) };
    let [waiting, rate, length, index] = [[] as Uint8Array[], 0, 0, 0];
    let isWhole = Promise.resolve(true);
    const flush = () => {
      const { buffer: bytes } = joined(waiting);
      if (!bytes.byteLength) return;
      waiting = [];
      entry = { ...entry, seconds: length / rate, held: { rate } };
      const [now, piece] = [entry, { index: index++, bytes }];
      // After a piece that is missing, the rest would be out of time.
      isWhole = isWhole.then(async (was) => {
        const isStored = was && (await succeeds(write(now, piece)));
        if (was && !isStored) onFailure();
        return isStored;
      });
      askToPersist();
    };
    return {
      add: (samples, itsRate) => {
        waiting.push(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
        [rate, length] = [itsRate, length + samples.length];
        if (length / rate - (entry.seconds ?? 0) >= PIECE_S) flush();
      },
      finish: async (file) => {
        flush();
        if (!length) return undefined;
        // Until the browser has answered, it counts as in danger.
        this.unkept.set(entry.id, { entry, file });
        const answer = isWhole.then((isStored) => {
          if (isStored) this.unkept.delete(entry.id);
          this.onChange();
        });
        await Promise.race([answer, new Promise((done) => setTimeout(done, PATIENCE_MS))]);
        return entry;
      },
    };
  }
}
