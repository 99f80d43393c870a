<!-- @component The toolbar panel that groups the grid's records by a field. -->
<script lang="ts">
  import ChevronsDownUp from "~icons/lucide/chevrons-down-up";
  import ChevronsUpDown from "~icons/lucide/chevrons-up-down";
  import Group from "~icons/lucide/group";
  import type { FieldId, TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import ToolbarPanel from "../controls/ToolbarPanel.svelte";
  import Select from "../controls/Select.svelte";
  import { fieldOptions } from "../fields/types";
  import SortKeyView from "./SortKeyView.svelte";

  const { page }: { page: TablePage } = $props();
  const { group, fields, setGroup } = $derived(page.arrangement);

  const groupFieldName = $derived(fields.find(({ id }) => id === group?.field)?.name);

  function startGrouping(field: FieldId | null): void {
    if (field) setGroup({ field, direction: "ascending" });
  }
</script>

<ToolbarPanel label="Group" icon={Group} badge={groupFieldName} width={400}>
  <p class="muted">Group by</p>
  {#if group}
    <SortKeyView key={group} {fields} onchange={setGroup} />
    <div class="actions">
      <Button
        label="Collapse all"
        look="link"
        icon={ChevronsDownUp}
        command={page.grid.collapseAll}
      />
      <Button label="Expand all" look="link" icon={ChevronsUpDown} command={page.grid.expandAll} />
    </div>
  {:else}
    <Select label="Field" items={fieldOptions(fields)} bind:value={() => null, startGrouping} />
  {/if}
</ToolbarPanel>

<style>
  .actions {
    display: flex;
    gap: 16px;
  }
</style>
