<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { Prompt } from "../bindings.generated";
  import Button from "../controls/Button.svelte";

  const { vm }: { vm: Prompt } = $props();
</script>

<Dialog.Title><span class="title">{vm.title}</span></Dialog.Title>
<Dialog.Description class="muted">{vm.message}</Dialog.Description>
<div class="actions">
  {#if vm.cancelLabel}<Button label={vm.cancelLabel} look="outlined" command={vm.cancel} />{/if}
  <Button
    label={vm.acceptLabel}
    look={vm.isDestructive ? "danger" : "primary"}
    command={vm.accept}
  />
</div>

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
