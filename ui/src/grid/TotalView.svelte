<!--
  @component
  One total with its name, such as "Sum 1,250". Draws nothing without an aggregate.
-->
<script lang="ts">
  import type { Aggregate } from "../bindings.generated";
  import { aggregateNames } from "./aggregates";

  const { aggregate, total }: { aggregate: Aggregate | null; total: string } = $props();
</script>

{#if aggregate}
  <span class="name caption truncated">{aggregateNames[aggregate].short}</span>
  <span class="total truncated" title={total}>{total || "–"}</span>
{/if}

<style>
  /* In a narrow column the name is cut short before the figure is. */
  .name {
    flex-shrink: 1000;
  }

  .total {
    font-weight: 500;
    font-variant-numeric: tabular-nums;
  }
</style>
