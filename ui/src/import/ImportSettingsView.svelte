<!--
  @component
  The import dialog's settings: which table the records go into, and how the file is read. Only the
  settings that apply to the file's format are shown.
-->
<script lang="ts">
  import type { ImportSettings, ImportTarget } from "../bindings.generated";
  import Checkbox from "../controls/Checkbox.svelte";
  import SelectField from "../controls/SelectField.svelte";
  import TextField from "../controls/TextField.svelte";

  interface Props {
    settings: ImportSettings;
    target: ImportTarget;
    hasSeveralFiles: boolean;
  }

  const { settings, target, hasSeveralFiles }: Props = $props();
  const offersAllSheets = $derived(settings.sheets.length > 0 && !hasSeveralFiles);
</script>

<div class="fields">
  {#if !target.allSheets}
    {#if target.tables.length > 1}
      <SelectField label="Into" items={target.tables} bind:value={target.table} />
    {/if}
    {#if target.table === null}
      <TextField
        label="Table name"
        bind:value={target.name}
        error={target.errors.name}
        hasInitialFocus
      />
    {:else}
      <SelectField label="Records" items={target.keys} bind:value={target.key} />
    {/if}
  {/if}
  {#if settings.sheets.length > 0 && !target.allSheets}
    <SelectField label={settings.sheetLabel} items={settings.sheets} bind:value={settings.sheet} />
  {/if}
  {#if settings.encodings.length > 0}
    <SelectField label="Encoding" items={settings.encodings} bind:value={settings.encoding} />
  {/if}
  {#if settings.delimiters.length > 0}
    <SelectField label="Delimiter" items={settings.delimiters} bind:value={settings.delimiter} />
  {/if}
  {#if settings.detectedFirstLine !== null}
    <TextField
      label="Starts on line"
      bind:value={settings.firstLine}
      error={settings.errors.firstLine}
      placeholder={String(settings.detectedFirstLine)}
    />
  {/if}
  <TextField
    label="Read as blank"
    bind:value={settings.nulls}
    error={null}
    placeholder="Such as NULL, n/a"
  />
</div>
{#if settings.detectedFirstLine !== null || offersAllSheets}
  <div class="switches">
    {#if settings.detectedFirstLine !== null}
      <Checkbox bind:checked={settings.hasHeader}>The first row has the names</Checkbox>
    {/if}
    {#if offersAllSheets}
      <Checkbox bind:checked={target.allSheets}>{settings.allSheetsLabel}</Checkbox>
    {/if}
  </div>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(132px, 1fr));
    gap: 12px;
  }

  .switches {
    display: flex;
    flex-wrap: wrap;
    column-gap: 24px;
    margin-block: -4px;
  }
</style>
