<!--
  @component
  Records as tiles of one size, with the scrolling, selection and keys that the list and the gallery
  share. Only the visible tiles are drawn.
-->
<script lang="ts">
  import { dispatchKey, shortcutsOf } from "@kartei/mvvm";
  import { onMount, type Snippet, untrack } from "svelte";
  import type { Cell, RecordSyncStatus, TablePage, Tiles } from "../bindings.generated";
  import { focusForm, focusRecords } from "../controls/focus";
  import VirtualScroller from "../controls/VirtualScroller.svelte";
  import { linesToFetch, offsetShowing } from "../grid/geometry";
  import { movingKeys } from "../grid/keymap";
  import { range } from "../range";

  interface Props {
    page: TablePage;
    tiles: Tiles;
    /** A row has as many tiles as fit at this width. Without a width, a row has one tile. */
    minTileWidth?: number;
    tileHeight: number;
    gap?: number;
    /** Draws one record. */
    tile: Snippet<
      [
        cells: (Cell | null)[],
        isSelected: boolean,
        syncStatus: RecordSyncStatus | null,
        index: number,
      ]
    >;
  }

  const { page, tiles, minTileWidth = Infinity, tileHeight, gap = 0, tile }: Props = $props();
  const id = $props.id();

  let scroller = $state<VirtualScroller>();
  let width = $state(0);
  let height = $state(0);
  const top = $derived(scroller?.scrollOffset().top ?? 0);
  const isMeasured = $derived(height > 0);

  const tilesPerRow = $derived(Math.max(1, Math.floor((width - gap) / (minTileWidth + gap))));
  /** The height of a row of tiles, with the gap above it. */
  const rowHeight = $derived(tileHeight + gap);
  const rowCount = $derived(Math.ceil(tiles.records.count / tilesPerRow));

  const firstRow = $derived(Math.floor(top / rowHeight));
  const endRow = $derived(Math.ceil((top + height) / rowHeight));
  const firstTile = $derived(firstRow * tilesPerRow);
  const endTile = $derived(Math.min(tiles.records.count, endRow * tilesPerRow));

  /** No tile looks selected while the form is for a new record. */
  const selection = $derived(page.pane.form?.isNew ? null : tiles.selected);

  $effect(() => {
    const { start, end } = linesToFetch(firstTile, endTile);
    tiles.records.show(start, end);
  });

  // The view-model increments `scrollRequests` to scroll the cursor into view. `tilesPerRow` is
  // tracked too, because opening the form beside the tiles moves the cursor's tile to another row.
  $effect(() => {
    const perRow = tilesPerRow;
    if (tiles.scrollRequests > 0 && isMeasured) untrack(() => revealCursor(perRow));
  });

  onMount(focusRecords);

  function revealCursor(perRow: number): void {
    const row = Math.floor((tiles.cursor ?? 0) / perRow);
    const start = row * rowHeight;
    const end = start + rowHeight + gap;
    scroller?.scrollTo(offsetShowing(top, height, start, end));
  }

  function isTileSelected(index: number): boolean {
    return selection !== null && index >= selection.first && index <= selection.last;
  }

  /** A click opens the record's form. With Shift, it extends the selection instead. */
  function clickTile(event: MouseEvent, index: number): void {
    tiles.moveCursor({ to: index }, event.shiftKey);
    if (!event.shiftKey) page.pane.open();
  }

  /** A context menu acts on the selection, so the selection must include the clicked tile. */
  function selectForContextMenu(index: number): void {
    if (!isTileSelected(index)) tiles.moveCursor({ to: index }, false);
  }

  function onkeydown(event: KeyboardEvent): void {
    const tilesPerPage = tilesPerRow * Math.max(1, Math.floor(height / rowHeight));
    dispatchKey(event, {
      ...movingKeys(tiles.moveCursor, {
        ArrowUp: { by: -tilesPerRow },
        ArrowDown: { by: tilesPerRow },
        ArrowLeft: { by: -1 },
        ArrowRight: { by: 1 },
        PageUp: { by: -tilesPerPage },
        PageDown: { by: tilesPerPage },
        Home: "first",
        End: "last",
      }),
      ...shortcutsOf(page.records),
      Enter: () => focusForm(page.pane.open()),
      Delete: page.records.delete,
      "Mod+A": tiles.selectAll,
    });
  }
</script>

<VirtualScroller
  bind:this={scroller}
  bind:width
  bind:height
  contentHeight={rowCount * rowHeight + gap}
  onfocus={focusRecords}
>
  <div
    class="tiles"
    style:grid-template-columns="repeat({tilesPerRow}, minmax(0, 1fr))"
    style:grid-auto-rows="{tileHeight}px"
    style:gap="{gap}px"
    style:padding="{gap}px"
    style:translate="0 {firstRow * rowHeight - top}px"
    role="grid"
    tabindex="0"
    data-records
    aria-label={page.name}
    aria-rowcount={tiles.records.count}
    aria-multiselectable="true"
    aria-activedescendant={tiles.cursor === null ? undefined : `${id}-${tiles.cursor}`}
    {onkeydown}
  >
    {#each range(firstTile, endTile) as index (index)}
      {@const record = tiles.records.at(index)}
      {@const isSelected = isTileSelected(index)}
      <!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events -->
      <div
        id="{id}-{index}"
        role="row"
        aria-rowindex={index + 1}
        aria-selected={isSelected}
        onclick={(event) => clickTile(event, index)}
        oncontextmenu={() => selectForContextMenu(index)}
      >
        {#if record}
          {@render tile(record.cells, isSelected, record.syncStatus, index)}
        {/if}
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
