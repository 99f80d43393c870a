<!--
  @component
  The dialog that makes a live table or changes its source. The user previews the source first, and
  then accepts it.
-->
<script lang="ts">
  import type { SignIn, SourceDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import type { Option } from "../controls/menu";
  import Progress from "../controls/Progress.svelte";
  import SelectField from "../controls/SelectField.svelte";
  import TextField from "../controls/TextField.svelte";
  import SourceSampleView from "./SourceSampleView.svelte";

  const signIns: Option<SignIn>[] = [
    { value: "none", label: "None" },
    { value: "bearer", label: "Bearer token" },
    { value: "header", label: "API key in a header" },
  ];

  const { vm }: { vm: SourceDialog } = $props();
  const nextStep = $derived(vm.sample ? vm.accept : vm.preview);
  const nextStepLabel = $derived.by(() => {
    if (!vm.sample) return "Preview";
    return vm.isNew ? "Add the table" : "Save";
  });

  /** Cancel stops a preview that is being fetched, and otherwise closes the dialog. */
  const cancel = $derived(vm.preview.isRunning ? () => vm.preview.cancel() : vm.cancel);
</script>

<DialogFrame
  title={vm.isNew ? "New live table" : "Change the source"}
  width={680}
  onsubmit={nextStep}
>
  <TextField
    label="Address"
    bind:value={vm.url}
    error={vm.errors.url}
    hint="A list in JSON or CSV, or a stream of JSON over a WebSocket or Server-Sent Events."
    placeholder="https://example.com/prices.json"
    hasInitialFocus
  />
  <div class="row">
    <SelectField label="Sign-in" items={signIns} bind:value={vm.signIn} />
    {#if vm.signIn === "header"}
      <TextField label="Header" bind:value={vm.header} error={null} />
    {/if}
    {#if vm.signIn !== "none"}
      <div class:wide={vm.signIn === "bearer"}>
        <TextField
          label={vm.signIn === "header" ? "Key" : "Token"}
          bind:value={vm.secret}
          error={null}
          isSecret
        />
      </div>
    {/if}
  </div>
  {#if vm.signIn !== "none"}<p class="caption">{vm.secretNote}</p>{/if}
  {#if vm.isExposed}
    <div class="notice">
      <p>Over plain http, others on the network can read it.</p>
      <Checkbox bind:checked={vm.allowsPlainHttp}>Send it anyway</Checkbox>
    </div>
  {/if}
  <details>
    <summary class="caption">Paths within JSON</summary>
    <div class="row">
      <TextField label="To the records" bind:value={vm.list} error={null} placeholder="Automatic" />
      <TextField
        label="To a list's next page"
        bind:value={vm.next}
        error={null}
        placeholder="Automatic"
      />
    </div>
  </details>
  {#if vm.sample}
    <div class="row">
      {#if vm.isNew}
        <TextField label="Table" bind:value={vm.name} error={vm.errors.name} />
        <SelectField
          label="Match records by"
          items={vm.sample.columns.map(({ name }) => ({ value: name, label: name }))}
          bind:value={vm.key}
        />
      {/if}
      {#if !vm.sample.isStream}
        <SelectField label="Refresh" items={vm.schedules} bind:value={vm.minutes} />
      {/if}
    </div>
    <SourceSampleView sample={vm.sample} />
  {/if}
  {#snippet note()}
    {#if vm.preview.isRunning}<Progress label="Fetching" fraction={vm.preview.progress} />{/if}
    {#if vm.failure}<p class="error selectable" role="alert">{vm.failure}</p>{/if}
  {/snippet}
  {#snippet actions()}
    <Button label="Cancel" look="outlined" command={cancel} />
    <Button label={nextStepLabel} look="primary" command={nextStep} />
  {/snippet}
</DialogFrame>

<style>
  summary {
    width: fit-content;
    border-radius: var(--radius);
  }

  details .row {
    margin-top: 8px;
  }

  .row {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
  }

  @media (width >= 700px) {
    .row {
      grid-template-columns: repeat(3, minmax(0, 1fr));
    }

    .wide {
      grid-column: span 2;
    }
  }
</style>
