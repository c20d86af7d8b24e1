// What was typed in the box for words, and then neither accepted nor cancelled. It outlasts a slip
// of Esc, a reload, and a phone's closing of the page while its user fetches the text.

const KEY = "jondo-unsent";

export interface Unsent {
  /** The recording, the part, and the text that the box opened with. */
  readonly of: string;
  readonly text: string;
  readonly name: string;
}

/** For a browser that stores nothing. */
let held: Unsent | undefined;

export function keepUnsent(unsent: Unsent | undefined): void {
  held = unsent;
  try {
    if (unsent) sessionStorage.setItem(KEY, JSON.stringify(unsent));
    else sessionStorage.removeItem(KEY);
  } catch {
    // Then it lasts until the page goes.
  }
}

export function unsentFor(of: string): Unsent | undefined {
  try {
    held ??= JSON.parse(sessionStorage.getItem(KEY) ?? "");
  } catch {
    // There is none.
  }
  return held?.of === of ? held : undefined;
}
