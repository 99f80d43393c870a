<!--
  @component
  An icon for a record that has a conflict or is not synced yet. Draws nothing for other records.
-->
<script lang="ts">
  import CircleArrowUp from "~icons/lucide/circle-arrow-up";
  import TriangleAlert from "~icons/lucide/triangle-alert";

  import type { RecordSyncStatus } from "../bindings.generated";

  const { status }: { status: RecordSyncStatus | null | undefined } = $props();
  const label = $derived(status === "conflict" ? "Has a conflict" : "Not synced yet");
</script>

{#if status}
  <span class={status} role="img" aria-label={label} title={label}>
    {#if status === "conflict"}<TriangleAlert />{:else}<CircleArrowUp />{/if}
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
