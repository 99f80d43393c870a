import type { Column } from "../bindings.generated";
import { columnsWithin, edgesOf } from "./geometry";

const OVERSCAN = 64;

/** A column that is drawn, and the style that puts its cells in place within their lines. */
export interface PlacedColumn {
  /** A column that scrolls in has the key of the one that scrolls out, and so takes over its cells. */
  key: number;
  index: number;
  column: Column;
  style: string;
}

/** Where the columns are, and which of them are near enough to be drawn. */
export class ColumnLayout {
  readonly width: number;
  /** How much on the left does not scroll. */
  readonly fixed: number;
  readonly #edges: number[];
  readonly #frozen: number;
  readonly #slots: PlacedColumn[];
  /** The most scrolling columns that are ever in sight. */
  readonly #pool: number;

  constructor(
    columns: Column[],
    readonly gutter: number,
    isFrozen: boolean,
    viewport: number,
  ) {
    const edges = edgesOf(columns.map((column) => column.width));
    // A frozen column that took most of the window would hide the others for good.
    const frozen = isFrozen && columns[0] && gutter + columns[0].width <= viewport * 0.6 ? 1 : 0;
    this.width = gutter + (edges.at(-1) ?? 0);
    this.fixed = gutter + (edges[frozen] ?? 0);
    this.#edges = edges;
    this.#frozen = frozen;

    const room = viewport - this.fixed + 2 * OVERSCAN;
    const inSight = edges
      .slice(frozen + 1)
      .map((edge, index) => columnsWithin(edges, edge, edge + room)[1] - frozen - index);
    this.#pool = Math.max(1, ...inSight);
    this.#slots = columns.map((column, index) => ({
      key: index < frozen ? -1 : index % this.#pool,
      index,
      column,
      style:
        `width: ${column.width}px;` +
        (index < frozen
          ? `position: sticky; z-index: 1; left: ${gutter}px; border-right-color: var(--line)`
          : ""),
    }));
  }

  /** The first scrolling column to draw. */
  firstAt(left: number): number {
    const start = left + this.fixed - this.gutter - OVERSCAN;
    const [near] = columnsWithin(this.#edges, start, start);
    return Math.max(this.#frozen, Math.min(near, this.#slots.length - this.#pool));
  }

  slotsFrom(first: number): PlacedColumn[] {
    const gap = this.edge(first) - this.fixed;
    const scrolling = this.#slots
      .slice(first, first + this.#pool)
      .map((slot) =>
        slot.index === first ? { ...slot, style: `${slot.style} margin-left: ${gap}px` } : slot,
      );
    return [...this.#slots.slice(0, this.#frozen), ...scrolling];
  }

  isFrozen(column: number): boolean {
    return column < this.#frozen;
  }

  /** A column's left edge, when nothing is scrolled. */
  edge(column: number): number {
    return this.gutter + (this.#edges[column] ?? 0);
  }
}
