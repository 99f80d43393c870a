/**
 * Where the grid's lines and columns are, in pixels. A line is one row of the grid: a record, or
 * the heading of a group.
 */

/** The size of one field in a record's details. */
export const DETAIL_SIZE = { width: 176, height: 48 };
/** The padding to the left of a record's details, past the gutter. */
const DETAILS_PADDING = 8;
/** The largest share of the grid's height that a record's details may take. */
const MAX_DETAILS_SHARE = 0.75;

/** Lines are fetched this many at a time, and this far ahead of the scrolling. */
const FETCH_STEP = 24;

/** The indexes from `start` up to, but not including, `end`. */
export interface IndexRange {
  start: number;
  end: number;
}

/** The line that has a record's details open below it, and the height of those details. */
export interface ExpandedLine {
  line: number;
  height: number;
}

/** The default when no details are open. No line comes after `Infinity`, so none is shifted. */
const NONE_EXPANDED: ExpandedLine = { line: Infinity, height: 0 };

/** The left edge of each column, followed by the right edge of the last column. */
export function columnEdges(widths: number[]): number[] {
  const edges = [0];
  let edge = 0;
  for (const width of widths) {
    edge += width;
    edges.push(edge);
  }
  return edges;
}

/** The columns that overlap the pixels from `left` to `right`. */
export function columnsWithin(edges: number[], left: number, right: number): IndexRange {
  const columnCount = edges.length - 1;
  const lastEdgeBefore = edges.findLastIndex((edge) => edge <= left);
  const firstEdgeAfter = edges.findIndex((edge) => edge >= right);
  return {
    start: Math.min(Math.max(0, lastEdgeBefore), columnCount),
    end: firstEdgeAfter === -1 ? columnCount : firstEdgeAfter,
  };
}

/**
 * The scroll offset nearest to `offset` at which the pixels from `start` to `end` are visible.
 * If they do not fit into the viewport, `start` is shown.
 */
export function offsetShowing(
  offset: number,
  viewportSize: number,
  start: number,
  end: number,
): number {
  const offsetShowingEnd = Math.max(offset, end - viewportSize);
  return Math.min(start, offsetShowingEnd);
}

/** The height of a record's details: enough for all its fields, unless that would fill the grid. */
export function detailsHeight(fieldCount: number, width: number, gridHeight: number): number {
  const fieldsPerRow = Math.max(1, Math.floor((width - DETAILS_PADDING) / DETAIL_SIZE.width));
  const rows = Math.ceil(fieldCount / fieldsPerRow);
  // The extra row leaves room for a longer text.
  const wantedHeight = (rows + 1) * DETAIL_SIZE.height;
  return Math.round(Math.min(wantedHeight, gridHeight * MAX_DETAILS_SHARE));
}

/** The offset of a line's top edge from the top of the first line. */
export function lineTop(line: number, rowHeight: number, expanded = NONE_EXPANDED): number {
  const detailsAbove = line > expanded.line ? expanded.height : 0;
  return line * rowHeight + detailsAbove;
}

/** The line at an offset. A record's details count as part of its line. */
export function lineAt(offset: number, rowHeight: number, expanded = NONE_EXPANDED): number {
  const lineIfAboveDetails = Math.floor(offset / rowHeight);
  if (lineIfAboveDetails <= expanded.line) return lineIfAboveDetails;

  const lineIfBelowDetails = Math.floor((offset - expanded.height) / rowHeight);
  return Math.max(expanded.line, lineIfBelowDetails);
}

/** The range of lines to fetch: the visible lines, plus a margin on both sides. */
export function linesToFetch(firstVisible: number, endVisible: number): IndexRange {
  return {
    start: roundDownToFetchStep(firstVisible) - FETCH_STEP,
    end: roundDownToFetchStep(endVisible) + 2 * FETCH_STEP,
  };
}

function roundDownToFetchStep(line: number): number {
  return Math.floor(line / FETCH_STEP) * FETCH_STEP;
}
