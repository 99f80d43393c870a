<script lang="ts">
  import Search from "~icons/lucide/search";
  import X from "~icons/lucide/x";
  import { chordLabel, dispatchKey } from "@kartei/mvvm";

  let { value = $bindable(), onleave }: { value: string; onleave: () => void } = $props();

  let input = $state<HTMLInputElement>();

  function enter(): void {
    input?.focus();
    input?.select();
  }

  function escape(): void {
    if (value) value = "";
    else onleave();
  }
</script>

<svelte:window onkeydown={(event) => dispatchKey(event, { "Mod+F": enter })} />

<label class="field">
  <Search class="muted" />
  <input
    bind:this={input}
    bind:value
    role="searchbox"
    aria-label="Search"
    placeholder="Search"
    spellcheck="false"
    autocomplete="off"
    onkeydown={(event) =>
      dispatchKey(event, { Escape: escape, Enter: onleave, ArrowDown: onleave })}
  />
  {#if value}
    <button type="button" class="muted" aria-label="Clear the search" onclick={() => (value = "")}>
      <X />
    </button>
  {:else}
    <kbd class="muted">{chordLabel("Mod+F")}</kbd>
  {/if}
</label>

<style>
  input {
    flex: 1;
    width: 0;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
  }

  button {
    display: flex;
  }

  kbd {
    font: inherit;
    font-size: 11px;
  }

  @media (width < 900px) {
    kbd {
      display: none;
    }
  }
</style>
