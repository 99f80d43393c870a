<!-- @component The sign-up form, with its error and the progress of signing up. -->
<script lang="ts">
  import type { Form } from "./bindings.generated";

  const { vm }: { vm: Form } = $props();
</script>

<h1>Sign up</h1>
<label>Email <input bind:value={vm.email} /></label>
<p role="alert">{vm.errors.email}</p>
<button disabled={!vm.submit.canExecute} onclick={() => vm.submit()}>{vm.submit.label}</button>
{#if vm.submit.isRunning}
  <progress value={vm.submit.progress}></progress>
  <button onclick={vm.submit.cancel}>Stop</button>
{/if}
