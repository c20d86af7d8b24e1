// Where Save writes: into one file again and again, if the browser can, or else among the downloads.

import { download } from "../view/storage.ts";

type Picker = (options: object) => Promise<FileSystemFileHandle>;

/** A dialog that ends sooner was never shown, as in a frame or under a firm's policy. */
const UNSEEN_MS = 1000;

export interface Saved {
  readonly name: string;
  readonly isDownload: boolean;
}

export class Saver {
  /** The file last written, and when: if it has changed since, someone else's work is in it. */
  private last?: { handle: FileSystemFileHandle; modified: number };

  constructor(private readonly name: string) {}

  /** Gives nothing if the user called it off. */
  async save(content: Blob, asksAgain: boolean): Promise<Saved | undefined> {
    const { showSaveFilePicker: pick } = window as { showSaveFilePicker?: Picker };
    const asked = performance.now();
    try {
      if (pick) {
        const handle = (!asksAgain && (await this.untouched())) || (await pick(this.choices()));
        // The browser writes beside the file, and replaces it only on closing.
        const stream = await handle.createWritable();
        await stream.write(content);
        await stream.close();
        this.last = { handle, modified: (await handle.getFile()).lastModified };
        return { name: handle.name, isDownload: false };
      }
    } catch (error) {
      const isCalledOff = error instanceof DOMException && error.name === "AbortError";
      if (isCalledOff && performance.now() - asked > UNSEEN_MS) return undefined;
      this.last = undefined;
    }
    download(content, this.name);
    return { name: this.name, isDownload: true };
  }

  private async untouched(): Promise<FileSystemFileHandle | undefined> {
    const { last } = this;
    const file = await last?.handle.getFile().catch(() => undefined);
    return file?.lastModified === last?.modified ? last?.handle : undefined;
  }

  private choices(): object {
    const types = [{ description: "JSON", accept: { "application/json": [".json"] } }];
    return { id: "jondo", suggestedName: this.name, startIn: this.last?.handle, types };
  }
}
