// English or Spanish: the browser's choice, until the user makes one.

import { h, setText } from "../view/dom.ts";
import { keepPreference, preference } from "../view/storage.ts";

const NAMES = { en: "English", es: "Español" };
export type Language = keyof typeof NAMES;

const STORED_AS = "jondo-language";
/** Those who read Catalan, Galician or Basque read Spanish sooner than English. */
const READS_SPANISH = /^(es|ca|gl|eu)\b/i;

function firstLanguage(): Language {
  const wishes = [preference(STORED_AS) ?? "", ...navigator.languages];
  const known = wishes.find((tag) => /^en\b/i.test(tag) || READS_SPANISH.test(tag));
  return READS_SPANISH.test(known ?? "") ? "es" : "en";
}

let current = firstLanguage();
const switches = new EventTarget();
document.documentElement.lang = current;

export const language = (): Language => current;

export function setLanguage(chosen: Language): void {
  current = chosen;
  document.documentElement.lang = chosen;
  switches.dispatchEvent(new Event("switch"));
  keepPreference(STORED_AS, chosen);
}

/** Calls `write` now, and after each switch until `signal` is aborted. */
export function inEachLanguage(write: () => void, signal?: AbortSignal): void {
  write();
  switches.addEventListener("switch", write, { signal });
}

/** Gives the table of the present language. The two must have the same keys. */
export function wordsIn<Words>(english: Words, spanish: NoInfer<Words>): () => Words {
  return () => (current === "es" ? spanish : english);
}

/** A button that offers the other language, in that language. */
export function languageSwitch(signal?: AbortSignal): HTMLButtonElement {
  const other = (): Language => (current === "es" ? "en" : "es");
  const button = h("button", { type: "button", class: "language" });
  button.addEventListener("click", () => setLanguage(other()));
  inEachLanguage(() => {
    button.lang = other();
    button.textContent = NAMES[other()];
  }, signal);
  return button;
}

export function decimal(value: number, digits: number): string {
  return value.toFixed(digits).replace(".", current === "es" ? "," : ".");
}

/** A whole number with its sign, such as "+12". */
export function signed(value: number): string {
  const whole = Math.round(value);
  return `${["−", "", "+"][Math.sign(whole) + 1]}${Math.abs(whole)}`;
}

export const dateAndTime = (msSince1970: number): string =>
  new Date(msSince1970).toLocaleString(current, { dateStyle: "medium", timeStyle: "short" });

/** Minutes and seconds, such as "1:05.3". */
export function clock(seconds: number, digits: number): string {
  const rounded = Number(seconds.toFixed(digits));
  const rest = decimal(rounded % 60, digits).padStart(digits ? digits + 3 : 2, "0");
  return `${Math.floor(rounded / 60)}:${rest}`;
}

/** Gives an element a text that follows the language, until the signal aborts. */
export function worded<Made extends Element>(made: Made, say: () => string, signal: AbortSignal) {
  inEachLanguage(() => setText(made, say()), signal);
  return made;
}
