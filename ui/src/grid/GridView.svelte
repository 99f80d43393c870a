<!--
  @component
  A table's records as a spreadsheet: a header, the visible lines, the cell editor and the
  totals. The cursor and the selection belong to the view-model; this component owns the scrolling.
-->
<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import { untrack } from "svelte";
  import { afterNextPaint } from "../after-paint";
  import type { Column, FieldId, Grid, Position, TablePage } from "../bindings.generated";
  import { focusRecords } from "../controls/focus";
  import {
    happenedWithin,
    LEFT_BUTTON,
    MIDDLE_BUTTON,
    ONLY_LEFT_BUTTON_HELD,
    RIGHT_BUTTON,
  } from "../controls/mouse";
  import VirtualScroller from "../controls/VirtualScroller.svelte";
  import { range } from "../range";
  import { getRowHeight } from "../shell/density";
  import CellEditor from "./CellEditor.svelte";
  import { ColumnLayout } from "./column-layout";
  import DetailsView from "./DetailsView.svelte";
  import {
    detailsHeight,
    type ExpandedLine,
    lineAt,
    linesToFetch,
    lineTop,
    offsetShowing,
  } from "./geometry";
  import "./grid.css";
  import GroupLine from "./GroupLine.svelte";
  import HeaderLine from "./HeaderLine.svelte";
  import { browsingKeys, closeEditor, editingKeys } from "./keymap";
  import RecordLine from "./RecordLine.svelte";
  import TotalsLine from "./TotalsLine.svelte";

  /** Room after the last column, for the button that adds a field. */
  const ADD_FIELD_WIDTH = 64;
  /** The gutter is as wide as the largest record number, plus room for its button and padding. */
  const GUTTER_DIGIT_WIDTH = 8;
  const GUTTER_BASE_WIDTH = 40;
  /** One row for the header, and two below the last record for the selection bar. */
  const EXTRA_CONTENT_ROWS = 3;
  /**
   * How many rows are scrolled into view, starting with the cursor's row. The extra half row leaves
   * room for an overlay scrollbar.
   */
  const REVEALED_ROWS = 1.5;
  /** Like `REVEALED_ROWS`, with room for the selection bar or the hint below the last record. */
  const REVEALED_ROWS_WITH_OVERLAY = 3;
  /**
   * Lines are positioned relative to `origin`, the scroll offset rounded down to a multiple of this
   * many pixels. Positions in the millions would lose precision.
   */
  const ORIGIN_STEP = 100_000;
  /** These keys open the editor on the cell's value. Any other key replaces the value by typing. */
  const KEYS_THAT_OPEN_EDITOR = ["Enter", "F2", " "];

  const { page, vm: grid }: { page: TablePage; vm: Grid } = $props();
  const id = $props.id();
  const rowHeight = $derived.by(getRowHeight());

  // The viewport.
  let scroller = $state<VirtualScroller>();
  let width = $state(0);
  let height = $state(0);
  const { top, left } = $derived(scroller?.scrollOffset() ?? { top: 0, left: 0 });
  const isMeasured = $derived(height > 0);
  /** The height of the viewport below the header. */
  const bodyHeight = $derived(Math.max(0, height - rowHeight));

  // The columns.
  /** The column whose edge is being dragged, and its width so far. */
  let resizing = $state<{ field: FieldId; width: number }>();
  const columns = $derived(grid.columns.map(withDraggedWidth));
  const gutterDigits = $derived(String(page.counts?.shown ?? 0).length);
  const gutterWidth = $derived(gutterDigits * GUTTER_DIGIT_WIDTH + GUTTER_BASE_WIDTH);
  const layout = $derived(new ColumnLayout(columns, gutterWidth, page.arrangement.isFrozen, width));
  const contentWidth = $derived(layout.width + ADD_FIELD_WIDTH);
  // A separate `$derived`, so that scrolling changes `placedColumns` only when this index changes.
  const firstColumn = $derived(layout.firstDrawnAt(left));
  const placedColumns = $derived(layout.drawnFrom(firstColumn));

  // The lines.
  const lineCount = $derived(grid.lines.count);
  const expanded = $derived.by((): ExpandedLine | undefined => {
    if (!grid.details) return undefined;
    const { line, items } = grid.details;
    return { line, height: detailsHeight(items.length, width - gutterWidth, height) };
  });
  /** How many lines are drawn: the most that can be visible at once. */
  const linePoolSize = $derived(Math.ceil(bodyHeight / rowHeight) + 1);
  const firstLine = $derived(lineAt(top, rowHeight, expanded));
  const endLine = $derived(Math.min(lineCount, firstLine + linePoolSize));
  const origin = $derived(top - (top % ORIGIN_STEP));
  const showsLines = $derived(isMeasured && grid.lines.at(firstLine) !== undefined);

  // The cursor.
  const cursor = $derived(grid.cursor ?? { row: 0, column: 0 });
  /** Also true while the cursor waits for a new record: it is hidden, but accepts keys. */
  const hasCursor = $derived(grid.cursor !== null || grid.editor.takesText);
  const isEditing = $derived(grid.editor.draft !== null);

  // What the user did last. Nothing is drawn from these, so they are not reactive.
  /** True after Escape. Tab then moves the focus out of the grid, and not to the next cell. */
  let mayLeaveByTab = false;
  let editWasBegunByTyping = false;
  let lastInputWasClick = false;
  let isDragging = false;

  $effect(() => {
    const { start, end } = linesToFetch(firstLine, endLine);
    grid.lines.show(start, end);
  });

  // The view-model increments `scrollRequests` to scroll the cursor into view.
  $effect(() => {
    if (grid.scrollRequests > 0 && isMeasured) untrack(revealCursor);
  });

  $effect(() => {
    if (grid.lineScrollRequests > 0 && isMeasured) untrack(revealCursorLine);
  });

  $effect(() => {
    if (isEditing) untrack(revealCursor);
  });

  // The benchmark times the launch up to this mark.
  $effect(() => {
    if (showsLines && performance.getEntriesByName("painted").length === 0) {
      afterNextPaint(() => performance.mark("painted"));
    }
  });

  function withDraggedWidth(column: Column): Column {
    return resizing?.field === column.id ? { ...column, width: resizing.width } : column;
  }

  function revealCursor(): void {
    // If a key moves the cursor to the frozen column, the grid scrolls back to its left end, since
    // the cursor has passed all other columns. A click or an edit there does not scroll sideways.
    const staysOnFrozenColumn = layout.isFrozen(cursor.column) && (lastInputWasClick || isEditing);
    if (!grid.cursor || staysOnFrozenColumn) {
      revealCursorLine();
    } else {
      scroller?.scrollTo(topShowingCursor(), leftShowingCursor());
    }
  }

  /** Scrolls up or down to the cursor, but not sideways. */
  function revealCursorLine(): void {
    scroller?.scrollTo(topShowingCursor(), left);
  }

  /** The vertical scroll offset that brings the cursor's line into view. */
  function topShowingCursor(): number {
    const mustClearSelectionBar = page.selection.count > 1 && !lastInputWasClick;
    const mustClearOverlay = mustClearSelectionBar || grid.editor.addsRecord;
    const rows = mustClearOverlay ? REVEALED_ROWS_WITH_OVERLAY : REVEALED_ROWS;
    const ownDetailsHeight = cursor.row === expanded?.line ? expanded.height : 0;

    const start = lineTop(cursor.row, rowHeight, expanded);
    const end = start + rows * rowHeight + ownDetailsHeight;
    return offsetShowing(top, bodyHeight, start, end);
  }

  /** The horizontal scroll offset that brings the cursor's column into view. */
  function leftShowingCursor(): number {
    // The gutter and the frozen column cover the left of the viewport, so only the rest counts.
    const covered = layout.fixedWidth;
    const start = layout.leftEdge(cursor.column);
    const end = layout.leftEdge(cursor.column + 1);
    return offsetShowing(left + covered, width - covered, start, end) - covered;
  }

  /** The distance of a line from the top of the viewport, which begins with the header. */
  function topInViewport(line: number): number {
    return rowHeight + lineTop(line, rowHeight, expanded) - top;
  }

  function onkeydown(event: KeyboardEvent): void {
    lastInputWasClick = false;
    if (isEditing) {
      dispatchKey(event, editingKeys(page, editWasBegunByTyping));
      return;
    }
    editWasBegunByTyping = !KEYS_THAT_OPEN_EDITOR.includes(event.key);

    // Tab moves between cells, so Escape and then Tab is the keyboard's way out of the grid.
    if (event.code === "Tab" && (mayLeaveByTab || !hasCursor)) return;
    if (event.key !== "Shift") mayLeaveByTab = event.key === "Escape";

    const rowsPerPage = Math.max(1, Math.floor(bodyHeight / rowHeight) - 1);
    dispatchKey(event, browsingKeys(page, rowsPerPage));
  }

  /** Handles a mouse button going down on a line. `select` selects what is under the pointer. */
  function onpress(event: MouseEvent, select: () => unknown): void {
    // The editor holds the focus for the whole grid, so the click must not move the focus.
    event.preventDefault();
    mayLeaveByTab = false;
    editWasBegunByTyping = false;
    lastInputWasClick = true;
    isDragging = event.button === LEFT_BUTTON;

    // A context menu acts on the whole selection that it was opened on.
    const keepsSelection =
      event.button === RIGHT_BUTTON && happenedWithin(event, "[aria-selected=true]");
    closeEditor(grid);
    if (!keepsSelection) select();
    focusRecords();
  }

  function extendSelectionIfDragging(event: MouseEvent, to: Position): void {
    if (isDragging && event.buttons === ONLY_LEFT_BUTTON_HELD) grid.moveCursor({ to }, true);
  }

  function onmouseup(event: MouseEvent): void {
    isDragging = false;
    if (event.button !== MIDDLE_BUTTON || isEditing) return;

    // On Linux a middle click would paste into the focused editor, wherever the click was.
    if (document.activeElement?.matches("[data-records]")) event.preventDefault();
  }

  function previewColumnWidth(field: FieldId, columnWidth: number): void {
    resizing = { field, width: columnWidth };
  }

  async function saveColumnWidth(field: FieldId, columnWidth: number): Promise<void> {
    // The preview stays until the view-model has the width, or the column would jump back first.
    previewColumnWidth(field, columnWidth);
    await page.arrangement.resizeColumn(field, columnWidth);
    resizing = undefined;
  }
