<script lang="ts">
  import { CircleAlert, Rows3, SearchX } from "@lucide/svelte";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import EmptyState from "../controls/EmptyState.svelte";
  import Progress from "../controls/Progress.svelte";
  import GridView from "../grid/GridView.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import Toolbar from "./Toolbar.svelte";

  const { vm: page }: { vm: TablePage } = $props();

  let grid = $state<GridView>();
  const focusGrid = (): void => grid?.focus();
</script>

<div class="table">
  <Toolbar {page} onleave={focusGrid} />
  <div class="content">
    <GridView bind:this={grid} {page} />
    {#if page.refresh.error}
      <div class="state">
        <EmptyState
          icon={CircleAlert}
          title="The records cannot be shown"
          text={page.refresh.error}
        >
          <Button label="Try again" look="outlined" command={page.retry} />
        </EmptyState>
      </div>
    {:else if !page.counts}
      <div class="state delayed">
        <EmptyState
          icon={Rows3}
          title="Reading records"
          text="This takes a moment in a large table."
        >
          <div style:width="200px">
            <Progress label="Reading records" fraction={page.refresh.progress} />
          </div>
        </EmptyState>
      </div>
    {:else if page.counts.total === 0}
      <div class="state">
        <EmptyState icon={Rows3} title="No records yet" text="Add the first one and start typing.">
          <CommandButton look="primary" command={page.addRecord} onrun={focusGrid} />
        </EmptyState>
      </div>
    {:else if page.counts.shown === 0}
      <div class="state">
        <EmptyState
          icon={SearchX}
          title="No records match"
          text="Try a shorter search, or fewer filters."
        >
          <Button
            label="Show all records"
            look="outlined"
            command={() => page.showAll().then(focusGrid)}
          />
        </EmptyState>
      </div>
    {/if}
  </div>
</div>

<style>
  .table {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }

  .content {
    position: relative;
    isolation: isolate;
  }

  .state {
    position: absolute;
    z-index: 5;
    inset: 32px 0 0;
    background: var(--surface);
  }
</style>
