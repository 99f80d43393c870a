<!-- @component The dialog with a bar chart of a field's values. A click on a bar filters by it. -->
<script lang="ts">
  import type { FieldSummary } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import { formatCount, formatRecords } from "../format.svelte";

  const { vm }: { vm: FieldSummary } = $props();
  const valueNoun = $derived(vm.distinct === 1 ? "value" : "values");
</script>

<DialogFrame title={vm.name} width={520}>
  <p class="muted">
    {formatRecords(vm.records)}, {formatCount(vm.distinct)} different {valueNoun}.
    {#if vm.bars.length > 0}Pick {vm.isHistogram ? "a range" : "a value"} to filter by it.{/if}
  </p>
  <div class="bars" class:histogram={vm.isHistogram}>
    {#each vm.bars as { label, count, share, isValue }, index (index)}
      <button type="button" class:muted={!isValue} title={label} onclick={() => vm.pick(index)}>
        <span class="truncated">{label}</span>
        <span class="bar" style:width="{share}%"></span>
        <span class="count">{formatCount(count)}</span>
      </button>
    {/each}
  </div>
  {#snippet actions()}<Button label="Close" look="outlined" command={vm.close} />{/snippet}
</DialogFrame>

<style>
  .bars {
    display: grid;
    margin: 0 -8px;
    font-variant-numeric: tabular-nums;
  }

  button {
    display: grid;
    grid-template-columns: minmax(0, 4fr) 5fr 64px;
    align-items: center;
    gap: 12px;
    height: var(--control-height);
    padding: 0 8px;
    border-radius: var(--radius);
    outline-offset: -2px;

    &:hover {
      background: var(--hover);
    }
  }

  .bar {
    height: 12px;
    border-radius: 0 3px 3px 0;
    background: var(--accent);
  }

  .histogram .bar {
    height: calc(100% - 2px);
  }

  .muted .bar {
    background: var(--line-strong);
  }

  .count {
    text-align: end;
  }
  @media (width < 700px) {
    button {
      grid-template-columns: minmax(0, 1fr) 64px 56px;
      gap: 8px;
    }
  }
</style>
