<script lang="ts">
  import type { FieldType, ImportDialog } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import Select from "../controls/Select.svelte";
  import { fieldTypes, isNumber } from "../fields/types";
  import { range } from "../grid/geometry";

  const KINDS: FieldType[] = [
    "text",
    "long-text",
    "integer",
    "decimal",
    "boolean",
    "date",
    "date-time",
    "email",
    "url",
  ];
  const kinds = KINDS.map((value) => ({ value, ...fieldTypes[value] }));

  const { dialog }: { dialog: ImportDialog } = $props();
</script>

<table aria-label="The first records">
  <thead>
    <tr>
      {#each dialog.columns as { name, kind, field } (name)}
        <th>
          <div class="heading">
            <span class="truncated" title={name}>
              {name}{#if field === null && dialog.target.table !== null}<span class="caption">
                  &ensp;new field
                </span>{/if}
            </span>
            {#if field === null}
              <Select
                label="Type of {name}"
                items={kinds}
                bind:value={() => kind, (picked) => dialog.setKind(name, picked)}
              />
            {:else}
              <span class="goes caption truncated">
                Into {field} ({fieldTypes[kind].label.toLowerCase()})
              </span>
            {/if}
          </div>
        </th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each range(0, dialog.columns[0]?.cells.length ?? 0) as row (row)}
      <tr>
        {#each dialog.columns as { name, kind, cells } (name)}
          <td>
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
  }

  .heading {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    width: 176px;
    padding: 6px 0 8px;
    font-weight: 400;

    & > :first-child {
      font-weight: 600;
    }
  }

  .goes {
    line-height: var(--control-height);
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
