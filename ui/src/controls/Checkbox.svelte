<script lang="ts">
  import type { Snippet } from "svelte";
  import Tick from "./Tick.svelte";

  let { checked = $bindable(), children }: { checked: boolean; children: Snippet } = $props();
</script>

<button type="button" role="checkbox" aria-checked={checked} onclick={() => (checked = !checked)}>
  <Tick isSet={checked} />
  {@render children()}
</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: 8px;
    min-width: 0;
    height: var(--control-height);
    border-radius: var(--radius);
  }
</style>
