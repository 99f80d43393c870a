<!-- @component Records as tiles of one size, for the list and the gallery. -->
<script lang="ts">
  import { dispatchKey, shortcutsOf } from "@kartei/mvvm";
  import { onMount, type Snippet, untrack } from "svelte";
  import type { Cell, Standing, TablePage } from "../bindings.generated";
  import { focusForm, focusRecords } from "../controls/focus";
  import VirtualScroller from "../controls/VirtualScroller.svelte";
  import { fetchWindow, offsetShowing, range } from "../grid/geometry";
  import { movingKeys } from "../grid/keymap";

  interface Props {
    page: TablePage;
    /** As many go side by side as have this much room. */
    minWidth?: number;
    tileHeight: number;
    gap?: number;
    tile: Snippet<
      [cells: (Cell | null)[], isSelected: boolean, standing: Standing | null, index: number]
    >;
  }

  const { page, minWidth = Infinity, tileHeight, gap = 0, tile }: Props = $props();
  const id = $props.id();
  const grid = $derived(page.grid);

  let scroller = $state<VirtualScroller>();
  let width = $state(0);
  let height = $state(0);

  const top = $derived(scroller?.scrolled().top ?? 0);
  const across = $derived(Math.max(1, Math.floor((width - gap) / (minWidth + gap))));
  const pitch = $derived(tileHeight + gap);
  const firstRow = $derived(Math.floor(top / pitch));
  const end = $derived(Math.min(grid.lines.count, Math.ceil((top + height) / pitch) * across));
  const selection = $derived(page.pane.form?.isNew ? null : grid.selection);

  $effect(() => grid.lines.show(...fetchWindow(firstRow * across, end)));

  // Also when the form beside them changes how many go side by side.
  const isMeasured = $derived(height > 0);
  $effect(() => {
    const perRow = across;
    if (grid.reveals + grid.lineReveals > 0 && isMeasured)
      untrack(() => reveal(Math.floor((grid.cursor?.row ?? 0) / perRow)));
  });

  onMount(focusRecords);

  function reveal(row: number): void {
    scroller?.scrollTo(offsetShowing(top, height, row * pitch, (row + 1) * pitch + gap));
  }

  function select(event: MouseEvent, row: number): void {
    grid.moveCursor({ to: { row, column: 0 } }, event.shiftKey);
    if (!event.shiftKey) page.pane.open();
  }

  function onkeydown(event: KeyboardEvent): void {
    const perPage = across * Math.max(1, Math.floor(height / pitch));
    dispatchKey(event, {
      ...movingKeys(grid, {
        ArrowUp: { rows: -across },
        ArrowDown: { rows: across },
        ArrowLeft: { rows: -1 },
        ArrowRight: { rows: 1 },
        PageUp: { rows: -perPage },
        PageDown: { rows: perPage },
        Home: "firstRow",
        End: "lastRow",
      }),
      ...shortcutsOf(page.records),
      Enter: () => focusForm(page.pane.open()),
      Delete: page.records.delete,
      "Mod+A": grid.selectAll,
    });
  }
</script>

<VirtualScroller
  bind:this={scroller}
  bind:width
  bind:height
  contentHeight={Math.ceil(grid.lines.count / across) * pitch + gap}
  onfocus={focusRecords}
>
  <div
    class="tiles"
    style:grid-template-columns="repeat({across}, minmax(0, 1fr))"
    style:grid-auto-rows="{tileHeight}px"
    style:gap="{gap}px"
    style:padding="{gap}px"
    style:translate="0 {firstRow * pitch - top}px"
    role="grid"
    tabindex="0"
    data-records
    aria-label={page.name}
    aria-rowcount={grid.lines.count}
    aria-multiselectable="true"
    aria-activedescendant={grid.cursor && `${id}-${grid.cursor.row}`}
    {onkeydown}
  >
    {#each range(firstRow * across, end) as index (index)}
      {@const line = grid.lines.at(index)}
      {@const isSelected =
        selection !== null && index >= selection.first.row && index <= selection.last.row}
      <!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events -->
      <div
        id="{id}-{index}"
        role="row"
        aria-rowindex={index + 1}
        aria-selected={isSelected}
        onclick={(event) => select(event, index)}
        oncontextmenu={() =>
          isSelected || grid.moveCursor({ to: { row: index, column: 0 } }, false)}
      >
        {#if line?.kind === "record"}{@render tile(
            line.cells,
            isSelected,
            line.standing,
            index,
          )}{/if}
      </div>
    {/each}
  </div>
</VirtualScroller>

<style>
  .tiles {
    display: grid;
    outline: none;
  }
</style>
