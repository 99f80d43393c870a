<script lang="ts">
  import Sigma from "~icons/lucide/sigma";
  import type { Arrangement, Column } from "../bindings.generated";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import type { PlacedColumn } from "./column-layout";
  import TotalView, { aggregates } from "./TotalView.svelte";

  const {
    arrangement,
    slots,
    left,
    width,
  }: { arrangement: Arrangement; slots: PlacedColumn[]; left: number; width: number } = $props();

  function choices(column: Column): MenuSections {
    const entries = [null, ...column.aggregates].map((aggregate) => ({
      label: aggregate ? aggregates[aggregate].label : "None",
      isChecked: aggregate === column.aggregate,
      run: () => arrangement.setTotal(column.id, aggregate),
    }));
    return [entries];
  }
</script>

<div
  class="totals"
  role="group"
  aria-label="Totals"
  {@attach (footer) => void (footer.scrollLeft = left)}
>
  <div class="grid-line" style:width="max(100%, {width + 32}px)">
    <div class="grid-gutter muted"><Sigma /></div>
    {#each slots as { key, column, style } (key)}
      <div class="grid-slot" {style}>
        <Menu class="total-button" align="end" sections={() => choices(column)}>
          <span class="unseen">{column.name}:</span>
          <TotalView aggregate={column.aggregate} total={column.total} />
          {#if !column.aggregate}<span class="offer caption">Add a total</span>{/if}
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

  .grid-slot {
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

    &:not(:hover, :focus-within) .offer {
      opacity: 0;
    }
  }
</style>
