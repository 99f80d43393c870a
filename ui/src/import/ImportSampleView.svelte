<!-- @component The first records of a file, as they would be imported. -->
<script lang="ts">
  import type { ImportDialog } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import { isNumber } from "../fields/types";
  import { range } from "../range";
  import ColumnHeading from "./ColumnHeading.svelte";

  const { dialog }: { dialog: ImportDialog } = $props();
  const rowCount = $derived(dialog.columns[0]?.cells.length ?? 0);
</script>

<table aria-label="The first records">
  <thead>
    <tr>
      {#each dialog.columns as column (column.name)}
        <th><ColumnHeading {dialog} {column} /></th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each range(0, rowCount) as row (row)}
      <tr>
        {#each dialog.columns as { name, kind, cells, isLeftOut } (name)}
          <td class:left-out={isLeftOut} aria-disabled={isLeftOut || undefined}>
            <div class="cell" class:number={isNumber(kind)}><CellView cell={cells[row]} /></div>
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    border-spacing: 0;
  }

  th,
  td {
    padding: 0 8px;
    border: solid var(--line-faint);
    border-width: 0 1px 1px 0;
  }

  th {
    position: sticky;
    z-index: 1;
    top: 0;
    border-color: var(--line);
    background: var(--surface-header);
    text-align: start;
    vertical-align: top;
  }

  .left-out {
    opacity: 0.35;
  }

  .cell {
    display: flex;
    align-items: center;
    gap: 4px;
    width: 176px;
    height: 27px;
    overflow: hidden;
  }

  .number {
    justify-content: end;
    font-variant-numeric: tabular-nums;
  }
</style>
