<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import ChevronRight from "~icons/lucide/chevron-right";
  import type { Line, Position, TablePage } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import CheckboxIcon from "../controls/CheckboxIcon.svelte";
  import type { PlacedColumn } from "./column-layout";
  import SyncStatusMark from "../sync/SyncStatusMark.svelte";

  interface Props {
    page: TablePage;
    /** Undefined until it has arrived. */
    line: (Line & { kind: "record" }) | undefined;
    index: number;
    slots: PlacedColumn[];
    cursorId: string;
    onpress: (event: MouseEvent, select: () => unknown) => void;
    ondrag: (event: MouseEvent, to: Position) => void;
  }

  const { page, line, index: row, slots, cursorId, onpress, ondrag }: Props = $props();
  const grid = $derived(page.grid);
  const cursorColumn = $derived(grid.cursor?.row === row ? grid.cursor.column : -1);
  const selection = $derived(
    grid.selection && row >= grid.selection.first.row && row <= grid.selection.last.row
      ? grid.selection
      : null,
  );
  const isExpanded = $derived(grid.details?.line === row);
</script>

<!-- The keyboard is handled by the editor, which keeps the focus for the whole grid. -->
<!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events, a11y_mouse_events_have_key_events -->
<div
  class="grid-line"
  class:touched={selection}
  class:gone={line?.isGone}
  role="row"
  aria-rowindex={row + 2}
>
  <div
    class="grid-gutter muted"
    class:marked={line?.standing}
    role="rowheader"
    aria-colindex={1}
    onmousedown={(event) => onpress(event, () => grid.selectLine(row, event.shiftKey))}
    onmouseover={(event) => ondrag(event, { row, column: 0 })}
    ondblclick={() => page.pane.open()}
  >
    <button
      type="button"
      tabindex="-1"
      aria-label="Details"
      aria-expanded={isExpanded}
      onclick={() => grid.toggleLine(row)}
      ondblclick={(event) => event.stopPropagation()}
    >
      {#if isExpanded}<ChevronDown />{:else}<ChevronRight />{/if}
    </button>
    {#if line?.standing}<div class="standing">
        <SyncStatusMark standing={line.standing} />
      </div>{/if}
    {line?.number}
  </div>
  {#each slots as { key, index: column, column: { kind, name }, style } (key)}
    {@const cell = line?.cells[column] ?? null}
    {@const problem = typeof cell === "object" ? cell?.problem : undefined}
    {@const isUnsaved = typeof cell === "object" && cell?.unsaved !== undefined}
    <div
      id={column === cursorColumn ? cursorId : undefined}
      class={["grid-slot", kind, { cursor: column === cursorColumn, unsaved: isUnsaved }]}
      {style}
      role="gridcell"
      aria-colindex={column + 2}
      aria-selected={selection !== null &&
        column >= selection.first.column &&
        column <= selection.last.column}
      aria-invalid={problem !== undefined || undefined}
      title={problem}
      onmousedown={(event) =>
        onpress(event, () => grid.moveCursor({ to: { row, column } }, event.shiftKey))}
      onmouseover={(event) => ondrag(event, { row, column })}
      ondblclick={() => kind !== "boolean" && grid.editor.activate()}
    >
      {#if !line}
        <span class="pending"></span>
      {:else if kind === "boolean" && problem === undefined}
        <span
          class="box"
          class:blank={cell === null}
          role="checkbox"
          aria-label={name}
          aria-checked={cell === true}
          onclick={(event) => event.shiftKey || grid.editor.activate()}
        >
          <CheckboxIcon isChecked={cell === true} />
        </span>
      {:else}
        <CellView {cell} />
      {/if}
    </div>
  {/each}
</div>

<style>
  .grid-line:is(:hover, .touched) {
    --line-background: var(--surface-header);
  }

  .grid-gutter {
    justify-content: space-between;
    padding-right: 8px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  .touched .grid-gutter {
    color: var(--accent);
    font-weight: 600;
  }

  button {
    display: grid;
    place-items: center;
    width: 24px;
    height: 100%;
  }

  [aria-selected="true"] {
    --line-background: var(--accent-tint);
  }

  [aria-invalid] {
    background: linear-gradient(225deg, var(--warning) 4px, transparent 4.5px), var(--warning-tint);
  }

  .unsaved {
    background: linear-gradient(225deg, var(--danger) 4px, transparent 4.5px), var(--danger-tint);
  }

  /* It takes turns with the button. */
  .standing {
    position: absolute;
    left: 6px;
    pointer-events: none;
  }

  .marked button {
    opacity: 0;
  }

  .grid-gutter:hover .standing {
    opacity: 0;
  }

  .grid-line .grid-gutter:hover button {
    opacity: 1;
  }

  .gone .grid-slot {
    color: var(--text-muted);
    font-style: italic;
  }

  .box {
    margin: auto;
  }

  .grid-line:not(:hover, .touched) :is(.blank, [aria-expanded="false"]) {
    opacity: 0;
  }

  .pending {
    width: 60%;
    height: 8px;
    border-radius: 4px;
    background: var(--line-faint);
  }
</style>
