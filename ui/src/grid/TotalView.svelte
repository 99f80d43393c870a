<script lang="ts" module>
  import type { Aggregate } from "../bindings.generated";

  export const aggregates: Record<Aggregate, { label: string; short: string }> = {
    count: { label: "Count of values", short: "Count" },
    sum: { label: "Sum", short: "Sum" },
    average: { label: "Average", short: "Avg" },
    minimum: { label: "Minimum", short: "Min" },
    maximum: { label: "Maximum", short: "Max" },
  };
</script>

<script lang="ts">
  const { aggregate, total }: { aggregate: Aggregate | null; total: string } = $props();
</script>

{#if aggregate}
  <span class="name caption truncated">{aggregates[aggregate].short}</span>
  <span class="total truncated" title={total}>{total || "–"}</span>
{/if}

<style>
  .name {
    flex-shrink: 1000;
  }

  .total {
    font-weight: 500;
    font-variant-numeric: tabular-nums;
  }
</style>
