<script lang="ts">
  import type { TablePage } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import Picture from "../cells/Picture.svelte";
  import TileGrid from "./TileGrid.svelte";
  import SyncStatusMark from "../sync/SyncStatusMark.svelte";

  const PICTURE_HEIGHT = 160;

  const { page }: { page: TablePage } = $props();
  const card = $derived(page.grid.card);
  const tileHeight = $derived(
    (card.image === null ? 0 : PICTURE_HEIGHT) + 48 + card.details.length * 24,
  );
</script>

<div class="gallery">
  <TileGrid {page} minWidth={192} {tileHeight} gap={16}>
    {#snippet tile(cells, isSelected, standing)}
      <div class="card" class:selected={isSelected} role="gridcell">
        {#if card.image !== null}<div style:height="{PICTURE_HEIGHT}px">
            <Picture cell={cells[card.image]} />
          </div>{/if}
        <div class="line title">
          <SyncStatusMark {standing} />
          {#if cells[card.title] === null}<span class="muted">Untitled</span>{:else}<CellView
              cell={cells[card.title]}
            />{/if}
        </div>
        {#each card.details as column (column)}
          <div class="line">
            <span class="name caption truncated">{page.grid.columns[column]?.name}</span>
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
