<script lang="ts">
  import { ArrowDownUp, X } from "@lucide/svelte";
  import type { TablePage } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import FilterPopover from "./FilterPopover.svelte";
  import SearchBox from "./SearchBox.svelte";

  /** `onleave` hands the keyboard back to the grid. */
  const { page, onleave }: { page: TablePage; onleave: () => void } = $props();

  const sortedBy = $derived(page.columns.filter((column) => column.sort));
</script>

<header>
  <h1 class="truncated">{page.name}</h1>
  <div class="commands">
    <CommandButton command={page.addRecord} collapses onrun={onleave} />
    <CommandButton command={page.deleteRecords} collapses onrun={onleave} />
    <div class="divider"></div>
    <FilterPopover {page} />
    {#if sortedBy[0]}
      <button
        type="button"
        class="sort button active"
        title="Stop sorting"
        onclick={() => page.clearSort()}
      >
        <ArrowDownUp />
        <span class="truncated">
          {sortedBy.length > 1 ? `${sortedBy.length} fields` : sortedBy[0].name}
        </span>
        <X />
      </button>
    {/if}
  </div>
  <SearchBox bind:value={page.search} {onleave} />
</header>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(48px, max-content) 1fr minmax(120px, 240px);
    align-items: center;
    column-gap: 16px;
    min-height: var(--bar-height);
    padding: 0 12px 0 16px;
    border-bottom: 1px solid var(--line);
  }

  h1 {
    font-size: 15px;
  }

  .commands {
    display: flex;
    align-items: center;
    gap: 4px;
  }

  .divider {
    width: 1px;
    height: 16px;
    margin: 0 4px;
    background: var(--line);
  }

  .sort {
    max-width: 180px;
  }

  @media (width < 700px) {
    header {
      grid-template: var(--bar-height) auto / minmax(0, 1fr) auto;
      column-gap: 8px;
      padding: 0 8px 8px;

      & > :global(:last-child) {
        grid-column: span 2;
      }
    }

    h1 {
      padding-left: 40px;
    }

    .divider,
    .sort span {
      display: none;
    }
  }
</style>
