<!-- @component The command palette: a search box over the commands and tables that match it. -->
<script lang="ts">
  import { chordLabel, dispatchKey } from "@kartei/mvvm";
  import Dot from "~icons/lucide/dot";
  import Search from "~icons/lucide/search";
  import { Dialog } from "bits-ui";
  import type { Palette } from "../bindings.generated";
  import { iconNamed } from "../controls/command-icons";
  import { selectOnMount } from "../controls/focus";

  const { vm }: { vm: Palette } = $props();
  const id = $props.id();

  const hasMatches = $derived(vm.entries.length > 0);
  const highlightedId = $derived(`${id}-${vm.highlighted}`);

  $effect(() => {
    document.getElementById(highlightedId)?.scrollIntoView({ block: "nearest" });
  });

  function onkeydown(event: KeyboardEvent): void {
    dispatchKey(event, {
      ArrowDown: () => vm.highlight(1),
      ArrowUp: () => vm.highlight(-1),
      // `null` picks the highlighted entry.
      Enter: () => vm.pick(null),
    });
  }
</script>

<div class="palette">
  <Dialog.Title class="visually-hidden">Find a command or table</Dialog.Title>
  <label>
    <Search class="muted" />
    <input
      bind:value={vm.search}
      role="combobox"
      aria-label="Find a command or table"
      aria-expanded={hasMatches}
      aria-controls={id}
      aria-activedescendant={hasMatches ? highlightedId : undefined}
      placeholder="Find a command or table"
      spellcheck="false"
      autocomplete="off"
      {onkeydown}
      {@attach selectOnMount}
    />
  </label>
  <div {id} role="listbox" aria-label="Matches" hidden={!hasMatches}>
    {#each vm.entries as { label, icon, shortcut }, index (index)}
      {@const Icon = iconNamed(icon) ?? Dot}
      <!-- The keyboard is handled by the search box, which keeps the focus. -->
      <!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events -->
      <div
        id="{id}-{index}"
        class="menu-item"
        role="option"
        aria-selected={index === vm.highlighted}
        data-highlighted={index === vm.highlighted || undefined}
        onclick={() => vm.pick(index)}
      >
        <Icon />
        <span class="truncated">{label}</span>
        {#if shortcut}<span class="trailing">{chordLabel(shortcut)}</span>{/if}
      </div>
    {/each}
  </div>
  {#if !hasMatches}<p class="muted" role="status">Nothing matches.</p>{/if}
</div>

<style>
  .palette {
    width: min(520px, 100vw - 32px);
  }

  label {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }

  input {
    flex: 1;
    height: 48px;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
    font-size: 15px;
  }

  [role="listbox"] {
    max-height: min(368px, 60vh);
    padding: 8px;
    overflow-y: auto;
    scroll-padding: 8px;
  }

  .menu-item {
    min-height: 32px;

    &:hover {
      background: var(--hover);
    }

    &[data-highlighted] {
      background: var(--accent-tint);
    }
  }

  p {
    padding: 14px 16px;
  }
</style>
