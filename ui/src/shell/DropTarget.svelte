<script lang="ts">
  import { FileDown } from "@lucide/svelte";
  import EmptyState from "../controls/EmptyState.svelte";
</script>

<div class="target">
  <EmptyState
    icon={FileDown}
    title="Drop to open"
    text="A CSV file becomes a table. A Kartei database opens."
  />
</div>

<style>
  .target {
    position: fixed;
    z-index: 50;
    inset: 8px;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    background: var(--accent-tint);
    opacity: 0.96;
  }
</style>
