/**
 * Decides which of the grid's columns are drawn, and where.
 *
 * From left to right a line has the gutter with the record's number, perhaps one frozen column, and
 * the scrolling columns. A scrolling column is drawn only if it is in or near the viewport.
 */
import type { Column } from "../bindings.generated";
import { columnEdges, columnsWithin } from "./geometry";

/** Columns are drawn this many pixels beyond each side of the viewport. */
const OVERSCAN = 64;
/**
 * The largest share of the viewport that the gutter and the frozen column may take. A wider column
 * is not frozen, because it would permanently hide the other columns.
 */
const MAX_FROZEN_SHARE = 0.6;
const FROZEN_COLUMN_KEY = -1;

/** A column that is drawn. */
export interface PlacedColumn {
  /**
   * The key for `{#each}`. A column that scrolls in has the key of the column that scrolls out, and
   * so reuses that column's elements.
   */
  key: number;
  /** The column's index among all columns of the grid. */
  index: number;
  column: Column;
  /** The inline style that puts the column's cells in place within their lines. */
  style: string;
}

export class ColumnLayout {
  /** The width of the gutter and all columns together. */
  readonly width: number;
  /** The width of what does not scroll: the gutter and the frozen column. */
  readonly fixedWidth: number;
  readonly #gutterWidth: number;
  readonly #edges: number[];
  /** Either 0 or 1, since only the first column can be frozen. */
  readonly #frozenCount: number;
  /** How many scrolling columns are drawn: the most that fit in the viewport and its overscan. */
  readonly #poolSize: number;
  readonly #columns: PlacedColumn[];

  constructor(columns: Column[], gutterWidth: number, wantsFrozen: boolean, viewportWidth: number) {
    this.#gutterWidth = gutterWidth;
    this.#edges = columnEdges(columns.map((column) => column.width));

    const first = columns[0];
    const canFreeze =
      first !== undefined && gutterWidth + first.width <= viewportWidth * MAX_FROZEN_SHARE;
    this.#frozenCount = wantsFrozen && canFreeze ? 1 : 0;

    this.width = this.leftEdge(columns.length);
    this.fixedWidth = this.leftEdge(this.#frozenCount);
    this.#poolSize = this.#mostColumnsWithin(viewportWidth - this.fixedWidth + 2 * OVERSCAN);
    this.#columns = columns.map((column, index) => this.#place(column, index));
  }

  /** The index of the first scrolling column to draw when the grid is scrolled by `scrollLeft`. */
  firstDrawnAt(scrollLeft: number): number {
    const left = scrollLeft + this.fixedWidth - this.#gutterWidth - OVERSCAN;
    const firstInSight = columnsWithin(this.#edges, left, left).start;
    // At the right end the pool stays full, so that no elements are destroyed and recreated.
    const lastPossible = this.#columns.length - this.#poolSize;
    return Math.max(this.#frozenCount, Math.min(firstInSight, lastPossible));
  }

  /** The columns to draw: the frozen column, and the scrolling columns from index `first` on. */
  drawnFrom(first: number): PlacedColumn[] {
    const frozen = this.#columns.slice(0, this.#frozenCount);
    const scrolling = this.#columns.slice(first, first + this.#poolSize);

    // A left margin fills the space of the columns that are scrolled out and not drawn.
    const leftmost = scrolling[0];
    if (leftmost) {
      const skippedWidth = this.leftEdge(first) - this.fixedWidth;
      scrolling[0] = { ...leftmost, style: `${leftmost.style} margin-left: ${skippedWidth}px` };
    }
    return [...frozen, ...scrolling];
  }

  isFrozen(index: number): boolean {
    return index < this.#frozenCount;
  }

  /** A column's left edge while nothing is scrolled. */
  leftEdge(index: number): number {
    return this.#gutterWidth + (this.#edges[index] ?? 0);
  }

  /** The most scrolling columns that a span of `width` pixels overlaps, wherever the span is. */
  #mostColumnsWithin(width: number): number {
    let most = 1;
    for (let first = this.#frozenCount; first < this.#edges.length - 1; first++) {
      // The span reaches furthest when only the last pixel of its first column is within it.
      const left = this.#edges[first + 1] ?? 0;
      const { end } = columnsWithin(this.#edges, left, left + width);
      most = Math.max(most, end - first);
    }
    return most;
  }

  #place(column: Column, index: number): PlacedColumn {
    const width = `width: ${column.width}px;`;
    if (!this.isFrozen(index)) return { key: index % this.#poolSize, index, column, style: width };

    const sticky = `position: sticky; z-index: 1; left: ${this.#gutterWidth}px;`;
    const style = `${width}${sticky} border-right-color: var(--line)`;
    return { key: FROZEN_COLUMN_KEY, index, column, style };
  }
}
