<!-- @component The toolbar panel that lists a table's fields, to show, hide, move or edit them. -->
<script lang="ts">
  import Columns3 from "~icons/lucide/columns-3";
  import Ellipsis from "~icons/lucide/ellipsis";
  import type { TablePage } from "../bindings.generated";
  import Checkbox from "../controls/Checkbox.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import Menu from "../controls/Menu.svelte";
  import ToolbarPanel from "../controls/ToolbarPanel.svelte";
  import { fieldMenu } from "../fields/field-menu";
  import { fieldTypes } from "../fields/types";

  const { page }: { page: TablePage } = $props();
  const arrangement = $derived(page.arrangement);
  const hiddenCount = $derived(arrangement.fields.filter((field) => field.isHidden).length);
  const badge = $derived(hiddenCount > 0 ? `${hiddenCount} hidden` : undefined);
</script>

<ToolbarPanel label="Fields" icon={Columns3} {badge} width={288}>
  <ul>
    {#each arrangement.fields as { id, name, kind, isHidden } (id)}
      {@const Icon = fieldTypes[kind].icon}
      <li>
        <Checkbox bind:checked={() => !isHidden, (isShown) => arrangement.setHidden(id, !isShown)}>
          <Icon class="muted" /><span class="truncated">{name}</span>
        </Checkbox>
        <Menu label="Field {name}" sections={() => fieldMenu(page, id, arrangement.fields)}>
          <Ellipsis />
        </Menu>
      </li>
    {/each}
  </ul>
  <div><CommandButton look="link" command={page.fields.add} /></div>
  {#if page.layout.$type === "Grid"}
    <hr />
    <Checkbox bind:checked={() => arrangement.isFrozen, arrangement.setFrozen}>
      Freeze the first column
    </Checkbox>
  {/if}
</ToolbarPanel>

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    margin-right: -8px;
  }
</style>
