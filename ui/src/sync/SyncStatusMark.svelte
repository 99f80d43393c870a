<!-- @component How a record stands with the server, unless all is well. -->
<script lang="ts">
  import CircleArrowUp from "~icons/lucide/circle-arrow-up";
  import TriangleAlert from "~icons/lucide/triangle-alert";

  import type { Standing } from "../bindings.generated";

  const { standing }: { standing: Standing | null | undefined } = $props();
  const label = $derived(standing === "conflict" ? "Has a conflict" : "Not synced yet");
</script>

{#if standing}
  <span class={standing} role="img" aria-label={label} title={label}>
    {#if standing === "conflict"}<TriangleAlert />{:else}<CircleArrowUp />{/if}
  </span>
{/if}

<style>
  span {
    display: flex;
    flex: none;
    color: var(--text-muted);

    & :global(svg) {
      width: 14px;
      height: 14px;
    }
  }

  .conflict {
    color: var(--warning);
  }
</style>
