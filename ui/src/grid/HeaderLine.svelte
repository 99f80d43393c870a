<!-- @component The grid's header: a cell for each column, and then a button that adds a field. -->
<script lang="ts">
  import type { FieldId, TablePage } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import type { PlacedColumn } from "./column-layout";
  import HeaderCell from "./HeaderCell.svelte";

  interface Props {
    page: TablePage;
    placedColumns: PlacedColumn[];
    /** Called on each pointer move while a column's edge is dragged. */
    onresize: (field: FieldId, width: number) => unknown;
    /** Called when a column's edge is released. */
    onresizeend: (field: FieldId, width: number) => unknown;
  }

  const { page, placedColumns, onresize, onresizeend }: Props = $props();
  const drawsLastColumn = $derived(placedColumns.at(-1)?.index === page.grid.columns.length - 1);
</script>

<div class="grid-line" role="row" aria-rowindex={1}>
  <div class="grid-gutter" role="columnheader" aria-colindex={1} aria-label="Record number"></div>
  {#each placedColumns as placed (placed.key)}
    <HeaderCell {page} {...placed} {onresize} {onresizeend} />
  {/each}
  {#if drawsLastColumn}
    <div class="add" role="columnheader">
      <CommandButton look="icon" command={page.fields.add} />
    </div>
  {/if}
</div>

<style>
  .grid-line {
    position: relative;
    z-index: 3;
    border-bottom-color: var(--line);
    --line-background: var(--surface-header);
  }

  .add {
    padding-left: 2px;
    --control-height: 28px;
  }
</style>
