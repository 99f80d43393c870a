<!--
  @component
  The strip above a live table: its source, how the last refresh went, and the button for the next
  step. Draws nothing for other tables.
-->
<script lang="ts">
  import Ellipsis from "~icons/lucide/ellipsis";
  import Rss from "~icons/lucide/rss";
  import TriangleAlert from "~icons/lucide/triangle-alert";

  import type { SourceBar } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { commandIcons } from "../controls/command-icons";
  import CommandButton from "../controls/CommandButton.svelte";
  import { focusRecords } from "../controls/focus";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import Progress from "../controls/Progress.svelte";

  const { bar }: { bar: SourceBar } = $props();

  function sourceMenu(): MenuSections {
    const entries = [bar.edit, bar.remove].map((command) => ({
      label: command.label,
      icon: commandIcons[command.icon],
      run: command,
    }));
    return [entries];
  }
</script>

{#if bar.summary}
  {@const { host, state, problem, warnings, progress, paused } = bar.summary}
  <section aria-label="Source" class:has-problem={problem} class:paused>
    {#if problem}<TriangleAlert />{:else}<Rss />{/if}
    <div class="text">
      <p><span class="host">{host}</span> <span class="muted">{state}</span></p>
      {#if problem}<p class="selectable" role="status">{problem}</p>{/if}
      {#each warnings as warning (warning)}<p class="muted">{warning}</p>{/each}
    </div>
    {#if progress !== null}
      <!-- A progress of 0 is shown as unknown, so that the bar is animated. -->
      <div class="meter"><Progress label="Refreshing" fraction={progress || null} /></div>
    {/if}
    {#if bar.allow.canExecute}
      <Button label="Allow" look="outlined" command={bar.allow} onrun={focusRecords} />
    {:else if bar.needsSecret}
      <Button label="Enter it…" look="outlined" command={bar.edit} />
    {:else if bar.stop.canExecute}
      <Button
        label={progress === null ? "Pause" : "Cancel"}
        command={bar.stop}
        onrun={focusRecords}
      />
    {:else if paused}
      <Button label="Resume" command={bar.refresh} onrun={focusRecords} />
    {:else}
      <CommandButton command={bar.refresh} iconOnlyWhenNarrow onrun={focusRecords} />
    {/if}
    <Menu label="More for the source" sections={sourceMenu}>
      <Ellipsis />
    </Menu>
  </section>
{/if}

<style>
  section {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 2px 12px 2px 16px;
    border-bottom: 1px solid var(--line);
    background: var(--accent-tint);
    font-size: 12px;

    & > :global(svg) {
      width: 14px;
      color: var(--accent);
    }
  }

  .paused {
    background: var(--surface-header);
  }

  .has-problem {
    background: var(--warning-tint);

    & > :global(svg) {
      color: var(--warning);
    }
  }

  .text {
    flex: 1;
    min-width: 0;
    max-height: 128px;
    padding: 4px 0;
    overflow: hidden;
    overflow-wrap: anywhere;
  }

  .host {
    margin-right: 4px;
    font-weight: 500;
  }

  .meter {
    flex: 0 1 96px;
  }
</style>
