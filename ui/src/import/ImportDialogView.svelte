<!--
  @component
  The dialog that previews an import: how the file is read, where its records go, any questions, and
  the first records.
-->
<script lang="ts">
  import CircleAlert from "~icons/lucide/circle-alert";
  import Info from "~icons/lucide/info";
  import type { ImportDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import Progress from "../controls/Progress.svelte";
  import QuestionsView from "./QuestionsView.svelte";
  import ImportSampleView from "./ImportSampleView.svelte";
  import ImportSettingsView from "./ImportSettingsView.svelte";
  import ImportTablesView from "./ImportTablesView.svelte";

  const { vm }: { vm: ImportDialog } = $props();
</script>

<DialogFrame title="Import {vm.file}" width={920} onsubmit={vm.accept}>
  {#if vm.hasSeveralFiles}<ImportTablesView dialog={vm} />{/if}
  <ImportSettingsView
    settings={vm.settings}
    target={vm.target}
    hasSeveralFiles={vm.hasSeveralFiles}
  />
  {#if !vm.hasSeveralFiles && vm.tabs.length > 0}<ImportTablesView dialog={vm} />{/if}
  {#if vm.questions.length > 0}<QuestionsView dialog={vm} />{/if}
  {#key vm.settings.sheet}
    <div class="sample" class:stale={vm.records === null}>
      {#if vm.problem}
        <p class="problem" role="alert"><CircleAlert />{vm.problem}</p>
      {:else}
        <ImportSampleView dialog={vm} />
      {/if}
    </div>
  {/key}
  {#if vm.remarks.length > 0}
    <ul class="muted" aria-label="Remarks">
      {#each vm.remarks as remark, index (index)}<li><Info /><span>{remark}</span></li>{/each}
    </ul>
  {/if}
  {#snippet actions()}
    <div class="status muted" role="status" aria-label="Preview">
      {#if vm.summary !== null}
        {vm.summary}
      {:else if !vm.problem}
        <div class="meter delayed">
          <Progress label="Reading the file" fraction={vm.scan.progress} />
        </div>
      {/if}
    </div>
    {#if vm.hasSeveralFiles}
      <Button label="One file at a time" look="outlined" command={vm.takeOneAtATime} />
    {/if}
    <Button label="Cancel" look="outlined" command={vm.cancel} />
    <Button label="Import" look="primary" command={vm.accept} />
  {/snippet}
</DialogFrame>

<style>
  .sample {
    height: 256px;
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }

  /* The sample fades while the file is read again. The delay keeps a quick read from flickering. */
  .stale :global(table) {
    opacity: 0.4;
    transition: opacity 120ms 200ms;
  }

  .problem,
  li {
    display: flex;
    gap: 8px;

    & :global(svg) {
      margin-top: 2px;
    }
  }

  .problem {
    padding: 16px;
    color: var(--danger);
  }

  .status {
    display: flex;
    flex: 1 0 200px;
    align-items: center;
  }

  .meter {
    width: 160px;
  }
</style>
