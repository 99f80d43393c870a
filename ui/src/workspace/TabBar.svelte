<!-- @component The Back and Forward buttons, and a tab for each open table or view. -->
<script lang="ts">
  import ArrowLeft from "~icons/lucide/arrow-left";
  import ArrowRight from "~icons/lucide/arrow-right";
  import Table2 from "~icons/lucide/table-2";
  import X from "~icons/lucide/x";
  import type { Shell, TabStrip } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { MIDDLE_BUTTON } from "../controls/mouse";
  import { layouts } from "../table/layouts";

  const { navigator, tabs }: { navigator: Shell["navigator"]; tabs: TabStrip } = $props();
  const { back, forward } = $derived(navigator);

  function scrollIntoView(tab: HTMLElement): void {
    tab.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  function closeOnMiddleClick(event: MouseEvent, index: number): void {
    if (event.button === MIDDLE_BUTTON) tabs.close(index);
  }
</script>

<div class="bar">
  <Button
    label={back.label}
    shortcut={back.shortcut ?? undefined}
    look="icon"
    icon={ArrowLeft}
    command={back}
  />
  <Button
    label={forward.label}
    shortcut={forward.shortcut ?? undefined}
    look="icon"
    icon={ArrowRight}
    command={forward}
  />
  <div class="tabs" role="group" aria-label="Tabs">
    {#each tabs.entries as { name, layout, link }, index (index)}
      {@const Icon = layout ? layouts[layout].icon : Table2}
      <div class="tab" class:current={link.isActive} {@attach link.isActive && scrollIntoView}>
        <button
          type="button"
          class="name"
          title={name}
          aria-current={link.isActive ? "page" : undefined}
          onclick={() => navigator.go(link.route)}
          onauxclick={(event) => closeOnMiddleClick(event, index)}
        >
          <Icon /><span class="truncated">{name}</span>
        </button>
        {#if tabs.entries.length > 1}
          <button
            type="button"
            class="close"
            aria-label="Close the tab {name}"
            onclick={() => tabs.close(index)}
          >
            <X />
          </button>
        {/if}
      </div>
    {/each}
  </div>
</div>

<style>
  .bar {
    display: flex;
    align-items: center;
    height: 40px;
    padding: 0 8px;
    background: var(--surface-sunken);
    box-shadow: inset 0 -1px var(--line);
  }

  .tabs {
    display: flex;
    align-self: end;
    margin-left: 8px;
    overflow: auto hidden;
    scrollbar-width: none;
  }

  .tab {
    display: flex;
    flex: 0 1 176px;
    align-items: center;
    min-width: 104px;
    width: 176px;
    height: 34px;
    padding-right: 6px;
    border: 1px solid transparent;
    border-bottom: 0;
    border-radius: 8px 8px 0 0;
    color: var(--text-muted);

    &:hover {
      background: var(--hover);
    }

    &:not(:hover, :focus-within, .current) .close {
      opacity: 0;
    }
  }

  .tab.current {
    border-color: var(--line);
    background: var(--surface);
    color: var(--text);
  }

  .name {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 6px;
    min-width: 0;
    height: 100%;
    padding-left: 10px;
    border-radius: inherit;
    outline-offset: -2px;
  }

  .close {
    display: flex;
    padding: 2px;
    border-radius: 4px;
    color: var(--text-muted);

    &:hover {
      background: var(--pressed);
    }
  }

  @media (width < 700px) {
    .bar {
      display: none;
    }
  }
</style>
