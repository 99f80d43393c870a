<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import ChevronRight from "~icons/lucide/chevron-right";
  import type { Grid, Line } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import { formatCount } from "../format.svelte";
  import type { PlacedColumn } from "./column-layout";
  import TotalView from "./TotalView.svelte";

  interface Props {
    grid: Grid;
    line: Line & { kind: "group" };
    index: number;
    slots: PlacedColumn[];
    cursorId: string;
    onpress: (event: MouseEvent, select: () => unknown) => void;
  }

  const { grid, line, index, slots, cursorId, onpress }: Props = $props();
  const hasCursor = $derived(grid.cursor?.row === index);
</script>

<!-- svelte-ignore a11y_interactive_supports_focus -->
<div
  class="grid-line"
  class:current={hasCursor}
  role="row"
  aria-rowindex={index + 2}
  onmousedown={(event) => onpress(event, () => grid.toggleLine(index))}
>
  <div
    id={hasCursor ? cursorId : undefined}
    class="grid-gutter"
    role="rowheader"
    aria-expanded={!line.isCollapsed}
  >
    <div class="label">
      {#if line.isCollapsed}<ChevronRight class="muted" />{:else}<ChevronDown class="muted" />{/if}
      {#if line.value === null}<span class="muted">Blank</span>{:else}<CellView
          cell={line.value}
        />{/if}
      <span class="count muted">{formatCount(line.count)}</span>
      <!-- In its own column, the label would cover its first digits. -->
      {#if line.totals[0]}<TotalView
          aggregate={grid.columns[0]?.aggregate ?? null}
          total={line.totals[0]}
        />{/if}
    </div>
  </div>
  {#each slots as { index: place, column, style } (place)}
    <div class="grid-slot" {style} role="gridcell">
      {#if place > 0 && line.totals[place]}<TotalView
          aggregate={column.aggregate}
          total={line.totals[place]}
        />{/if}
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
  .grid-slot {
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
    /* What it covers fades, so that it is seen to be cut. */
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
