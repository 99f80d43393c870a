<!--
  @component
  The bar at the bottom of the workspace: the record count, any running task, the state of the sync,
  the page controls, and whether everything is saved.
-->
<script lang="ts">
  import type { CommandStatus } from "@kartei/mvvm";
  import Check from "~icons/lucide/check";
  import type { Shell, Workspace } from "../bindings.generated";
  import Progress from "../controls/Progress.svelte";
  import { formatCount, formatRecords } from "../format.svelte";
  import PageControls from "../table/PageControls.svelte";
  import SyncStatusView from "../sync/SyncStatusView.svelte";

  const { shell, workspace }: { shell: Shell; workspace: Workspace } = $props();
  const page = $derived(workspace.current?.$type === "TablePage" ? workspace.current : null);

  /** A dialog shows the progress of its own work, which the status bar then does not repeat. */
  const isDialogOpen = $derived(shell.dialogs.stack.length > 0);

  const isSaving = $derived.by(() => {
    if (page === null || isDialogOpen) return false;
    const writingCommands = [
      workspace.saving,
      page.saver.save,
      page.range.paste,
      page.range.clear,
      page.pane.save,
      page.records.add,
      page.records.duplicate,
      page.records.delete,
    ];
    return writingCommands.some((command) => command.isRunning);
  });

  /** For example "1,250 records", or "12 of 1,250 records" while some are filtered out. */
  function describeCounts(shown: number, total: number): string {
    if (shown === total) return formatRecords(total);
    return `${formatCount(shown)} of ${formatRecords(total)}`;
  }
</script>

{#snippet activity(
  label: string,
  command: Pick<CommandStatus, "progress">,
  cancel: () => unknown,
  canCancel = true,
)}
  <div class="activity delayed">
    <span class="truncated">{label}</span>
    <div class="meter"><Progress {label} fraction={command.progress} /></div>
    <button type="button" disabled={!canCancel} onclick={() => cancel()}>Cancel</button>
  </div>
{/snippet}

<footer class="muted">
  {#if page?.counts}
    {@const { shown, total } = page.counts}
    <span role="status" aria-label="Records">
      {describeCounts(shown, total)}
    </span>
  {/if}

  {#if shell.load.isRunning && !isDialogOpen}
    {@render activity(shell.activity, shell.load, shell.load.cancel)}
  {:else if workspace.saving.isRunning && !isDialogOpen}
    {@render activity(
      "Writing changes",
      workspace.saving,
      workspace.saving.cancel,
      workspace.saving.cancel.canExecute,
    )}
  {:else if workspace.exporter.write.isRunning}
    {@render activity("Exporting", workspace.exporter.write, workspace.exporter.write.cancel)}
  {:else if page?.refresh.isRunning}
    {@render activity("Reading records", page.refresh, page.stop)}
  {/if}
  <div class="gap"></div>
  <SyncStatusView sync={workspace.sync} />
  {#if page?.layout.$type === "Grid"}<div><PageControls {page} /></div>{/if}
  {#if page}
    <span class="saved" aria-label="Save state" role="status">
      {#if isSaving}
        Saving…
      {:else if page.grid.editor.draft !== null || page.pane.form?.isChanged}
        Editing
      {:else if page.saver.unsaved.length > 0}
        Not saved
      {:else if workspace.readOnlyReason}
        Read-only
      {:else}
        <Check /> Saved
      {/if}
    </span>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 16px;
    height: 32px;
    padding: 0 16px;
    border-top: 1px solid var(--line);
    background: var(--surface-header);
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .activity,
  .saved {
    display: flex;
    align-items: center;
    gap: 8px;
    min-width: 0;
  }

  .saved {
    flex: none;
    gap: 4px;
    justify-content: end;
    min-width: 56px;

    & :global(svg) {
      width: 14px;
    }
  }

  .gap {
    margin-left: auto;
  }

  .meter {
    flex: 0 1 120px;
    width: 120px;
  }

  @media (width < 700px) {
    footer {
      gap: 4px;
      padding: 0 8px;
    }
  }

  button {
    color: var(--accent);
    font-weight: 500;

    &:disabled {
      visibility: hidden;
    }
  }
</style>
