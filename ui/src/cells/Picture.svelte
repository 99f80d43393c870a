<!-- @component Fills its parent with a cell's image, or a placeholder. -->
<script lang="ts">
  import Image from "~icons/lucide/image";
  import type { Cell } from "../bindings.generated";
  import { getPreviews } from "./previews";

  const { cell, fit = "cover" }: { cell: Cell | null | undefined; fit?: "cover" | "contain" } =
    $props();
  const previews = getPreviews();

  const stored = $derived(typeof cell === "object" ? cell : null);
  const image = $derived(stored?.image);
</script>

<div class="muted">
  {#await image && previews.url(image) then url}
    {#if url}<img
        src={url}
        alt={stored?.name}
        draggable="false"
        style:object-fit={fit}
      />{:else}<Image />{/if}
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