</script>

<svelte:window {onmouseup} />

<div class="grid" style:--gutter="{gutterWidth}px">
  <VirtualScroller
    bind:this={scroller}
    bind:width
    bind:height
    contentHeight={lineTop(lineCount + EXTRA_CONTENT_ROWS, rowHeight, expanded)}
    {contentWidth}
    onfocus={focusRecords}
  >
    <!-- The counts for screen readers include the header and the gutter. -->
    <div
      {id}
      role="grid"
      aria-label={page.name}
      aria-rowcount={lineCount + 1}
      aria-colcount={columns.length + 1}
      aria-multiselectable="true"
      aria-busy={page.refresh.isRunning}
    >
      <HeaderLine
        {page}
        {placedColumns}
        onresize={previewColumnWidth}
        onresizeend={saveColumnWidth}
      />
      <div
        role="rowgroup"
        class:outdated={page.selection.isOutdated}
        style:translate="0 {origin - top}px"
      >
        <!--
          A line that scrolls in has the key of the line that scrolls out, and so reuses that line's
          elements, which costs far less than making new ones.
        -->
        {#each range(firstLine, endLine) as index (index % linePoolSize)}
          {@const line = grid.lines.at(index)}
          <div
            class="line-frame"
            role="presentation"
            style:top="{lineTop(index, rowHeight, expanded) - origin}px"
          >
            {#if line?.kind === "group"}
              <GroupLine
                {grid}
                {line}
                row={index}
                {placedColumns}
                cursorId="{id}-cursor"
                {onpress}
              />
            {:else}
              <RecordLine
                {page}
                {line}
                row={index}
                {placedColumns}
                cursorId="{id}-cursor"
                {onpress}
                onhover={extendSelectionIfDragging}
              />
            {/if}
            {#if grid.details?.line === index}
              <DetailsView details={grid.details} {width} height={expanded?.height ?? 0} />
            {/if}
          </div>
        {/each}
      </div>
    </div>
    {#if grid.editor.addsRecord}
      <p
        class="past-end muted"
        style:left="{left + gutterWidth}px"
        style:top="{topInViewport(lineCount)}px"
        style:line-height="{rowHeight}px"
      >
        Type on to add a record
      </p>
    {/if}
    <CellEditor
      {page}
      gridId={id}
      column={grid.cursor ? columns[cursor.column] : undefined}
      cellLeft={layout.leftEdge(cursor.column) + (layout.isFrozen(cursor.column) ? left : 0)}
      cellTop={topInViewport(cursor.row)}
      bounds={{ left: left + gutterWidth, right: left + width, bottom: height }}
      {onkeydown}
    />
  </VirtualScroller>
  <TotalsLine arrangement={page.arrangement} {placedColumns} scrollLeft={left} {contentWidth} />
</div>

<style>
  .grid {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  .line-frame {
    position: absolute;
    width: 100%;
    contain: layout style;
  }

  /* The hint below the last record. */
  .past-end {
    position: absolute;
    padding: 0 8px;
    white-space: nowrap;
    pointer-events: none;
  }

  /* Lines fade while newer ones are being read. The delay keeps a quick query from flickering. */
  .outdated {
    opacity: 0.4;
    transition: opacity 120ms 200ms;
  }
</style>
