<!-- @component The dialog that asks which records to export, and in which format. -->
<script lang="ts">
  import type { ExportDialog, ExportFormat } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import type { Option } from "../controls/menu";
  import SelectField from "../controls/SelectField.svelte";

  const formats: Option<ExportFormat>[] = [
    { value: "xlsx", label: "Excel workbook" },
    { value: "csv", label: "CSV" },
    { value: "tsv", label: "TSV" },
    { value: "json", label: "JSON" },
    { value: "jsonl", label: "JSON Lines" },
    { value: "xml", label: "XML" },
  ];

  const { vm }: { vm: ExportDialog } = $props();
</script>

<DialogFrame title="Export">
  <SelectField label="Records" items={vm.extents} bind:value={vm.extent} />
  <SelectField label="Format" items={formats} bind:value={vm.format} />
  {#if vm.needsGuards}
    <Checkbox bind:checked={vm.guardsFormulas}>
      Put a ' before text that looks like a formula
    </Checkbox>
  {/if}
  {#snippet actions()}
    <Button label="Cancel" look="outlined" command={vm.cancel} />
    <Button label="Choose a file…" look="primary" command={vm.accept} />
  {/snippet}
</DialogFrame>
