<!-- @component The dialog that asks for a name, such as that of a table or a view. -->
<script lang="ts">
  import type { NameDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import TextField from "../controls/TextField.svelte";

  const { vm }: { vm: NameDialog } = $props();
</script>

<DialogFrame title={vm.title} onsubmit={vm.accept}>
  <TextField label="Name" bind:value={vm.name} error={vm.errors.name} hasInitialFocus />
  {#snippet actions()}
    <Button label="Cancel" look="outlined" command={vm.cancel} />
    <Button label={vm.acceptLabel} look="primary" command={vm.accept} />
  {/snippet}
</DialogFrame>
