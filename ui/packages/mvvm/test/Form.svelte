<script>
  const { vm } = $props();
</script>

<input bind:value={vm.text} />
<output>{vm.length}</output>
