<!-- @component The first records that a source returned, with the type of each column. -->
<script lang="ts">
  import type { SourceSample } from "../bindings.generated";
  import { fieldTypes, isNumber } from "../fields/types";
  import { range } from "../range";

  const { sample }: { sample: SourceSample } = $props();
  const rowCount = $derived(sample.columns[0]?.cells.length ?? 0);
</script>

<div>
  <p class="caption" role="status">{sample.headline}</p>
  <!-- The frame scrolls sideways, so the keyboard must be able to focus it. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="frame" role="region" aria-label="The first records" tabindex="0">
    <table>
      <thead>
        <tr>
          {#each sample.columns as { name, kind } (name)}
            <th class:number={isNumber(kind)}>
              {name} <span class="caption">{fieldTypes[kind].label}</span>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each range(0, rowCount) as row (row)}
          <tr>
            {#each sample.columns as { name, kind, cells } (name)}
              <td class:number={isNumber(kind)}>{cells[row]}</td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</div>
{#each sample.remarks as remark (remark)}<p class="notice">{remark}</p>{/each}

<style>
  .frame {
    margin-top: 4px;
    overflow-x: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  table {
    min-width: 100%;
    border-spacing: 0;
  }

  th,
  td {
    max-width: 240px;
    height: 28px;
    padding: 0 12px;
    overflow: clip;
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  th {
    background: var(--surface-header);
    font-weight: 600;
  }

  td {
    border-top: 1px solid var(--line-faint);
  }

  .number {
    font-variant-numeric: tabular-nums;
    text-align: end;
  }
</style>
