<script lang="ts">
  import { Check } from "@lucide/svelte";
  import type { Position, TablePage } from "../bindings.generated";

  interface Props {
    page: TablePage;
    index: number;
    columns: number[];
    cursorId: string;
    onpick: (event: MouseEvent, position: Position) => void;
  }

  const { page, index, columns, cursorId, onpick }: Props = $props();
  const grid = $derived(page.grid);
  const row = $derived(grid.rows.at(index));
  const cursorColumn = $derived(grid.cursor?.row === index ? grid.cursor.column : -1);
  const isSelected = $derived(
    grid.selection !== null && index >= grid.selection.first && index <= grid.selection.last,
  );
</script>

<!-- The keyboard is handled by the editor, which keeps the focus for the whole grid. -->
<!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events -->
<div class="row" role="row" aria-rowindex={index + 2} aria-selected={isSelected}>
  <div
    class="number"
    role="rowheader"
    aria-colindex={1}
    onmousedown={(event) => onpick(event, { row: index, column: grid.cursor?.column ?? 0 })}
  >
    {index + 1}
  </div>
  <div role="presentation"></div>
  {#each columns as column (column)}
    {@const cell = row?.cells[column] ?? null}
    {@const field = page.columns[column]}
    {@const flagged = typeof cell === "object" ? cell?.flagged : undefined}
    <div
      id={column === cursorColumn ? cursorId : undefined}
      class={[
        "cell",
        field?.kind,
        { cursor: column === cursorColumn, flagged: flagged !== undefined },
      ]}
      role="gridcell"
      aria-colindex={column + 2}
      aria-invalid={flagged !== undefined || undefined}
      title={flagged === undefined
        ? undefined
        : `Kept as written: this is not ${field?.expects ?? "valid"}.`}
      onmousedown={(event) => onpick(event, { row: index, column })}
      ondblclick={() => field?.kind !== "boolean" && grid.beginEdit()}
    >
      {#if !row}
        <span class="pending"></span>
      {:else if field?.kind === "boolean" && flagged === undefined}
        <span
          class="box"
          class:blank={cell === null}
          role="checkbox"
          aria-label={field.name}
          aria-checked={cell === true}
          onclick={() => grid.toggleCell()}
        >
          {#if cell}<Check />{/if}
        </span>
      {:else}
        {flagged ?? cell}
      {/if}
    </div>
  {/each}
</div>

<style>
  .row {
    display: grid;
    grid-template-columns: var(--tracks);
    height: 32px;
    border-bottom: 1px solid var(--line-faint);
    background: var(--surface);
    line-height: 31px;

    &:hover {
      background: var(--surface-header);
    }

    &[aria-selected="true"] {
      background: var(--accent-tint);
    }
  }

  .number {
    position: sticky;
    z-index: 2;
    left: 0;
    padding-right: 10px;
    border-right: 1px solid var(--line);
    background: inherit;
    color: var(--text-muted);
    font-size: 12px;
    text-align: end;
  }

  .cell {
    padding: 0 8px;
    overflow: hidden;
    border-right: 1px solid var(--line-faint);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .text {
    font-variant-numeric: normal;
  }

  .integer,
  .decimal {
    text-align: end;
  }

  .flagged {
    background: linear-gradient(225deg, var(--warning) 4px, transparent 4.5px), var(--warning-tint);
    color: var(--warning);
  }

  .cursor {
    border-radius: 2px;
    outline: 2px solid var(--cursor);
    outline-offset: -2px;
  }

  .box {
    display: grid;
    place-items: center;
    width: 16px;
    height: 16px;
    margin: 7.5px auto;
    border: 1px solid var(--line-strong);
    border-radius: 4px;

    &[aria-checked="true"] {
      border-color: var(--accent);
      background: var(--accent);
      color: var(--on-accent);
    }

    & :global(svg) {
      width: 12px;
      height: 12px;
      stroke-width: 3;
    }
  }

  .blank {
    border-style: dashed;
  }

  .row:not(:hover, [aria-selected="true"]) .blank {
    opacity: 0;
  }

  .pending {
    display: block;
    width: 60%;
    height: 8px;
    margin-top: 12px;
    border-radius: 4px;
    background: var(--line-faint);
  }
</style>
