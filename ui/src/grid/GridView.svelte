<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import { untrack } from "svelte";
  import type { FieldId, Position, TablePage } from "../bindings.generated";
  import { focusRecords } from "../controls/focus";
  import VirtualScroller from "../controls/VirtualScroller.svelte";
  import { getRowHeight } from "../shell/density";
  import CellEditor from "./CellEditor.svelte";
  import DetailsView from "./DetailsView.svelte";
  import { detailsHeight, fetchWindow, lineAt, lineTop, offsetShowing, range } from "./geometry";
  import "./grid.css";
  import GroupLine from "./GroupLine.svelte";
  import HeaderLine from "./HeaderLine.svelte";
  import { browsingKeys, closeEditor, editingKeys } from "./keymap";
  import RecordLine from "./RecordLine.svelte";
  import { ColumnLayout } from "./column-layout";
  import TotalsLine from "./TotalsLine.svelte";

  /** Room for the button that adds a field. */
  const TRAILING_WIDTH = 64;
  /** Lines are placed from an origin nearby, since positions in the millions lose precision. */
  const ORIGIN_STEP = 100_000;

  const { page }: { page: TablePage } = $props();
  const id = $props.id();
  const grid = $derived(page.grid);
  const rowHeight = $derived.by(getRowHeight());

  let scroller = $state<VirtualScroller>();
  let width = $state(0);
  let height = $state(0);
  let resizing = $state<{ field: FieldId; width: number }>();
  let mayLeaveByTab = false;
  let wasBegunByTyping = false;
  let wasClicked = false;
  let isDragging = false;

  const { top, left } = $derived(scroller?.scrolled() ?? { top: 0, left: 0 });
  const count = $derived(grid.lines.count);
  const gutter = $derived(String(page.counts?.shown ?? 0).length * 8 + 40);
  const columns = $derived(
    grid.columns.map((column) =>
      resizing?.field === column.id ? { ...column, width: resizing.width } : column,
    ),
  );
  const layout = $derived(new ColumnLayout(columns, gutter, page.arrangement.isFrozen, width));
  const firstColumn = $derived(layout.firstAt(left));
  const slots = $derived(layout.slotsFrom(firstColumn));
  const expanded = $derived(
    grid.details
      ? {
          line: grid.details.line,
          height: detailsHeight(grid.details.items.length, width - gutter, height),
        }
      : undefined,
  );
  const bodyHeight = $derived(Math.max(0, height - rowHeight));
  const firstLine = $derived(lineAt(top, rowHeight, expanded));
  const pool = $derived(Math.ceil(bodyHeight / rowHeight) + 1);
  const endLine = $derived(Math.min(count, firstLine + pool));
  const origin = $derived(top - (top % ORIGIN_STEP));
  const isMeasured = $derived(height > 0);
  const cursor = $derived(grid.cursor ?? { row: 0, column: 0 });
  /** A cursor that waits for a new record is hidden, but takes keys for it. */
  const hasPlace = $derived(grid.cursor !== null || grid.editor.takesText);
  const isEditing = $derived(grid.editor.draft !== null);

  $effect(() => grid.lines.show(...fetchWindow(firstLine, endLine)));

  $effect(() => {
    if (grid.reveals > 0 && isMeasured) untrack(reveal);
  });

  $effect(() => {
    if (grid.lineReveals > 0 && isMeasured) untrack(() => reveal(true));
  });

  $effect(() => {
    if (isEditing) untrack(reveal);
  });

  // The benchmark times the launch up to this mark.
  const hasLines = $derived(isMeasured && grid.lines.at(firstLine) !== undefined);
  $effect(() => {
    if (hasLines && performance.getEntriesByName("painted").length === 0)
      requestAnimationFrame(() => requestAnimationFrame(() => performance.mark("painted")));
  });

  function reveal(onlyLine = false): void {
    const { row, column } = cursor;
    const start = lineTop(row, rowHeight, expanded);
    // Some more leaves room for the selection's bar, the hint below the last record, or an overlay scrollbar.
    const needsRoom = (grid.selectedCount > 1 && !wasClicked) || grid.editor.addsRecord;
    const rows = needsRoom ? 3 : 1.5;
    const end = start + rows * rowHeight + (row === expanded?.line ? expanded.height : 0);
    const across =
      offsetShowing(
        left + layout.fixed,
        width - layout.fixed,
        layout.edge(column),
        layout.edge(column + 1),
      ) - layout.fixed;
    // The keyboard's way to the frozen column leads past the others, but a click on it does not.
    const staysPut =
      onlyLine || !grid.cursor || (layout.isFrozen(column) && (wasClicked || isEditing));
    scroller?.scrollTo(offsetShowing(top, bodyHeight, start, end), staysPut ? left : across);
  }

  function onkeydown(event: KeyboardEvent): void {
    wasClicked = false;
    if (isEditing) return dispatchKey(event, editingKeys(page, wasBegunByTyping));
    wasBegunByTyping = !["Enter", "F2", " "].includes(event.key);
    // Tab moves between cells, so Escape and then Tab is the keyboard's way out.
    if (event.code === "Tab" && (mayLeaveByTab || !hasPlace)) return;
    if (event.key !== "Shift") mayLeaveByTab = event.key === "Escape";
    dispatchKey(event, browsingKeys(page, Math.max(1, Math.floor(bodyHeight / rowHeight) - 1)));
  }

  function press(event: MouseEvent, select: () => unknown): void {
    // The editor has the focus for the whole grid.
    event.preventDefault();
    mayLeaveByTab = wasBegunByTyping = false;
    wasClicked = true;
    isDragging = event.button === 0;
    // A menu is about the whole selection that it was opened on.
    const isOnSelection =
      event.target instanceof Element && event.target.closest("[aria-selected=true]");
    closeEditor(grid);
    if (event.button !== 2 || !isOnSelection) select();
    focusRecords();
  }

  function dragTo(event: MouseEvent, to: Position): void {
    if (isDragging && event.buttons === 1) grid.moveCursor({ to }, true);
  }

  function onmouseup(event: MouseEvent): void {
    isDragging = false;
    // On Linux a middle click would paste into the editor, wherever the click was.
    if (event.button === 1 && !isEditing && document.activeElement?.matches("[data-records]"))
      event.preventDefault();
  }

  async function resize(field: FieldId, width: number, isFinal: boolean): Promise<void> {
    resizing = { field, width };
    if (!isFinal) return;
    await page.arrangement.resizeColumn(field, width);
    resizing = undefined;
  }
