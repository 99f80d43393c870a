<script lang="ts">
  import { X } from "@lucide/svelte";
  import type { Column, FieldType, FilterRow } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Select from "../controls/Select.svelte";
  import { fieldIcons } from "./field-icons";

  const {
    filter,
    columns,
    onremove,
  }: { filter: FilterRow; columns: Column[]; onremove: () => unknown } = $props();

  const placeholders: Partial<Record<FieldType, string>> = {
    text: "Text",
    date: "YYYY-MM-DD",
    "date-time": "YYYY-MM-DD",
  };
  const booleans = [
    { value: "true", label: "checked" },
    { value: "false", label: "unchecked" },
  ];
  const fields = $derived(
    columns.map(({ id, name, kind }) => ({ value: id, label: name, icon: fieldIcons[kind] })),
  );
</script>

<div class="row" role="group" aria-label="Filter">
  <Select label="Field" items={fields} bind:value={filter.field} />
  <Select label="Condition" items={filter.operators} bind:value={filter.operator} />
  {#if !filter.takesOperand}
    <span></span>
  {:else if filter.kind === "boolean"}
    <Select label="Value" items={booleans} bind:value={filter.operand} />
  {:else}
    <input
      class="field"
      aria-label="Value"
      aria-invalid={filter.problem !== null}
      placeholder={placeholders[filter.kind] ?? "Number"}
      spellcheck="false"
      bind:value={filter.operand}
      {@attach (input) => input.focus()}
    />
  {/if}
  <div class="remove">
    <Button label="Remove this filter" look="icon" icon={X} command={onremove} />
  </div>
  {#if filter.problem}<p>{filter.problem}</p>{/if}
</div>

<style>
  .row {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr)) auto;
    gap: 4px 8px;
  }

  p {
    grid-column: 1 / -2;
    color: var(--danger);
    font-size: 12px;
    text-align: end;
  }

  @media (width < 700px) {
    .row {
      grid-template-columns: repeat(2, minmax(0, 1fr)) auto;

      & > :global(:nth-child(3)) {
        grid-column: span 2;
      }
    }

    .remove {
      grid-area: 1 / 3;
    }
  }
</style>
