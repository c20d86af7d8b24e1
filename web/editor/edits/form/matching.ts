// Which words of a new text are those of the old one.

const MOST_RESPELT = 3; // words in a row
const FEW = 6; // words
const LEAST_SHARED = 1 / 3; // any two texts share a "que" and a "la"

export interface Token {
  readonly text: string;
  readonly startsLine: boolean;
}

const folded = ({ text }: Token): string =>
  text
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase() || text;

/** How long the longest common series is, of `old` and each beginning of `fresh`. */
function commonLengths(old: Int32Array, fresh: Int32Array): Int32Array {
  const row = new Int32Array(fresh.length + 1);
  for (const word of old) {
    for (let j = 1, corner = 0; j <= fresh.length; j++) {
      const above = row[j] as number;
      row[j] = word === fresh[j - 1] ? corner + 1 : Math.max(above, row[j - 1] as number);
      corner = above;
    }
  }
  return row;
}

/** Hirschberg's method, which needs no table. `matches` is a view of those of `fresh`. */
function matchInto(matches: Int32Array, old: Int32Array, fresh: Int32Array, first: number): void {
  let [head, oldEnd, end] = [0, old.length, fresh.length];
  for (; head < oldEnd && head < end && old[head] === fresh[head]; head++) {
    matches[head] = first + head;
  }
  while (head < oldEnd && head < end && old[oldEnd - 1] === fresh[end - 1]) {
    matches[--end] = first + --oldEnd;
  }
  const [olds, news] = [old.subarray(head, oldEnd), fresh.subarray(head, end)];
  const own = matches.subarray(head, end);
  if (!olds.length || !news.length) return;
  if (olds.length === 1) {
    const at = news.indexOf(olds[0] as number);
    if (at >= 0) own[at] = first + head;
    return;
  }
  const half = olds.length >> 1;
  const left = commonLengths(olds.subarray(0, half), news);
  const right = commonLengths(olds.slice(half).reverse(), news.slice().reverse()).reverse();
  const sums = left.map((length, j) => length + (right[j] as number));
  const cut = sums.indexOf(sums.reduce((a, b) => Math.max(a, b)));
  matchInto(own.subarray(0, cut), olds.subarray(0, half), news.subarray(0, cut), first + head);
  matchInto(own.subarray(cut), olds.subarray(half), news.subarray(cut), first + head + half);
}

/** A few words that stand where as many stood, or where one did, were only spelt anew. */
function matchRespelt(matches: Int32Array, old: readonly Token[], fresh: readonly Token[]): void {
  for (let from = 0, to = 0; from < fresh.length; from = to + 1) {
    for (to = from; matches[to] === -1; ) to++;
    const first = (matches[from - 1] ?? -1) + 1;
    const [gone, added] = [(matches[to] ?? old.length) - first, to - from];
    const isRespelt = added && added <= MOST_RESPELT && (gone === added || gone === 1);
    if (!isRespelt || old[first]?.startsLine !== fresh[from]?.startsLine) continue;
    for (let i = 0; i < gone; i++) matches[from + i] = first + i;
  }
}

/** For each new word, the index of the old one, or -1. Case, accents and signs do not count. */
export function matchWords(old: readonly Token[], fresh: readonly Token[]): Int32Array {
  const numbers = new Map<string, number>();
  const numbered = (tokens: readonly Token[]) =>
    Int32Array.from(tokens.map(folded), (key) => {
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
  const matches = new Int32Array(fresh.length).fill(-1);
  matchInto(matches, numbered(old), numbered(fresh), 0);
  const fewer = Math.min(old.length, fresh.length);
  const shared = matches.filter((it) => it >= 0).length;
  if (fewer > FEW && shared < LEAST_SHARED * fewer) {
    const startsRun = (i: number) =>
      (matches[i] ?? -1) >= 0 && matches[i + 2] === (matches[i] ?? 0) + 2;
    // In a text that is mostly new, only three words in a row are no chance.
    return matches.map((it, i) => ([i - 2, i - 1, i].some(startsRun) ? it : -1));
  }
  matchRespelt(matches, old, fresh);
  return matches;
}
