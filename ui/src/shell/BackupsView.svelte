<!-- @component The dialog that lists the backups, to restore one or to make another. -->
<script lang="ts">
  import type { BackupsDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import Progress from "../controls/Progress.svelte";

  const { vm }: { vm: BackupsDialog } = $props();
</script>

<DialogFrame title="Backups" width={520}>
  <p class="muted">
    Kartei backs up an open database every hour, if it has changed. Restoring makes a new database,
    and overwrites nothing.
  </p>
  <ul>
    {#each vm.entries as { name, time, size }, index (index)}
      <li>
        <span class="name truncated">{name}</span>
        <span class="muted">{time}</span>
        <span class="size muted">{size}</span>
        <button
          type="button"
          class="button outlined"
          aria-label="Restore {name} of {time}"
          onclick={() => vm.restore(index)}
        >
          Restore
        </button>
      </li>
    {:else}
      <li class="muted">There are no backups yet.</li>
    {/each}
  </ul>
  {#snippet note()}
    <p class="caption selectable">They are in {vm.folder}</p>
    {#if vm.backUp.isRunning}<Progress label="Backing up" fraction={vm.backUp.progress} />{/if}
  {/snippet}
  {#snippet actions()}
    <Button label="Back up now" look="outlined" command={vm.backUp} />
    <Button label={vm.backUp.isRunning ? "Cancel" : "Done"} look="primary" command={vm.close} />
  {/snippet}
</DialogFrame>

<style>
  ul {
    border-top: 1px solid var(--line);
  }

  li {
    display: flex;
    align-items: center;
    gap: 12px;
    min-height: 44px;
    border-bottom: 1px solid var(--line);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .name {
    flex: 1;
    font-weight: 500;
  }

  .size {
    min-width: 64px;
    text-align: end;
  }

  @media (width < 700px) {
    .size {
      display: none;
    }
  }
</style>
