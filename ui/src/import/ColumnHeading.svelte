<!--
  @component
  A column's heading in the import preview: its name, and a list to choose its type or leave it out.
-->
<script lang="ts">
  import Ban from "~icons/lucide/ban";
  import type { FieldType, ImportColumn, ImportDialog } from "../bindings.generated";
  import type { Option } from "../controls/menu";
  import Select from "../controls/Select.svelte";
  import { fieldTypeOptions, fieldTypes } from "../fields/types";

  const LEAVE_OUT: Option<null> = { value: null, label: "Leave out", icon: Ban };

  const { dialog, column }: { dialog: ImportDialog; column: ImportColumn } = $props();

  const options = $derived.by((): Option<FieldType | null>[] => {
    // A column that goes into an existing field has that field's type.
    if (column.field !== null) {
      const { icon } = fieldTypes[column.kind];
      return [{ value: column.kind, label: `Into ${column.field}`, icon }, LEAVE_OUT];
    }
    return [...fieldTypeOptions.filter(({ value }) => canImportAs(value)), LEAVE_OUT];
  });

  const addsFieldToExistingTable = $derived(column.field === null && dialog.target.table !== null);

  function canImportAs(kind: FieldType): boolean {
    const { canBeImported, editor } = fieldTypes[kind];
    // A link field needs a key in a target table.
    if (editor === "records" && dialog.keyItems.length === 0) return false;
    return canBeImported;
  }

  /** `null` leaves the column out. For an existing field, any type only includes it again. */
  function pick(kind: FieldType | null): void {
    if (kind === null) {
      dialog.setLeftOut(column.name, true);
    } else if (column.field !== null) {
      dialog.setLeftOut(column.name, false);
    } else {
      dialog.setKind(column.name, kind);
    }
  }
</script>

<div class="heading">
  <span class="name truncated" class:muted={column.isLeftOut} title={column.name}>
    {column.name}{#if addsFieldToExistingTable}<span class="caption">&ensp;new field</span>{/if}
  </span>
  <Select
    label="Type of {column.name}"
    items={options}
    bind:value={() => (column.isLeftOut ? null : column.kind), pick}
  />
  {#if column.key !== null && !column.isLeftOut}
    <Select
      label="Table that {column.name} links to"
      items={dialog.keyItems}
      bind:value={() => column.key ?? 0, (key) => dialog.setKey(column.name, key)}
    />
  {/if}
</div>

<style>
  .heading {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    width: 176px;
    padding: 6px 0 8px;
    font-weight: 400;
  }

  .name {
    font-weight: 600;
  }
</style>
