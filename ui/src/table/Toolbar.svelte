<!--
  @component
  The row above a table's records: the layout switch, the panels for fields, filters, sorting and
  grouping, the commands, and the button that shows the form.
-->
<script lang="ts">
  import PanelRight from "~icons/lucide/panel-right";
  import type { Actions, TablePage } from "../bindings.generated";
  import CommandBar from "../actions/CommandBar.svelte";
  import FieldsPanel from "./FieldsPanel.svelte";
  import FilterPanel from "./FilterPanel.svelte";
  import GroupPanel from "./GroupPanel.svelte";
  import { layouts } from "./layouts";
  import SortPanel from "./SortPanel.svelte";

  const { page, actions }: { page: TablePage; actions: Actions } = $props();
  const { arrangement, pane } = $derived(page);

  function toggleForm(): void {
    if (pane.isOpen) pane.close();
    else pane.open();
  }
</script>

<div class="toolbar">
  <div class="layouts" role="group" aria-label="Layout">
    {#each Object.values(layouts) as { value, label, icon: Icon } (value)}
      <button
        type="button"
        class="button"
        aria-label={label}
        title={label}
        aria-pressed={arrangement.layout === value}
        onclick={() => arrangement.setLayout(value)}
      >
        <Icon />{#if arrangement.layout === value}<span class="wide">{label}</span>{/if}
      </button>
    {/each}
  </div>
  <FieldsPanel {page} />
  <FilterPanel {page} />
  <SortPanel {arrangement} />
  {#if page.canGroup}<GroupPanel {page} />{/if}
  <CommandBar {actions} />
  {#if !pane.isAlwaysShown}
    <button
      type="button"
      class="button"
      class:active={pane.isOpen}
      aria-label="Form"
      aria-pressed={pane.isOpen}
      onclick={toggleForm}
    >
      <PanelRight /><span class="wide">Form</span>
    </button>
  {/if}
</div>

<style>
  .toolbar {
    display: flex;
    align-items: center;
    gap: 4px;
    padding: 0 12px 8px 16px;
    border-bottom: 1px solid var(--line);
  }

  .layouts {
    display: flex;
    margin-right: 8px;
    border-radius: var(--radius);
    background: var(--hover);
    color: var(--text-muted);

    & [aria-pressed="true"] {
      background: var(--surface-raised) !important;
      box-shadow: inset 0 0 0 1px var(--line-strong);
      color: var(--text);
    }
  }

  @media (width < 1000px) {
    .wide {
      display: none;
    }
  }

  @media (width < 700px) {
    .toolbar {
      gap: 0;
      padding-inline: 8px;
    }
  }
</style>
