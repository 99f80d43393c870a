<!--
  @component
  The dialog that asks for a sync server's address and a token, or for a new token alone.
-->
<script lang="ts">
  import type { ConnectDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import Progress from "../controls/Progress.svelte";
  import TextField from "../controls/TextField.svelte";

  const { vm }: { vm: ConnectDialog } = $props();
</script>

<DialogFrame title={vm.title} width={460} onsubmit={vm.accept}>
  <p class="muted">{vm.explanation}</p>
  {#if vm.asksForAddress}
    <TextField
      label="Server"
      bind:value={vm.server}
      error={vm.errors.server}
      placeholder="https://kartei.example.com"
      hasInitialFocus
    />
    <TextField
      label="Remote"
      bind:value={vm.remote}
      error={vm.errors.remote}
      placeholder="The name that the token was made for"
    />
  {/if}
  <TextField
    label="Token"
    bind:value={vm.token}
    error={vm.errors.token}
    hint={vm.tokenNote}
    placeholder="From kartei-server token create"
    isSecret
    hasInitialFocus={!vm.asksForAddress}
  />
  {#if vm.isExposed && vm.asksForAddress}
    <div class="notice">
      <p>Over plain http, others on the network can read the token and the data.</p>
      <Checkbox bind:checked={vm.allowsPlainHttp}>Use it anyway</Checkbox>
    </div>
  {/if}
  {#snippet note()}
    {#if vm.accept.isRunning}<Progress label="Connecting" fraction={null} />{/if}
    {#if vm.failure}<p class="error selectable" role="alert">{vm.failure}</p>{/if}
  {/snippet}
  {#snippet actions()}
    <Button
      label={vm.asksForAddress ? "Cancel" : "Work offline"}
      look="outlined"
      command={vm.cancel}
    />
    <Button label={vm.acceptLabel} look="primary" command={vm.accept} />
  {/snippet}
</DialogFrame>
