<!-- @component A caption above a control, and its error below. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { label, error, children }: { label: string; error?: string | null; children: Snippet } =
    $props();
</script>

<div>
  <span class="caption" aria-hidden="true">{label}</span>
  {@render children()}
  {#if error}<p class="error" role="alert">{error}</p>{/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 4px;
  }
</style>
