<script lang="ts">
  import { ListFilter, Plus } from "@lucide/svelte";
  import { Popover } from "bits-ui";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import FilterRowView from "./FilterRowView.svelte";

  const { page }: { page: TablePage } = $props();
</script>

<Popover.Root onOpenChange={(isOpen) => isOpen && page.filters.length === 0 && page.addFilter()}>
  <Popover.Trigger class={["button", { active: page.activeFilters > 0 }]} aria-label="Filter">
    <ListFilter />
    <span class="label">Filter</span>
    {#if page.activeFilters > 0}<span class="count">{page.activeFilters}</span>{/if}
  </Popover.Trigger>
  <Popover.Portal>
    <Popover.Content
      class="floating"
      role="dialog"
      aria-label="Filters"
      align="start"
      sideOffset={6}
      collisionPadding={8}
    >
      <div class="filters" class:filled={page.filters.length > 0}>
        <p class="muted">
          {page.filters.length > 0
            ? "Show the records where"
            : "No filters: every record is shown."}
        </p>
        {#each page.filters as filter, index (filter)}
          <FilterRowView
            {filter}
            columns={page.columns}
            onremove={() => page.removeFilter(index)}
          />
        {/each}
        <div class="add"><Button label="Add a filter" icon={Plus} command={page.addFilter} /></div>
      </div>
    </Popover.Content>
  </Popover.Portal>
</Popover.Root>

<style>
  .filters {
    display: grid;
    gap: 8px;
    max-height: 70vh;
    padding: 12px 16px 8px;
    overflow-y: auto;
  }

  .filled {
    width: min(580px, 100vw - 16px);
    padding-right: 8px;
  }

  .add {
    margin-left: -8px;
    color: var(--accent);
  }

  .count {
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }

  @media (width < 900px) {
    .label {
      display: none;
    }
  }
</style>
