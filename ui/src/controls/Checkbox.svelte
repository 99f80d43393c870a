<!-- @component A checkbox with its children as its label. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import CheckboxIcon from "./CheckboxIcon.svelte";

  let { checked = $bindable(), children }: { checked: boolean; children: Snippet } = $props();
</script>

<button type="button" role="checkbox" aria-checked={checked} onclick={() => (checked = !checked)}>
  <CheckboxIcon isChecked={checked} />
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
