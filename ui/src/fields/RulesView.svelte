<!-- @component The field dialog's rules for a value, such as required, unique, or a range. -->
<script lang="ts">
  import type { RulesEditor } from "../bindings.generated";
  import Checkbox from "../controls/Checkbox.svelte";
  import SelectField from "../controls/SelectField.svelte";
  import TextField from "../controls/TextField.svelte";

  const { rules }: { rules: RulesEditor } = $props();
  const placeholder = $derived(rules.dateHint ?? undefined);
</script>

<div class="pair" role="group" aria-label="Rules">
  <Checkbox bind:checked={rules.required}>Required</Checkbox>
  <Checkbox bind:checked={rules.unique}>Unique</Checkbox>
  {#if rules.isWritten}
    <TextField label="Minimum length" bind:value={rules.minLength} error={rules.errors.minLength} />
    <TextField label="Maximum length" bind:value={rules.maxLength} error={rules.errors.maxLength} />
    <div class="full-width">
      <TextField
        label="Pattern"
        bind:value={rules.pattern}
        error={rules.errors.pattern}
        placeholder="A regular expression, such as [A-Z]+-[0-9]+"
      />
    </div>
  {:else if rules.hasRange}
    <TextField label="Minimum" bind:value={rules.min} error={rules.errors.min} {placeholder} />
    <TextField label="Maximum" bind:value={rules.max} error={rules.errors.max} {placeholder} />
  {/if}
  {#if rules.comparable.length > 0}
    <SelectField
      label="Compare with"
      items={[{ value: null, label: "No other field" }, ...rules.comparable]}
      bind:value={rules.compared}
    />
    {#if rules.compared}
      <SelectField label="This value must be" items={rules.operators} bind:value={rules.operator} />
    {/if}
  {/if}
</div>

<style>
  .full-width {
    grid-column: span 2;
  }
</style>
