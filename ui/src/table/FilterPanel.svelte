<!-- @component The toolbar panel with the filters that choose which records are shown. -->
<script lang="ts">
  import ListFilter from "~icons/lucide/list-filter";
  import Plus from "~icons/lucide/plus";
  import type { Join, TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import type { Option } from "../controls/menu";
  import ToolbarPanel from "../controls/ToolbarPanel.svelte";
  import Select from "../controls/Select.svelte";
  import { fieldOptions } from "../fields/types";
  import FilterRowView from "./FilterRowView.svelte";

  const joins: Option<Join>[] = [
    { value: "all", label: "all" },
    { value: "any", label: "any" },
  ];

  const { page }: { page: TablePage } = $props();
  const filter = $derived(page.arrangement.filter);

  /** Adds a filter on the cursor's field, or else on the first field that is shown. */
  function addFilter(): void {
    const firstShown = page.arrangement.fields.find((field) => !field.isHidden);
    const field = page.selection.currentField ?? firstShown?.id;
    if (field) filter.add(field);
  }

  /** Adds a filter if the panel would otherwise open empty, which saves the user a click. */
  function addFirstFilter(): void {
    if (filter.rows.length === 0 && filter.active === 0) addFilter();
  }
</script>

<ToolbarPanel
  label="Filter"
  icon={ListFilter}
  badge={filter.active}
  width={580}
  onopen={addFirstFilter}
>
  {#if filter.rows.length > 1}
    <div class="line muted">
      Show the records that meet <Select label="Join" items={joins} bind:value={filter.join} /> of these
    </div>
  {:else if filter.rows.length > 0}
    <p class="muted">Show the records where</p>
  {/if}
  {#each filter.rows as row, index (row)}
    <FilterRowView
      filter={row}
      fields={fieldOptions(page.arrangement.fields)}
      onremove={() => filter.remove(index)}
    />
  {/each}
  <div class="line last">
    <Button label="Add a filter" look="link" icon={Plus} command={addFilter} />
    <Checkbox bind:checked={filter.onlyFlagged}>Only flagged records</Checkbox>
  </div>
</ToolbarPanel>

<style>
  .line {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    column-gap: 8px;

    & :global(.field) {
      color: var(--text);
    }
  }

  .last {
    justify-content: space-between;
  }
</style>
