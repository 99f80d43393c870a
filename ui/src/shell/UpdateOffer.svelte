<!-- @component Checks for a newer version after the launch, and offers to install it. -->
<script lang="ts">
  import { onMount } from "svelte";
  import { afterNextPaint } from "../after-paint";
  import type { Updates } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Progress from "../controls/Progress.svelte";

  const { updates }: { updates: Updates } = $props();

  // The check waits for the first paint, so that it does not slow the launch.
  onMount(() => afterNextPaint(() => updates.checkQuietly()));
</script>

{#if updates.offer !== null}
  <section class="floating" aria-label="Update">
    <p role="status">Kartei {updates.offer} is available</p>
    {#if updates.install.isRunning}
      <div><Progress label="Downloading the update" fraction={updates.install.progress} /></div>
      <Button label="Cancel" look="outlined" command={updates.later} />
    {:else}
      <Button label="Later" look="outlined" command={updates.later} />
      <Button label="Install" look="primary" command={updates.install} />
    {/if}
  </section>
{/if}

<style>
  section {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 8px 8px 8px 16px;
  }

  p {
    flex: 1;
    overflow-wrap: anywhere;
  }

  div {
    width: 96px;
  }
</style>
