<script lang="ts">
  import { Check } from "@lucide/svelte";
  import type { Shell, TablePage } from "../bindings.generated";
  import Progress from "../controls/Progress.svelte";
  import { formatCount, formatRecords } from "../format";

  const { shell, page }: { shell: Shell; page: TablePage | null } = $props();

  const selection = $derived(page?.grid.selection);
</script>

<footer class="muted">
  {#if page?.counts}
    {@const { shown, total } = page.counts}
    <span role="status" aria-label="Records">
      {shown === total ? "" : `${formatCount(shown)} of `}{formatRecords(total)}
    </span>
  {/if}
  {#if selection && selection.last > selection.first}
    <span>{formatCount(selection.last - selection.first + 1)} selected</span>
  {/if}

  {#if shell.load.isRunning}
    <div class="activity delayed">
      <span class="truncated">{shell.activity}</span>
      <div class="meter"><Progress label={shell.activity} fraction={shell.load.progress} /></div>
      <button type="button" onclick={shell.load.cancel}>Cancel</button>
    </div>
  {:else if page?.refresh.isRunning}
    <div class="activity delayed">
      <span>Reading records</span>
      <div class="meter"><Progress label="Reading records" fraction={page.refresh.progress} /></div>
    </div>
  {/if}
  {#if page}
    <span class="saved" aria-label="Save state" role="status">
      {#if page.grid.save.isRunning || page.addRecord.isRunning || (page.deleteRecords.isRunning && shell.dialogs.stack.length === 0)}
        Saving…
      {:else if page.grid.draft !== null}
        Editing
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
    margin-left: auto;

    & :global(svg) {
      width: 14px;
    }
  }

  .meter {
    flex: 0 1 120px;
    width: 120px;
  }

  button {
    color: var(--accent);
    font-weight: 500;
  }
</style>
