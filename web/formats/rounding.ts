// Python sends a tie to the even neighbour, and JavaScript upwards. Files must equal Python's.

/** As Python's `round`. */
export function roundToEven(value: number): number {
  const up = Math.round(value);
  return up - value === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

/** As Python's format `.6f`, for a value that is not negative. */
export function fixed(value: number, digits: number): string {
  const evenBeforeTie = new RegExp(`^(\\d+\\.\\d{${digits - 1}}[02468])50*$`);
  return evenBeforeTie.exec(value.toFixed(100))?.[1] ?? value.toFixed(digits);
}
