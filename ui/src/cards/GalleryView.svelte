<!--
  @component
  The gallery layout: each record as a card with its image, title and a few fields.
-->
<script lang="ts">
  import type { Gallery, TablePage } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import Picture from "../cells/Picture.svelte";
  import SyncStatusMark from "../sync/SyncStatusMark.svelte";
  import TileGrid from "./TileGrid.svelte";

  const MIN_CARD_WIDTH = 192;
  const CARD_GAP = 16;
  const PICTURE_HEIGHT = 160;
  /** The title's line with its margins, and the space at the bottom of the card. */
  const TITLE_HEIGHT = 48;
  /** The height of `.line` in the styles below. */
  const DETAIL_HEIGHT = 24;

  const { page, vm: gallery }: { page: TablePage; vm: Gallery } = $props();
  const card = $derived(gallery.card);
  const tileHeight = $derived.by(() => {
    const pictureHeight = card.image === null ? 0 : PICTURE_HEIGHT;
    return pictureHeight + TITLE_HEIGHT + card.details.length * DETAIL_HEIGHT;
  });
</script>

<div class="gallery">
  <TileGrid {page} tiles={gallery.tiles} minTileWidth={MIN_CARD_WIDTH} {tileHeight} gap={CARD_GAP}>
    {#snippet tile(cells, isSelected, syncStatus)}
      <div class="card" class:selected={isSelected} role="gridcell">
        {#if card.image !== null}
          <div style:height="{PICTURE_HEIGHT}px"><Picture cell={cells[card.image]} /></div>
        {/if}
        <div class="line title">
          <SyncStatusMark status={syncStatus} />
          {#if cells[card.title] === null}
            <span class="muted">Untitled</span>
          {:else}
            <CellView cell={cells[card.title]} />
          {/if}
        </div>
        {#each card.details as column (column)}
          <div class="line">
            <span class="name caption truncated">{gallery.fieldNames[column]}</span>
            <CellView cell={cells[column]} />
          </div>
        {/each}
      </div>
    {/snippet}
  </TileGrid>
</div>

<style>
  .gallery {
    height: 100%;
    background: var(--surface-sunken);
  }

  .card {
    height: 100%;
    overflow: hidden;
    border-radius: var(--radius-large);
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--line);

    &:hover {
      box-shadow:
        0 0 0 1px var(--line-strong),
        0 2px 8px var(--shadow);
    }
  }

  .card.selected {
    box-shadow: 0 0 0 2px var(--cursor);
  }

  .line {
    display: flex;
    align-items: center;
    gap: 4px;
    height: 24px;
    margin: 0 12px;
    overflow: hidden;
  }

  .title {
    margin-block: 10px 4px;
    font-weight: 600;
  }

  .name {
    flex: 0 0 38%;
  }
</style>
