<script lang="ts">
  import { AlertDialog } from "bits-ui";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { formatRecords } from "../format";

  const { page, onclose }: { page: TablePage; onclose: () => void } = $props();

  function returnFocus(event: Event): void {
    event.preventDefault();
    onclose();
  }
</script>

<AlertDialog.Root bind:open={() => page.pendingDeletion > 0, () => page.cancelDeletion()}>
  <AlertDialog.Portal>
    <AlertDialog.Overlay class="scrim" />
    <AlertDialog.Content class="floating dialog" onCloseAutoFocus={returnFocus}>
      <AlertDialog.Title>
        <span class="title">Delete {formatRecords(page.pendingDeletion)}?</span>
      </AlertDialog.Title>
      <AlertDialog.Description class="muted">This cannot be undone.</AlertDialog.Description>
      <div class="actions">
        <Button label="Cancel" look="outlined" command={page.cancelDeletion} />
        <Button label="Delete" look="danger" command={page.confirmDeletion} />
      </div>
    </AlertDialog.Content>
  </AlertDialog.Portal>
</AlertDialog.Root>

<style>
  .title {
    font-size: 15px;
    font-weight: 600;
  }

  .actions {
    display: flex;
    justify-content: end;
    gap: 8px;
    margin-top: 16px;
  }
</style>
