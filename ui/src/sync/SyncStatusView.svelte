<!--
  @component
  The status bar's sync buttons: the state of the sync, which opens a panel with details, and the
  number of conflicts.
-->
<script lang="ts">
  import CloudAlert from "~icons/lucide/cloud-alert";
  import CloudCheck from "~icons/lucide/cloud-check";
  import CloudOff from "~icons/lucide/cloud-off";
  import RefreshCw from "~icons/lucide/refresh-cw";
  import TriangleAlert from "~icons/lucide/triangle-alert";
  import { Popover } from "bits-ui";

  import type { SyncStatus } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { returnFocus } from "../controls/focus";
  import Progress from "../controls/Progress.svelte";

  const icons = { synced: CloudCheck, busy: RefreshCw, offline: CloudOff, attention: CloudAlert };

  const { sync }: { sync: SyncStatus } = $props();
  /** The panel's buttons. The first is the primary one. */
  const availableCommands = $derived(
    [sync.adopt, sync.syncNow, sync.enterToken, sync.stop].filter((command) => command.canExecute),
  );
  let isOpen = $state(false);
</script>

<!--
  The sync label's width changes often. The status bar aligns these buttons to the right, so
  the conflicts button comes second, where it stays still under the pointer.
-->
{#if sync.summary}
  {@const { mood, label, remote, details, progress } = sync.summary}
  {@const Icon = icons[mood]}
  <Popover.Root bind:open={isOpen}>
    <Popover.Trigger class="sync-status {mood}" aria-label="Sync: {label}">
      <Icon /><span>{label}</span>
    </Popover.Trigger>
    <Popover.Portal>
      <Popover.Content
        class="floating panel"
        style="z-index: 61"
        role="dialog"
        aria-label="Sync"
        side="top"
        align="end"
        sideOffset={8}
        collisionPadding={8}
        onCloseAutoFocus={returnFocus}
      >
        <div class="body">
          <div>
            <h2>{label}</h2>
            <p class="caption selectable">{remote}</p>
          </div>
          {#if progress !== null}<Progress label="Syncing" fraction={progress} />{/if}
          {#each details as detail, index (index)}<p class="selectable">{detail}</p>{/each}
          <div class="actions">
            {#each availableCommands as command, index (command.label)}
              <Button
                label={command.label}
                look={index === 0 ? "primary" : "outlined"}
                {command}
                onrun={() => (isOpen = false)}
              />
            {/each}
          </div>
        </div>
      </Popover.Content>
    </Popover.Portal>
  </Popover.Root>
{/if}
{#if sync.conflicts}
  <button
    type="button"
    class="sync-status attention"
    aria-label={sync.conflicts}
    onclick={() => sync.showConflicts()}
  >
    <TriangleAlert /><span>{sync.conflicts}</span>
  </button>
{/if}

<style>
  :global(.sync-status) {
    display: flex;
    flex: none;
    align-items: center;
    gap: 4px;
    height: 24px;
    margin: 0 -6px;
    padding: 0 6px;
    border-radius: var(--radius);

    &:hover {
      background: var(--hover);
    }

    &.attention {
      color: var(--warning);
      font-weight: 500;
    }

    & :global(svg) {
      width: 14px;
    }
  }

  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    width: min(384px, 100vw - 16px);
    max-height: 70vh;
    padding: 12px 16px 16px;
    overflow: hidden auto;
    overflow-wrap: anywhere;
  }

  h2 {
    font-size: 13px;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
    margin-top: 4px;
  }

  @media (width < 1000px) {
    /* The class is repeated to make this rule more specific than the one above. */
    :global(.sync-status.sync-status) {
      margin: 0;
    }

    span {
      display: none;
    }
  }
</style>
