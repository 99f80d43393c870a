<!--
  @component
  The bar that floats over the records while several are selected, with their count and the main
  commands for them.
-->
<script lang="ts">
  import type { Actions } from "../bindings.generated";
  import { formatCount } from "../format.svelte";
  import { selectionSections } from "./entries";
  import EntryButton from "./EntryButton.svelte";

  /** How many of the context menu's sections the bar shows, counted from the top. */
  const SHOWN_SECTIONS = 2;

  const { actions, count }: { actions: Actions; count: number } = $props();
</script>

<div class="floating delayed" role="group" aria-label="Selection">
  <span>{formatCount(count)} selected</span>
  {#each selectionSections(actions).slice(0, SHOWN_SECTIONS) as section, index (index)}
    <hr />
    {#each section as entry (entry.label)}<EntryButton {entry} />{/each}
  {/each}
</div>

<style>
  div {
    position: absolute;
    bottom: 44px;
    left: 50%;
    display: flex;
    align-items: center;
    padding: 4px;
    translate: -50%;
  }

  span {
    padding: 0 8px;
    font-variant-numeric: tabular-nums;
    font-weight: 500;
    white-space: nowrap;
  }

  hr {
    height: 16px;
    margin: 0 4px;
    border-left: 1px solid var(--line);
  }
</style>
