export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(value, high));

/** From 0 up to `size`, for negative values too. */
export const wrapped = (value: number, size: number): number => ((value % size) + size) % size;

/** The index of the first item that passes `test`, where all later ones pass it too. */
export function firstThat<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Not a number, if there are none. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
