<!--
  @component
  One record in the grid: the gutter with its number, and its cells. The grid reuses this component
  for other records as it scrolls, so any work that is added here slows the scrolling.
-->
<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import ChevronRight from "~icons/lucide/chevron-right";
  import type { FieldType, Line, Position, TablePage } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import CheckboxIcon from "../controls/CheckboxIcon.svelte";
  import { fieldTypes } from "../fields/types";
  import SyncStatusMark from "../sync/SyncStatusMark.svelte";
  import { FIRST_COLUMN_ARIA_INDEX, FIRST_LINE_ARIA_INDEX } from "./aria";
  import type { PlacedColumn } from "./column-layout";

  interface Props {
    page: TablePage;
    /** Undefined until the record has been fetched. */
    line: (Line & { kind: "record" }) | undefined;
    /** The line's index in the grid. */
    row: number;
    placedColumns: PlacedColumn[];
    /** The element id that marks the cursor for screen readers. */
    cursorId: string;
    /** Called when a mouse button goes down, with a function that selects what was pressed. */
    onpress: (event: MouseEvent, select: () => unknown) => void;
    /** Called when the pointer moves onto a cell. */
    onhover: (event: MouseEvent, cell: Position) => void;
  }

  const { page, line, row, placedColumns, cursorId, onpress, onhover }: Props = $props();
  const grid = $derived(page.grid);
  const isExpanded = $derived(grid.details?.line === row);
  /** The cursor's column, or null if the cursor is on another line. */
  const cursorColumn = $derived(grid.cursor?.row === row ? grid.cursor.column : null);

  /** The grid's selection, or null if it does not include this line. */
  const selection = $derived.by(() => {
    const selected = grid.selection;
    if (!selected || row < selected.first.row || row > selected.last.row) return null;
    return selected;
  });

  function pressGutter(event: MouseEvent): void {
    onpress(event, () => grid.selectLine(row, event.shiftKey));
  }

  function pressCell(event: MouseEvent, column: number): void {
    onpress(event, () => grid.moveCursor({ to: { row, column } }, event.shiftKey));
  }

  /** A double click edits a cell. A checkbox has no editor, and is toggled by single clicks. */
  function editCell(kind: FieldType): void {
    if (fieldTypes[kind].editor !== "checkbox") grid.editor.activate();
  }

  /** With Shift, the click only extends the selection. */
  function toggleCheckbox(event: MouseEvent): void {
    if (!event.shiftKey) grid.editor.activate();
  }
</script>

<!-- The keyboard is handled by CellEditor, which holds the focus for the whole grid. -->
<!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events, a11y_mouse_events_have_key_events -->
<div
  class="grid-line"
  class:has-selection={selection}
  class:gone={line?.isGone}
  role="row"
  aria-rowindex={row + FIRST_LINE_ARIA_INDEX}
>
  <div
    class="grid-gutter muted"
    class:has-sync-mark={line?.syncStatus}
    role="rowheader"
    aria-colindex={1}
    onmousedown={pressGutter}
    onmouseover={(event) => onhover(event, { row, column: 0 })}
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
    {#if line?.syncStatus}
      <div class="sync-mark"><SyncStatusMark status={line.syncStatus} /></div>
    {/if}
    {line?.number}
  </div>
  {#each placedColumns as { key, index: column, column: { kind, name }, style } (key)}
    {@const shape = fieldTypes[kind].cell}
    {@const cell = line?.cells[column] ?? null}
    {@const problem = typeof cell === "object" ? cell?.problem : undefined}
    {@const isUnsaved = typeof cell === "object" && cell?.unsaved !== undefined}
    <div
      id={column === cursorColumn ? cursorId : undefined}
      class={["grid-cell", shape, { cursor: column === cursorColumn, unsaved: isUnsaved }]}
      {style}
      role="gridcell"
      aria-colindex={column + FIRST_COLUMN_ARIA_INDEX}
      aria-selected={selection !== null &&
        column >= selection.first.column &&
        column <= selection.last.column}
      aria-invalid={problem === undefined ? undefined : true}
      title={problem}
      onmousedown={(event) => pressCell(event, column)}
      onmouseover={(event) => onhover(event, { row, column })}
      ondblclick={() => editCell(kind)}
    >
      {#if !line}
        <span class="pending"></span>
      {:else if shape === "checkbox" && problem === undefined}
        <span
          class:blank={cell === null}
          role="checkbox"
          aria-label={name}
          aria-checked={cell === true}
          onclick={toggleCheckbox}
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
  .grid-line:is(:hover, .has-selection) {
    --line-background: var(--surface-header);
  }

  .grid-gutter {
    justify-content: space-between;
    padding-right: 8px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  .has-selection .grid-gutter {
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

  /* The gradient draws a small triangle in the cell's top right corner. */
  [aria-invalid] {
    background: linear-gradient(225deg, var(--warning) 4px, transparent 4.5px), var(--warning-tint);
  }

  .unsaved {
    background: linear-gradient(225deg, var(--danger) 4px, transparent 4.5px), var(--danger-tint);
  }

  /* The sync mark covers the details button. Hovering over the gutter shows the button instead. */
  .sync-mark {
    position: absolute;
    left: 6px;
    pointer-events: none;
  }

  .has-sync-mark button {
    opacity: 0;
  }

  .grid-gutter:hover .sync-mark {
    opacity: 0;
  }

  .grid-line .grid-gutter:hover button {
    opacity: 1;
  }

  /* A record of a live table that its source has stopped listing. */
  .gone .grid-cell {
    color: var(--text-muted);
    font-style: italic;
  }

  [role="checkbox"] {
    margin: auto;
  }

  /* Blank checkboxes and the details button appear only on a hovered or selected line. */
  .grid-line:not(:hover, .has-selection) :is(.blank, [aria-expanded="false"]) {
    opacity: 0;
  }

  /* The placeholder for a value that is still being fetched. */
  .pending {
    width: 60%;
    height: 8px;
    border-radius: 4px;
    background: var(--line-faint);
  }
</style>
