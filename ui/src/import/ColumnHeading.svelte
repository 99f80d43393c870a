<!-- @component A column's name in the preview, and what becomes of it. -->
<script lang="ts">
  import Ban from "~icons/lucide/ban";
  import type { FieldType, ImportColumn, ImportDialog } from "../bindings.generated";
  import type { Option } from "../controls/menu";
  import Select from "../controls/Select.svelte";
  import { fieldTypes } from "../fields/types";

  const LEAVE_OUT: Option<null> = { value: null, label: "Leave out", icon: Ban };

  const { dialog, column }: { dialog: ImportDialog; column: ImportColumn } = $props();

  const options = $derived.by((): Option<FieldType | null>[] => {
    const { kind, field } = column;
    if (field !== null)
      return [{ value: kind, label: `Into ${field}`, icon: fieldTypes[kind].icon }, LEAVE_OUT];
    const kinds = (Object.keys(fieldTypes) as FieldType[]).filter(
      (value) => value !== "image" && (value !== "link" || dialog.keyItems.length > 0),
    );
    return [...kinds.map((value) => ({ value, ...fieldTypes[value] })), LEAVE_OUT];
  });

  function pick(kind: FieldType | null): void {
    if (kind === null || column.field !== null) void dialog.setLeftOut(column.name, kind === null);
    else void dialog.setKind(column.name, kind);
  }
</script>

<div class="heading">
  <span class="name truncated" class:muted={column.isLeftOut} title={column.name}>
    {column.name}{#if column.field === null && dialog.target.table !== null}<span class="caption">
        &ensp;new field
      </span>{/if}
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
