<!-- @component One filter: a field, a condition and, if the condition takes one, a value. -->
<script lang="ts">
  import X from "~icons/lucide/x";
  import type { FieldId, FilterRow } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import type { Option } from "../controls/menu";
  import Select from "../controls/Select.svelte";

  interface Props {
    filter: FilterRow;
    fields: Option<FieldId>[];
    onremove: () => unknown;
  }

  const { filter, fields, onremove }: Props = $props();
</script>

<div class="row" role="group" aria-label="Filter">
  <Select label="Field" items={fields} bind:value={filter.field} />
  <Select label="Condition" items={filter.operators} bind:value={filter.operator} />
  {#if !filter.takesOperand}
    <!-- The empty cell keeps the remove button in the last column. -->
    <span></span>
  {:else if filter.operands}
    <Select label="Value" items={filter.operands} bind:value={filter.operand} />
  {:else}
    <input
      class="field"
      aria-label="Value"
      aria-invalid={filter.problem !== null}
      placeholder={filter.placeholder}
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
    margin-right: -8px;
  }

  p {
    grid-column: 1 / -2;
    color: var(--danger);
    font-size: 12px;
    text-align: end;
  }

  /* In a narrow window the value, which is the third child, gets a line of its own. */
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
