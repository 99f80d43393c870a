<!-- @component The dialog that asks what to do with a form's unsaved changes. -->
<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { UnsavedDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";

  const { vm }: { vm: UnsavedDialog } = $props();
</script>

<DialogFrame title="Save your changes?">
  <Dialog.Description class="muted">
    “{vm.record}” has unsaved changes.
    {#if !vm.save.canExecute}They cannot be saved until what the form points out is settled.{/if}
  </Dialog.Description>
  {#snippet actions()}
    <Button label="Keep editing" look="outlined" command={vm.keepEditing} />
    <Button label="Discard" look="outlined" command={vm.discard} />
    <Button label="Save" look="primary" command={vm.save} />
  {/snippet}
</DialogFrame>
