/** Formats counts in the user's number format. Views update when the format changes. */

/** Matches each position inside a number that has a multiple of three digits after it. */
const THOUSANDS_BOUNDARY = /\B(?=(\d{3})+$)/g;

let separator = $state(",");

/** Sets the thousands separator for every count in this window. */
export function setCountSeparator(value: string): void {
  separator = value;
}

export function formatCount(count: number): string {
  // `Intl` is avoided because loading it would delay the first paint.
  return String(count).replace(THOUSANDS_BOUNDARY, separator);
}

/** A count with its noun, such as "1 record" or "1,250 records". */
export function formatRecords(count: number): string {
  return `${formatCount(count)} ${count === 1 ? "record" : "records"}`;
}
