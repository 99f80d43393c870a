/** The room that one field has among a record's details. */
export const DETAIL = { width: 176, height: 48 };

/** Lines are fetched this many at a time, and this far ahead of the scrolling. */
const FETCH_STEP = 24;

/** Browsers cap an element's height, some below 17M px. Past this, a scrolled pixel counts for more. */
const MAX_SPACER = 8_000_000;

/** Maps between the scrollbar and an offset into content that may be taller than any element. */
export class VerticalScale {
  readonly spacer: number;
  readonly maxOffset: number;
  readonly #ratio: number;

  constructor(content: number, viewport: number) {
    this.spacer = Math.min(content, MAX_SPACER);
    this.maxOffset = Math.max(0, content - viewport);
    this.#ratio = content > MAX_SPACER ? this.maxOffset / (MAX_SPACER - viewport) : 1;
  }

  get isCompressed(): boolean {
    return this.#ratio > 1;
  }

  clamp(offset: number): number {
    return Math.max(0, Math.min(offset, this.maxOffset));
  }

  toOffset(scrollTop: number): number {
    return this.clamp(Math.round(scrollTop * this.#ratio));
  }

  toScrollTop(offset: number): number {
    return offset / this.#ratio;
  }
}

/** The left edge of each column, and the right edge of the last. */
export function edgesOf(widths: number[]): number[] {
  let edge = 0;
  return [0, ...widths.map((width) => (edge += width))];
}

/** The columns that overlap `left` to `right`: from the first up to the second. */
export function columnsWithin(edges: number[], left: number, right: number): [number, number] {
  const count = edges.length - 1;
  const first = Math.max(
    0,
    edges.findLastIndex((edge) => edge <= left),
  );
  const end = edges.findIndex((edge) => edge >= right);
  return [Math.min(first, count), end < 0 ? count : end];
}

/** The offset nearest to `offset` at which a span is in sight; its start, if it does not fit. */
export function offsetShowing(
  offset: number,
  viewport: number,
  start: number,
  end: number,
): number {
  return Math.min(start, Math.max(offset, end - viewport));
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, index) => start + index);
}

/** The line that has details below it, and their height. */
interface Expanded {
  line: number;
  height: number;
}

const NONE_EXPANDED: Expanded = { line: Infinity, height: 0 };

/** Room for all fields and a longer text, unless that would fill the window. */
export function detailsHeight(fields: number, width: number, available: number): number {
  const rows = Math.ceil(fields / Math.max(1, Math.floor((width - 8) / DETAIL.width)));
  return Math.round(Math.min((rows + 1) * DETAIL.height, available * 0.75));
}

export function lineTop(line: number, rowHeight: number, expanded = NONE_EXPANDED): number {
  return line * rowHeight + (line > expanded.line ? expanded.height : 0);
}

/** The line at an offset. Details count as part of their line. */
export function lineAt(offset: number, rowHeight: number, expanded = NONE_EXPANDED): number {
  const lineOf = (pixels: number): number => Math.floor(pixels / rowHeight);
  return Math.max(Math.min(lineOf(offset), expanded.line), lineOf(offset - expanded.height));
}

/** The lines to have at hand while those from `first` up to `end` are in sight. */
export function fetchWindow(first: number, end: number): [number, number] {
  const step = (line: number): number => Math.floor(line / FETCH_STEP) * FETCH_STEP;
  return [step(first) - FETCH_STEP, step(end) + 2 * FETCH_STEP];
}
