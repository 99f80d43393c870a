<!-- @component A record's fields with their whole values, opened below its line in the grid. -->
<script lang="ts">
  import type { Details } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import Picture from "../cells/Picture.svelte";
  import { fieldTypes } from "../fields/types";
  import { DETAIL_SIZE } from "./geometry";

  interface Props {
    details: Details;
    width: number;
    height: number;
  }

  const { details, width, height }: Props = $props();
</script>

<div
  class="details"
  role="row"
  style:width="{width}px"
  style:height="{height}px"
  style:--item-width="{DETAIL_SIZE.width}px"
>
  <div class="items" role="gridcell" aria-label="Details">
    {#each details.items as { name, kind, cell } (name)}
      <div class={["item", { image: fieldTypes[kind].cell === "image" }]}>
        <div class="caption truncated">{name}</div>
        <div class="value selectable">
          <!-- CellView truncates text and shows only a thumbnail, so those two are drawn here. -->
          {#if cell === null}
            <span class="muted">–</span>
          {:else if typeof cell === "string"}
            {cell}
          {:else if typeof cell === "object" && cell.image}
            <div class="picture"><Picture {cell} /></div>
          {:else}
            <CellView {cell} />
          {/if}
        </div>
      </div>
    {/each}
  </div>
</div>

<style>
  .details {
    position: sticky;
    left: 0;
    overflow-y: auto;
    border-bottom: 1px solid var(--line);
    background: var(--surface-sunken);
  }

  .items {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(var(--item-width), 1fr));
    row-gap: 8px;
    padding: 12px 0 12px calc(var(--gutter) + 8px);
  }

  .item {
    padding-right: 16px;
  }

  .value {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  .image {
    grid-row: span 2;
  }

  .picture {
    width: 88px;
    height: 88px;
    border-radius: var(--radius);
  }
</style>
