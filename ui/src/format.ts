export function formatCount(count: number): string {
  // Not by `Intl`, whose loading would delay the first paint.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatRecords(count: number): string {
  return `${formatCount(count)} ${count === 1 ? "record" : "records"}`;
}
