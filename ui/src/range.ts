/** The whole numbers from `start` up to, but not including, `end`. */
export function range(start: number, end: number): number[] {
  const length = Math.max(0, end - start);
  return Array.from({ length }, (_, index) => start + index);
}
