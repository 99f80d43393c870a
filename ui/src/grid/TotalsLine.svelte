<!-- @component The grid's footer: each column's total, with a menu to choose the kind of total. -->
<script lang="ts">
  import Sigma from "~icons/lucide/sigma";
  import type { Arrangement, Column } from "../bindings.generated";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import { aggregateNames } from "./aggregates";
  import type { PlacedColumn } from "./column-layout";
  import TotalView from "./TotalView.svelte";

  /**
   * Extra content width for the footer, in pixels. The footer has no vertical scrollbar, so it is
   * wider than the grid's viewport and could not otherwise scroll as far.
   */
  const SCROLLBAR_ALLOWANCE = 32;

  interface Props {
    arrangement: Arrangement;
    placedColumns: PlacedColumn[];
    /** How far the grid is scrolled sideways. */
    scrollLeft: number;
    contentWidth: number;
  }

  const { arrangement, placedColumns, scrollLeft, contentWidth }: Props = $props();

  function totalMenu(column: Column): MenuSections {
    const entries = [null, ...column.aggregates].map((aggregate) => ({
      label: aggregate ? aggregateNames[aggregate].label : "None",
      isChecked: aggregate === column.aggregate,
      run: () => arrangement.setTotal(column.id, aggregate),
    }));
    return [entries];
  }

  /** As an attachment, this runs again whenever `scrollLeft` changes. */
  function scrollWithGrid(footer: HTMLElement): void {
    footer.scrollLeft = scrollLeft;
  }
</script>

<div class="totals" role="group" aria-label="Totals" {@attach scrollWithGrid}>
  <div class="grid-line" style:width="max(100%, {contentWidth + SCROLLBAR_ALLOWANCE}px)">
    <div class="grid-gutter muted"><Sigma /></div>
    {#each placedColumns as { key, column, style } (key)}
      <div class="grid-cell" {style}>
        <Menu class="total-button" align="end" sections={() => totalMenu(column)}>
          <span class="visually-hidden">{column.name}:</span>
          <TotalView aggregate={column.aggregate} total={column.total} />
          {#if !column.aggregate}<span class="add-hint caption">Add a total</span>{/if}
        </Menu>
      </div>
    {/each}
  </div>
</div>

<style>
  .totals {
    overflow: hidden;
    border-top: 1px solid var(--line);
  }

  .grid-line {
    border: 0;
    --line-background: var(--surface-header);
  }

  .grid-gutter {
    justify-content: end;
    padding-right: 6px;
  }

  .grid-cell {
    padding: 0;

    & :global(.total-button) {
      display: flex;
      align-items: center;
      justify-content: end;
      gap: 4px;
      width: 100%;
      height: 100%;
      padding: 0 8px;
      outline-offset: -2px;
    }

    &:not(:hover, :focus-within) .add-hint {
      opacity: 0;
    }
  }
</style>
