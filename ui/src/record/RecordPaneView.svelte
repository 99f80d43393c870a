<script lang="ts">
  import CopyPlus from "~icons/lucide/copy-plus";
  import Trash from "~icons/lucide/trash";
  import type { AppRoute, TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import { focusRecords } from "../controls/focus";
  import FormView from "./FormView.svelte";

  const { page, onnavigate }: { page: TablePage; onnavigate: (route: AppRoute) => unknown } =
    $props();
  const { pane, records } = $derived(page);
</script>

<FormView owner={pane} {onnavigate}>
  {#snippet tools()}
    {#if pane.related && page.grid.selectedCount === 1}
      <Button
        label="Duplicate this record"
        look="icon"
        icon={CopyPlus}
        command={records.duplicate}
      />
      <Button label="Delete this record" look="icon" icon={Trash} command={records.delete} />
      {#if records.openWindow.canExecute}<CommandButton
          look="icon"
          command={records.openWindow}
        />{/if}
    {/if}
    <div class="close"><CommandButton look="icon" command={pane.close} onrun={focusRecords} /></div>
  {/snippet}
</FormView>

<style>
  .close {
    display: var(--close-display, flex);
  }
</style>
