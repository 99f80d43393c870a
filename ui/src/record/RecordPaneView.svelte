<!-- @component The form beside a table's records, with buttons that act on its record. -->
<script lang="ts">
  import CopyPlus from "~icons/lucide/copy-plus";
  import Trash from "~icons/lucide/trash";
  import type { AppRoute, TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import { focusRecords } from "../controls/focus";
  import FormView from "./FormView.svelte";

  interface Props {
    page: TablePage;
    onnavigate: (route: AppRoute) => unknown;
  }

  const { page, onnavigate }: Props = $props();
  const { pane, records } = $derived(page);
</script>

<FormView owner={pane} {onnavigate}>
  {#snippet tools()}
    {#if pane.related && page.selection.count === 1}
      <Button
        label="Duplicate this record"
        look="icon"
        icon={CopyPlus}
        command={records.duplicate}
      />
      <Button label="Delete this record" look="icon" icon={Trash} command={records.delete} />
      {#if records.openWindow.canExecute}
        <CommandButton look="icon" command={records.openWindow} />
      {/if}
    {/if}
    <div class="close"><CommandButton look="icon" command={pane.close} onrun={focusRecords} /></div>
  {/snippet}
</FormView>

<style>
  /* TableView sets `--close-display` to hide the button where the pane cannot be closed. */
  .close {
    display: var(--close-display, flex);
  }
</style>
