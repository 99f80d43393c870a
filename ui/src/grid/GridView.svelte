<script lang="ts">
  import { untrack } from "svelte";
  import type { Position, TablePage } from "../bindings.generated";
  import { dispatchKey } from "@kartei/mvvm";
  import CellEditor from "./CellEditor.svelte";
  import {
    columnsWithin,
    edgesOf,
    offsetShowing,
    range,
    ROW_HEIGHT,
    VerticalScale,
  } from "./geometry";
  import GridRow from "./GridRow.svelte";
  import HeaderCell from "./HeaderCell.svelte";
  import { browsingKeys, editingKeys } from "./keymap";

  /** Rows are fetched this many at a time, and this far ahead of the scrolling. */
  const FETCH_STEP = 24;
  const COLUMN_OVERSCAN = 200;

  const { page }: { page: TablePage } = $props();
  const id = $props.id();
  const grid = $derived(page.grid);

  let scroller = $state<HTMLElement>();
  let editor = $state<CellEditor>();
  let width = $state(0);
  let height = $state(0);
  let left = $state(0);
  let wantedTop = $state(0);
  /** Where the scrollbar was last put or seen. Reading it back would round `top` to its pixels. */
  let knownScrollTop = 0;
  let resizing = $state<{ column: number; width: number }>();
  let mayLeaveByTab = false;
  let wasBegunByTyping = false;

  const count = $derived(grid.rows.count);
  const gutter = $derived(Math.max(48, String(count).length * 8 + 24));
  const widths = $derived(
    page.columns.map((column, index) =>
      resizing?.column === index ? resizing.width : column.width,
    ),
  );
  const edges = $derived(edgesOf(widths));
  const bodyHeight = $derived(Math.max(0, height - ROW_HEIGHT));
  // One row for the header, and one of air below the last record.
  const scale = $derived(new VerticalScale((count + 2) * ROW_HEIGHT, height));
  const top = $derived(scale.clamp(wantedTop));

  const firstRow = $derived(Math.floor(top / ROW_HEIGHT));
  const endRow = $derived(firstRow + Math.ceil(bodyHeight / ROW_HEIGHT) + 1);
  const span = $derived(
    columnsWithin(edges, left - COLUMN_OVERSCAN, left + width + COLUMN_OVERSCAN),
  );
  const firstColumn = $derived(span[0]);
  const endColumn = $derived(span[1]);
  const columns = $derived(range(firstColumn, endColumn));
  const tracks = $derived(
    [gutter, edges[firstColumn] ?? 0, ...widths.slice(firstColumn, endColumn)]
      .map((size) => `${size}px`)
      .join(" "),
  );

  $effect(() => {
    const step = (row: number): number => Math.floor(row / FETCH_STEP) * FETCH_STEP;
    grid.rows.show(step(firstRow) - FETCH_STEP, step(endRow) + 2 * FETCH_STEP);
  });

  $effect(() => {
    if (grid.reveals > 0 && isMeasured) untrack(() => reveal(grid.cursor ?? { row: 0, column: 0 }));
  });
  const isMeasured = $derived(height > 0);

  export function focus(): void {
    editor?.focus();
  }

  function reveal({ row, column }: Position): void {
    // Half a row more keeps the cursor clear of an overlay scrollbar.
    scrollTo(offsetShowing(top, bodyHeight, row * ROW_HEIGHT, (row + 1.5) * ROW_HEIGHT));
    if (scroller && grid.cursor)
      scroller.scrollLeft = left = offsetShowing(
        left,
        width - gutter,
        edges[column] ?? 0,
        edges[column + 1] ?? 0,
      );
  }

  function scrollTo(offset: number): void {
    if (!scroller) return;
    wantedTop = scale.clamp(offset);
    scroller.scrollTop = scale.toScrollTop(wantedTop);
    knownScrollTop = scroller.scrollTop;
  }

  function onscroll({ currentTarget }: { currentTarget: HTMLElement }): void {
    left = currentTarget.scrollLeft;
    if (currentTarget.scrollTop !== knownScrollTop)
      wantedTop = scale.toOffset((knownScrollTop = currentTarget.scrollTop));
  }

  /** On a compressed scrollbar, the wheel would skip rows. */
  function onwheel(event: WheelEvent & { currentTarget: HTMLElement }): void {
    if (!scale.isCompressed || event.shiftKey || event.deltaY === 0) return;
    event.preventDefault();
    event.currentTarget.scrollLeft += event.deltaX;
    scrollTo(
      top + event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT),
    );
  }

  function onkeydown(event: KeyboardEvent): void {
    if (grid.draft !== null) return dispatchKey(event, editingKeys(page, wasBegunByTyping));
    wasBegunByTyping = !["Enter", "F2", " "].includes(event.key);
    // Tab moves between cells, so Escape and then Tab is the keyboard's way out.
    if (event.code === "Tab" && (mayLeaveByTab || !grid.cursor)) return;
    if (event.key !== "Shift") mayLeaveByTab = event.key === "Escape";
    dispatchKey(event, browsingKeys(page, Math.max(1, Math.floor(bodyHeight / ROW_HEIGHT) - 1)));
  }

  function pick(event: MouseEvent, position: Position): void {
    // The editor has the focus for the whole grid.
    event.preventDefault();
    mayLeaveByTab = wasBegunByTyping = false;
    grid.moveCursor({ to: position }, event.shiftKey);
    grid.draft = null;
    focus();
  }

  /** On Linux a middle click would paste into the editor, wherever the click was. */
  function refuseMiddlePaste(event: MouseEvent): void {
    if (event.button === 1 && grid.draft === null) event.preventDefault();
  }

  async function resize(column: number, width: number, isFinal: boolean): Promise<void> {
    const field = page.columns[column];
    resizing = { column, width };
    if (!isFinal || !field) return;
    await page.resizeColumn(field.id, width);
    resizing = undefined;
  }
