let separator = $state(",");

/** Sets what separates the thousands of every count in this window. */
export function setCountSeparator(value: string): void {
  separator = value;
}

export function formatCount(count: number): string {
  // Not by `Intl`, whose loading would delay the first paint.
  return String(count).replace(/\B(?=(\d{3})+$)/g, separator);
}

export function formatRecords(count: number): string {
  return `${formatCount(count)} ${count === 1 ? "record" : "records"}`;
}
