<script lang="ts">
  import type { FieldId, TablePage } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import HeaderCell from "./HeaderCell.svelte";
  import type { PlacedColumn } from "./column-layout";

  interface Props {
    page: TablePage;
    slots: PlacedColumn[];
    onresize: (field: FieldId, width: number, isFinal: boolean) => unknown;
  }

  const { page, slots, onresize }: Props = $props();
</script>

<div class="grid-line" role="row" aria-rowindex={1}>
  <div class="grid-gutter" role="columnheader" aria-colindex={1} aria-label="Record number"></div>
  {#each slots as slot (slot.key)}
    <HeaderCell
      {page}
      {...slot}
      onresize={(width, isFinal) => onresize(slot.column.id, width, isFinal)}
    />
  {/each}
  {#if slots.at(-1)?.index === page.grid.columns.length - 1}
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
