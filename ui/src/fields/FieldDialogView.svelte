<!--
  @component
  The dialog that adds or edits a field: its name, type, default value and rules, with a preview of
  how the stored values would fit.
-->
<script lang="ts">
  import Check from "~icons/lucide/check";
  import TriangleAlert from "~icons/lucide/triangle-alert";
  import type { DateOrder, DecimalMark, FieldDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import type { Option } from "../controls/menu";
  import Progress from "../controls/Progress.svelte";
  import SelectField from "../controls/SelectField.svelte";
  import TextField from "../controls/TextField.svelte";
  import { formatCount } from "../format.svelte";
  import ChoicesView from "./ChoicesView.svelte";
  import RulesView from "./RulesView.svelte";
  import { fieldTypeOptions, fieldTypes, isDate, isNumber } from "./types";

  const dateOrders: Option<DateOrder | null>[] = [
    { value: null, label: "2024-12-31 only" },
    { value: "dmy", label: "Also 31/12/2024" },
    { value: "mdy", label: "Also 12/31/2024" },
    { value: "ymd", label: "Also 24/12/31" },
  ];
  const decimalMarks: Option<DecimalMark>[] = [
    { value: "point", label: "1,234.56" },
    { value: "comma", label: "1.234,56" },
  ];

  const { vm }: { vm: FieldDialog } = $props();
  const { editor } = $derived(fieldTypes[vm.kind]);

  const defaultPlaceholder = $derived.by(() => {
    if (isDate(vm.kind)) return "A date, or today";
    if (editor === "records") return "A record’s key";
    return "None";
  });

  /** A default value is text for every type of field, so a checkbox's is "true" or blank. */
  function setCheckedByDefault(isChecked: boolean): void {
    vm.default = isChecked ? "true" : "";
  }

  function allValuesFitMessage(count: number): string {
    return count === 1 ? "The one value fits." : `All ${formatCount(count)} values fit.`;
  }
</script>

<DialogFrame title={vm.isNew ? "Add a field" : "Edit the field"} width={480} onsubmit={vm.save}>
  <div class="pair">
    <TextField label="Name" bind:value={vm.name} error={vm.errors.name} hasInitialFocus />
    <SelectField label="Type" items={fieldTypeOptions} bind:value={vm.kind} />
  </div>
  {#if editor === "records"}
    <div class="pair">
      <SelectField label="Table" items={vm.link.tables} bind:value={vm.link.table} />
      <SelectField label="Match and show by" items={vm.link.keys} bind:value={vm.link.key} />
    </div>
  {:else if editor === "choices"}
    <ChoicesView dialog={vm} />
  {/if}
  {#if vm.hasDefault}
    <div class="pair">
      {#if editor === "checkbox"}
        <Checkbox bind:checked={() => vm.default === "true", setCheckedByDefault}>
          Checked in new records
        </Checkbox>
      {:else}
        <TextField
          label="Default value"
          bind:value={vm.default}
          error={vm.errors.default}
          placeholder={defaultPlaceholder}
        />
      {/if}
      {#if isDate(vm.kind)}
        <SelectField label="Date format" items={dateOrders} bind:value={vm.dateOrder} />
      {:else if isNumber(vm.kind)}
        <SelectField label="Number format" items={decimalMarks} bind:value={vm.decimalMark} />
      {/if}
    </div>
  {/if}
  {#if isNumber(vm.kind)}<Checkbox bind:checked={vm.isBar}>Draw as a bar</Checkbox>{/if}
  <hr />
  <RulesView rules={vm.rules} />

  {#snippet note()}
    <div role="status" aria-label="Preview">
      {#if vm.save.isRunning}
        <div class="note muted">
          <span class="label">Writing changes</span>
          <Progress label="Writing changes" fraction={vm.saving.progress} />
        </div>
      {:else if vm.warnings.length > 0}
        <p class="note warning">
          <TriangleAlert />
          <span>
            {vm.warnings.join(" ")} Nothing is lost: they are kept and flagged.
          </span>
        </p>
      {:else if vm.values}
        <p class="note muted">
          <Check />{allValuesFitMessage(vm.values)}
        </p>
      {/if}
    </div>
  {/snippet}
  {#snippet actions()}
    <Button label="Cancel" look="outlined" command={vm.cancel} />
    <Button label={vm.isNew ? "Add" : "Save"} look="primary" command={vm.save} />
  {/snippet}
</DialogFrame>

<style>
  .note {
    display: flex;
    gap: 8px;
    margin-top: 4px;
    padding: 8px 12px;
    border-radius: var(--radius);
    background: var(--hover);

    & :global(svg) {
      margin-top: 2px;
    }
  }

  .warning {
    background: var(--warning-tint);
    color: var(--warning);
  }

  .label {
    flex: none;
  }
  .note :global([role="progressbar"]) {
    align-self: center;
  }
</style>
