<!-- @component A row of large buttons, each a way to get started. -->
<script lang="ts">
  import type { StartOption } from "./start-options";

  const { options, disabled }: { options: StartOption[]; disabled: boolean } = $props();
</script>

<div class="options">
  {#each options as { label, hint, icon: Icon, run } (label)}
    <button type="button" {disabled} onclick={() => run()}>
      <Icon />
      <span class="label">{label}</span>
      <span class="hint muted">{hint}</span>
    </button>
  {/each}
</div>

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(168px, 1fr));
    gap: 8px;

    & :global(svg) {
      grid-row: span 2;
      width: 20px;
      height: 20px;
      color: var(--accent);
    }
  }

  button {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    column-gap: 12px;
    padding: 12px 16px;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);

    &:hover:enabled {
      border-color: var(--accent);
    }

    &:disabled {
      opacity: 0.5;
    }
  }

  .label {
    font-weight: 500;
  }

  .hint {
    font-size: 12px;
    line-height: 16px;
  }
</style>
