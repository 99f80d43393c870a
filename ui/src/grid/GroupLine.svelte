<!-- @component The heading of a group in the grid: its value, its record count and its totals. -->
<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import ChevronRight from "~icons/lucide/chevron-right";
  import type { Grid, Line } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import { formatCount } from "../format.svelte";
  import { FIRST_LINE_ARIA_INDEX } from "./aria";
  import type { PlacedColumn } from "./column-layout";
  import TotalView from "./TotalView.svelte";

  interface Props {
    grid: Grid;
    line: Line & { kind: "group" };
    /** The line's index in the grid. */
    row: number;
    placedColumns: PlacedColumn[];
    /** The element id that marks the cursor for screen readers. */
    cursorId: string;
    /** Called when a mouse button goes down, with a function that toggles the group. */
    onpress: (event: MouseEvent, select: () => unknown) => void;
  }

  const { grid, line, row, placedColumns, cursorId, onpress }: Props = $props();
  const hasCursor = $derived(grid.cursor?.row === row);

  function toggleGroup(event: MouseEvent): void {
    onpress(event, () => grid.toggleLine(row));
  }
</script>

<!-- svelte-ignore a11y_interactive_supports_focus -->
<div
  class="grid-line"
  class:current={hasCursor}
  role="row"
  aria-rowindex={row + FIRST_LINE_ARIA_INDEX}
  onmousedown={toggleGroup}
>
  <div
    id={hasCursor ? cursorId : undefined}
    class="grid-gutter"
    role="rowheader"
    aria-expanded={!line.isCollapsed}
  >
    <div class="label">
      {#if line.isCollapsed}<ChevronRight class="muted" />{:else}<ChevronDown class="muted" />{/if}
      {#if line.value === null}
        <span class="muted">Blank</span>
      {:else}
        <CellView cell={line.value} />
      {/if}
      <span class="count muted">{formatCount(line.count)}</span>
      <!-- The label lies over the first column, so that column's total is part of the label. -->
      {#if line.totals[0]}
        <TotalView aggregate={grid.columns[0]?.aggregate ?? null} total={line.totals[0]} />
      {/if}
    </div>
  </div>
  {#each placedColumns as { index, column, style } (index)}
    <div class="grid-cell" {style} role="gridcell">
      {#if index > 0 && line.totals[index]}
        <TotalView aggregate={column.aggregate} total={line.totals[index]} />
      {/if}
    </div>
  {/each}
</div>

<style>
  .grid-line {
    border-bottom-color: var(--line);
    --line-background: var(--surface-sunken);
  }

  .current .grid-gutter {
    box-shadow: inset 3px 0 var(--cursor);
  }

  .grid-gutter,
  .grid-cell {
    justify-content: end;
    border-right-color: transparent !important;
  }

  .label {
    position: absolute;
    inset: 0 auto 0 4px;
    display: flex;
    align-items: center;
    gap: 6px;
    width: max-content;
    max-width: 480px;
    padding: 0 8px 0 2px;
    overflow: hidden;
    background: var(--line-background);
    /* A total that the label partly covers fades out, to show that it is cut off. */
    box-shadow: 12px 0 8px -4px var(--line-background);
    font-weight: 600;
  }

  .count {
    margin-left: 2px;
    padding: 0 6px;
    border-radius: 9px;
    box-shadow: inset 0 0 0 1px var(--line-strong);
    font-size: 11px;
    font-weight: 400;
    line-height: 18px;
  }
</style>