</script>

<div
  class="scroller"
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  tabindex="-1"
  {onscroll}
  {onwheel}
  onfocus={focus}
  onmouseup={refuseMiddlePaste}
  role="presentation"
>
  <div
    class="spacer"
    style:width="{gutter + (edges.at(-1) ?? 0) + 48}px"
    style:height="{scale.spacer}px"
  >
    <div class="viewport" style:height="{height}px" style:--tracks={tracks}>
      <div
        {id}
        role="grid"
        aria-label={page.name}
        aria-rowcount={count + 1}
        aria-colcount={page.columns.length + 1}
        aria-multiselectable="true"
        aria-busy={page.refresh.isRunning}
      >
        <div class="header" role="row" aria-rowindex={1}>
          <div class="corner" role="columnheader" aria-colindex={1} aria-label="Row number"></div>
          <div role="presentation"></div>
          {#each columns as index (index)}
            {@const column = page.columns[index]}
            {#if column}
              <HeaderCell
                {column}
                {index}
                onsort={(add) => page.toggleSort(column.id, add).then(focus)}
                onresize={(size, isFinal) => resize(index, size, isFinal)}
              />
            {/if}
          {/each}
        </div>
        <div
          role="rowgroup"
          class:outdated={grid.isOutdated}
          style:margin-top="{firstRow * ROW_HEIGHT - top}px"
        >
          {#each range(firstRow, Math.min(count, endRow)) as index (index)}
            <GridRow {page} {index} {columns} cursorId="{id}-cursor" onpick={pick} />
          {/each}
        </div>
      </div>
      <CellEditor
        bind:this={editor}
        {grid}
        gridId={id}
        column={grid.cursor ? page.columns[grid.cursor.column] : undefined}
        left={gutter + (edges[grid.cursor?.column ?? 0] ?? 0)}
        top={((grid.cursor?.row ?? 0) + 1) * ROW_HEIGHT - top}
        sight={{ left: left + gutter, right: left + width, bottom: height }}
        {onkeydown}
      />
    </div>
  </div>
</div>

<style>
  .scroller {
    height: 100%;
    overflow: auto;
    overflow-anchor: none;
    overscroll-behavior: none;
    outline: none;
    font-variant-numeric: tabular-nums;
    --cursor: var(--line-strong);

    &:focus-within {
      --cursor: var(--accent);
    }
  }

  .spacer {
    min-width: 100%;
    min-height: 100%;
  }

  .viewport {
    position: sticky;
    top: 0;
    overflow: clip;
  }

  .header {
    position: relative;
    z-index: 3;
    display: grid;
    grid-template-columns: var(--tracks);
    height: 32px;
    border-bottom: 1px solid var(--line);
    background: var(--surface-header);
  }

  .outdated {
    opacity: 0.4;
    transition: opacity 120ms 200ms;
  }

  .corner {
    position: sticky;
    z-index: 2;
    left: 0;
    border-right: 1px solid var(--line);
    background: inherit;
  }
</style>