</script>

<svelte:window {onmouseup} />

<div class="grid" style:--gutter="{gutter}px">
  <!-- One row for the header, and two below the last record for the selection's bar. -->
  <VirtualScroller
    bind:this={scroller}
    bind:width
    bind:height
    contentHeight={lineTop(count + 3, rowHeight, expanded)}
    contentWidth={layout.width + TRAILING_WIDTH}
    onfocus={focusRecords}
  >
    <div
      {id}
      role="grid"
      aria-label={page.name}
      aria-rowcount={count + 1}
      aria-colcount={columns.length + 1}
      aria-multiselectable="true"
      aria-busy={page.refresh.isRunning}
    >
      <HeaderLine {page} {slots} onresize={resize} />
      <div role="rowgroup" class:outdated={grid.isOutdated} style:translate="0 {origin - top}px">
        <!-- A line that scrolls out is filled with the one that scrolls in, which costs far less than making one. -->
        {#each range(firstLine, endLine) as index (index % pool)}
          {@const line = grid.lines.at(index)}
          <div
            class="place"
            role="presentation"
            style:top="{lineTop(index, rowHeight, expanded) - origin}px"
          >
            {#if line?.kind === "group"}
              <GroupLine {grid} {line} {index} {slots} cursorId="{id}-cursor" onpress={press} />
            {:else}
              <RecordLine
                {page}
                {line}
                {index}
                {slots}
                cursorId="{id}-cursor"
                onpress={press}
                ondrag={dragTo}
              />
            {/if}
            {#if grid.details?.line === index}<DetailsView
                details={grid.details}
                {width}
                height={expanded?.height ?? 0}
              />{/if}
          </div>
        {/each}
      </div>
    </div>
    {#if grid.editor.addsRecord}
      <p
        class="past-end muted"
        style:left="{left + gutter}px"
        style:top="{lineTop(count, rowHeight, expanded) + rowHeight - top}px"
        style:line-height="{rowHeight}px"
      >
        Type on to add a record
      </p>
    {/if}
    <CellEditor
      {page}
      gridId={id}
      column={grid.cursor ? columns[cursor.column] : undefined}
      left={layout.edge(cursor.column) + (layout.isFrozen(cursor.column) ? left : 0)}
      top={lineTop(cursor.row, rowHeight, expanded) + rowHeight - top}
      bounds={{ left: left + gutter, right: left + width, bottom: height }}
      {onkeydown}
    />
  </VirtualScroller>
  <TotalsLine arrangement={page.arrangement} {slots} {left} width={layout.width + TRAILING_WIDTH} />
</div>

<style>
  .grid {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  .place {
    position: absolute;
    width: 100%;
    contain: layout style;
  }

  .past-end {
    position: absolute;
    padding: 0 8px;
    white-space: nowrap;
    pointer-events: none;
  }

  .outdated {
    opacity: 0.4;
    transition: opacity 120ms 200ms;
  }
</style>
