<!--
  @component
  Fills its parent with a cell's image, or with a placeholder if the cell has none.
-->
<script lang="ts">
  import Image from "~icons/lucide/image";
  import type { Cell } from "../bindings.generated";
  import { getPreviews } from "./previews";

  interface Props {
    cell: Cell | null | undefined;
    fit?: "cover" | "contain";
  }

  const { cell, fit = "cover" }: Props = $props();
  const previews = getPreviews();

  const objectCell = $derived(typeof cell === "object" ? cell : null);
  const image = $derived(objectCell?.image);
</script>

<div class="muted">
  {#await image ? previews.url(image) : undefined then url}
    {#if url}
      <img src={url} alt={objectCell?.name} draggable="false" style:object-fit={fit} />
    {:else}
      <Image />
    {/if}
  {/await}
</div>

<style>
  div {
    display: grid;
    grid-template: 100% / 100%;
    place-items: center;
    height: 100%;
    overflow: hidden;
    border-radius: inherit;
    background: var(--hover);
  }

  img {
    width: 100%;
    height: 100%;
  }
</style>
