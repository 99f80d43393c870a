<!--
  @component
  The list layout: each record as an entry with its image, title and two more values.
-->
<script lang="ts">
  import type { Command } from "@kartei/mvvm";
  import CopyPlus from "~icons/lucide/copy-plus";
  import Trash from "~icons/lucide/trash";
  import type { Cell, List, TablePage } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import Picture from "../cells/Picture.svelte";
  import type { IconComponent } from "../controls/icon";
  import { getRowHeight } from "../shell/density";
  import SyncStatusMark from "../sync/SyncStatusMark.svelte";
  import TileGrid from "./TileGrid.svelte";

  /** An entry is this much taller than a row of the grid, for its line of details. */
  const DETAILS_HEIGHT = 24;
  const MAX_DETAILS = 2;

  const { page, vm: list }: { page: TablePage; vm: List } = $props();
  const rowHeight = $derived.by(getRowHeight());
  const entry = $derived(list.entry);

  /**
   * The columns to show below a title. Blanks and checkboxes are skipped, because they mean nothing
   * without a field name.
   */
  function detailColumns(cells: (Cell | null)[]): number[] {
    return entry.details
      .filter((column) => cells[column] !== null && typeof cells[column] !== "boolean")
      .slice(0, MAX_DETAILS);
  }

  /** Selects the record in `row` without opening it, and runs a command on it. */
  function runOnRecord(event: MouseEvent, row: number, command: Command): void {
    event.stopPropagation();
    list.tiles.moveCursor({ to: row }, false);
    command();
  }
</script>

{#snippet actionButton(label: string, Icon: IconComponent, row: number, command: Command)}
  <button
    type="button"
    class="button icon"
    tabindex="-1"
    aria-label={label}
    title={label}
    onclick={(event) => runOnRecord(event, row, command)}
  >
    <Icon />
  </button>
{/snippet}

<TileGrid {page} tiles={list.tiles} tileHeight={rowHeight + DETAILS_HEIGHT}>
  {#snippet tile(cells, isSelected, syncStatus, row)}
    <div class="entry" class:selected={isSelected} role="gridcell">
      {#if entry.image !== null}<div class="picture">
          <Picture cell={cells[entry.image]} />
        </div>{/if}
      <div class="text">
        <div class="title">
          {#if cells[entry.title] === null}
            <span class="muted">Untitled</span>
          {:else}
            <CellView cell={cells[entry.title]} />
          {/if}
        </div>
        <div class="details muted">
          {#each detailColumns(cells) as column (column)}
            <CellView cell={cells[column]} />
          {/each}
        </div>
      </div>
      <SyncStatusMark status={syncStatus} />
      <div class="actions">
        {@render actionButton("Duplicate", CopyPlus, row, page.records.duplicate)}
        {@render actionButton("Delete", Trash, row, page.records.delete)}
      </div>
    </div>
  {/snippet}
</TileGrid>

<style>
  .entry {
    display: flex;
    align-items: center;
    gap: 12px;
    height: 100%;
    padding: 0 12px 0 16px;
    border-bottom: 1px solid var(--line-faint);

    &:hover {
      background: var(--surface-header);
    }

    &:not(:hover) .actions {
      display: none;
    }
  }

  .entry.selected {
    background: var(--accent-tint);
    box-shadow: inset 3px 0 var(--cursor);
  }

  .picture {
    flex: none;
    width: 40px;
    height: 40px;
    border-radius: var(--radius);
  }

  .text {
    flex: 1;
    min-width: 0;
  }

  .title,
  .details,
  .actions {
    display: flex;
    align-items: center;
    overflow: hidden;
  }

  .title {
    font-weight: 500;
  }

  .details {
    gap: 8px;
    font-size: 12px;

    & :global(.bar) {
      flex: 0 1 80px;
    }
  }
</style>
