<!-- @component A dialog with a message, and buttons to accept or cancel. -->
<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { Prompt } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";

  const { vm }: { vm: Prompt } = $props();
</script>

<DialogFrame title={vm.title}>
  <Dialog.Description class="muted" style="white-space: pre-line">{vm.message}</Dialog.Description>
  {#snippet actions()}
    {#if vm.cancelLabel}<Button label={vm.cancelLabel} look="outlined" command={vm.cancel} />{/if}
    <Button
      label={vm.acceptLabel}
      look={vm.isDestructive ? "danger" : "primary"}
      command={vm.accept}
    />
  {/snippet}
</DialogFrame>
