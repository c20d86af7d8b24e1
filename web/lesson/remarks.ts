// The remarks on one recording, kept in the browser's IndexedDB as they are typed.

import { type Remark, standingRemarks } from "../formats/lesson.ts";
import type { Extent } from "../music/form.ts";
import { askToPersist, completion, newId, openDatabase, outcome } from "../view/storage.ts";

const STORE = "remarks";

interface Row {
  readonly recording: string; // its digest
  readonly remark: Remark;
  /** It was written in this browser. */
  readonly isOwn: boolean;
  readonly isDeleted?: boolean;
}

let database: Promise<IDBDatabase> | undefined;

async function begin(mode: IDBTransactionMode): Promise<IDBTransaction> {
  database ??= openDatabase("jondo-remarks", (made) => {
    const store = made.createObjectStore(STORE, { keyPath: ["recording", "remark.id"] });
    store.createIndex("recording", "recording");
  });
  return (await database).transaction(STORE, mode);
}

export class Remarks {
  /** Those that are to be shown, the oldest first. */
  standing: readonly Remark[] = [];
  /** Whether closing the page would lose one. */
  areEndangered = false;
  onChange = (): void => {};
  private readonly rows = new Map<string, Row>();
  /** The ids of those that were typed in this tab. */
  private readonly typed = new Set<string>();
  /** The ids of those that no other tab or file has seen, which may still change in place. */
  private readonly fresh = new Set<string>();

  constructor(
    private readonly recording: string,
    private readonly onFailure: () => void,
  ) {}

  isOwn({ id }: Remark): boolean {
    return this.rows.get(id)?.isOwn ?? false;
  }

  /**
   * For a lesson's file: ours, as by `author`; those with no name; and those of the `others`. One
   * that was replaced goes along with no text, so that it is gone there too.
   */
  forSending(author: string, others: readonly string[]): Remark[] {
    this.settle();
    const standing = new Set(standingRemarks(this.all));
    return [...this.rows.values()].flatMap(({ remark, isOwn, isDeleted }) => {
      if (!standing.has(remark)) return [{ ...remark, text: "", author: undefined }];
      if (isOwn) return [{ ...remark, author: author || undefined }];
      return !isDeleted && (!remark.author || others.includes(remark.author)) ? [remark] : [];
    });
  }

  private get all(): Remark[] {
    return [...this.rows.values()].map((row) => row.remark);
  }

  private show(rows: readonly Row[]): void {
    for (const row of rows) this.rows.set(row.remark.id, row);
    this.standing = standingRemarks(this.all).filter(({ id }) => !this.rows.get(id)?.isDeleted);
    this.onChange();
  }

  /** Takes in what this browser has stored, perhaps from another tab. */
  async read(): Promise<void> {
    try {
      const index = (await begin("readonly")).objectStore(STORE).index("recording");
      const stored = await outcome<Row[]>(index.getAll(this.recording));
      // One may have been read while the other tab was still typing it.
      const news = stored.filter(
        ({ remark: { id, text } }) =>
          !this.typed.has(id) && this.rows.get(id)?.remark.text !== text,
      );
      if (news.length) this.show(news);
    } catch {
      // The user hears of it on writing one.
    }
  }

  private async keep(rows: readonly Row[]): Promise<void> {
    if (!rows.length) return;
    this.show(rows);
    try {
      const transaction = await begin("readwrite");
      for (const row of rows) transaction.objectStore(STORE).put(row);
      await completion(transaction);
      askToPersist();
    } catch {
      if (!rows.some((row) => row.isOwn)) return; // the others are in their file
      this.areEndangered = true;
      this.onFailure();
    }
  }

  private own(remark: Remark): Row {
    return { recording: this.recording, remark, isOwn: true };
  }

  /** In place of `old`, which must be ours. It keeps the time of that, and so its place. */
  write({ start, end }: Extent, text: string, old?: Remark): Remark {
    const successor = { id: newId(), replaces: old ? [old.id] : [] };
    const first = { start, end, time: Date.now() };
    const remark =
      old && this.fresh.has(old.id) ? { ...old, text } : { ...first, ...old, ...successor, text };
    for (const ids of [this.typed, this.fresh]) ids.add(remark.id);
    void this.keep([this.own(remark)]);
    return remark;
  }

  /** From now on, a change to any remark is a new one. Call before they can be seen elsewhere. */
  settle(): void {
    this.fresh.clear();
  }

  /** Someone else's is deleted in this browser alone. */
  setDeleted({ id }: Remark, isDeleted: boolean): void {
    const row = this.rows.get(id);
    if (row) void this.keep([{ ...row, isDeleted }]);
  }

  /** Adds those of a lesson. Returns the new ones, and those that were deleted here. */
  merge(sent: readonly Remark[]): { added: Remark[]; deleted: Remark[] } {
    const { recording, rows } = this;
    // Only its author changes a remark, so no file can replace one of ours.
    const unknown: Remark[] = sent
      .filter(({ id }) => !rows.has(id))
      .map((it) => ({ ...it, replaces: it.replaces.filter((id) => !rows.get(id)?.isOwn) }));
    void this.keep(unknown.map((remark) => ({ recording, remark, isOwn: false })));
    const isSent = ({ id }: Remark) => sent.some((it) => it.id === id);
    return {
      added: this.standing.filter((it) => unknown.includes(it)),
      deleted: standingRemarks(this.all).filter((it) => isSent(it) && rows.get(it.id)?.isDeleted),
    };
  }
}
