<!--
  @component
  Covers the layout while it has no records to show, and says why: they cannot be read, they are
  being read, the table is empty, or none match.
-->
<script lang="ts">
  import CircleAlert from "~icons/lucide/circle-alert";
  import Rows3 from "~icons/lucide/rows-3";
  import SearchX from "~icons/lucide/search-x";
  import type { Shell, TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import EmptyState from "../controls/EmptyState.svelte";
  import { focusRecords } from "../controls/focus";
  import { happenedWithin } from "../controls/mouse";
  import Progress from "../controls/Progress.svelte";

  const { shell, page }: { shell: Shell; page: TablePage } = $props();

  /** A click on the overlay leaves the focus with the records, since that is where a paste goes. */
  function onmousedown(event: MouseEvent): void {
    if (happenedWithin(event, "button, .selectable")) return;
    const tookFocus = focusRecords();
    if (tookFocus) event.preventDefault();
  }
</script>

{#if page.refresh.error || !page.counts?.shown}
  <div
    class="state"
    role="presentation"
    {onmousedown}
    class:delayed={!page.counts}
    style:top={page.layout.$type === "Grid" ? "var(--row-height)" : 0}
  >
    {#if page.refresh.error}
      <EmptyState icon={CircleAlert} title="The records cannot be shown" text={page.refresh.error}>
        <Button label="Try again" look="outlined" command={page.refresh} />
        <CommandButton look="outlined" command={shell.showBackups} />
      </EmptyState>
    {:else if !page.counts}
      <EmptyState icon={Rows3} title="Reading records" text="This takes a moment in a large table.">
        <div style:width="200px">
          <Progress label="Reading records" fraction={page.refresh.progress} />
        </div>
      </EmptyState>
    {:else if page.counts.total === 0}
      <EmptyState
        icon={Rows3}
        title="No records yet"
        text="Add the fields that you need, then the first record."
      >
        <CommandButton look="outlined" command={page.fields.add} />
        <CommandButton look="primary" command={page.records.add} onrun={focusRecords} />
      </EmptyState>
    {:else}
      <EmptyState
        icon={SearchX}
        title="No records match"
        text="Try a shorter search, or fewer filters."
      >
        <Button
          label="Show all records"
          look="outlined"
          command={page.arrangement.filter.showAll}
          onrun={focusRecords}
        />
      </EmptyState>
    {/if}
  </div>
{/if}

<style>
  .state {
    position: absolute;
    z-index: 5;
    inset: 0;
    background: var(--surface);
  }
</style>
