<!-- @component A control with a caption above it and any error below it. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    /** Hidden from screen readers, since the control has a label of its own. */
    label: string;
    error?: string | null;
    children: Snippet;
  }

  const { label, error, children }: Props = $props();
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
