<!-- @component The box that searches a table's records. Mod+F focuses it from anywhere. -->
<script lang="ts">
  import Search from "~icons/lucide/search";
  import X from "~icons/lucide/x";
  import { chordLabel, dispatchKey } from "@kartei/mvvm";

  interface Props {
    value: string;
    /** Called on Enter, ArrowDown, or Escape in an empty box, to move the focus to the records. */
    onleave: () => void;
  }

  let { value = $bindable(), onleave }: Props = $props();

  let input = $state<HTMLInputElement>();

  function focusAndSelect(): void {
    input?.focus();
    input?.select();
  }

  function clear(): void {
    value = "";
  }

  function clearOrLeave(): void {
    if (value) clear();
    else onleave();
  }

  function onkeydown(event: KeyboardEvent): void {
    dispatchKey(event, { Escape: clearOrLeave, Enter: onleave, ArrowDown: onleave });
  }
</script>

<svelte:window onkeydown={(event) => dispatchKey(event, { "Mod+F": focusAndSelect })} />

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
    {onkeydown}
  />
  {#if value}
    <button type="button" class="muted" aria-label="Clear the search" onclick={clear}>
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
