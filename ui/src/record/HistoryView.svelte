<!-- @component The changes to one record, each with its fields' values before and after. -->
<script lang="ts">
  import ArrowRight from "~icons/lucide/arrow-right";
  import type { Related } from "../bindings.generated";

  const { related }: { related: Related } = $props();
</script>

<ul class="selectable" aria-label="History" aria-busy={related.loadHistory.isRunning}>
  {#each related.history as { time, action, changes }, index (index)}
    <li>
      <header>
        <h3>{action}</h3>
        <time class="caption">{time}</time>
      </header>
      {#each changes as { field, before, after } (field)}
        <p>
          <span class="muted">{field}:</span>
          {#if before}<del class="muted">{before}</del> <ArrowRight class="muted" />{/if}
          <span class:muted={!after}>{after || "blank"}</span>
        </p>
      {/each}
    </li>
  {/each}
</ul>

<style>
  li {
    padding: 8px 0;
    border-top: 1px solid var(--line-faint);
    overflow-wrap: anywhere;
  }

  header {
    display: flex;
    justify-content: space-between;
    gap: 8px;
  }

  time {
    flex: none;
    font-variant-numeric: tabular-nums;
  }

  p :global(svg) {
    width: 12px;
    vertical-align: -3px;
  }
</style>
