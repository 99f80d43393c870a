<!--
  @component
  The dialog that lists the sync conflicts, each with its two sides to choose from.
-->
<script lang="ts">
  import ArrowUpRight from "~icons/lucide/arrow-up-right";
  import CloudCheck from "~icons/lucide/cloud-check";

  import type { ConflictsDialog, ConflictSide } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import EmptyState from "../controls/EmptyState.svelte";

  const { vm }: { vm: ConflictsDialog } = $props();

  /**
   * Ignores the second click of a double click. Once a conflict is resolved the next one slides
   * under the pointer, and the second click would resolve that one too.
   */
  function ignoreRepeatedClick(event: MouseEvent): void {
    const clickCount = event.detail;
    if (clickCount > 1) event.stopPropagation();
  }
</script>

<!-- The value's white space is shown as it is, so the markup must add none between the pieces. -->
{#snippet markedText(pieces: ConflictSide["pieces"])}
  {#each pieces as { text, isMarked }, index (index)}
    {#if isMarked}<mark>{text}</mark>{:else}{text}{/if}
  {:else}
    (blank)
  {/each}
{/snippet}

{#snippet side(
  caption: string,
  { pieces, isOwn }: ConflictSide,
  buttonLabel: string | null,
  choose: () => unknown,
)}
  <div class="side" role="group" aria-label={caption}>
    <div class="caption">
      <span aria-hidden="true">{caption}</span>{#if isOwn}<span class="own">Entered here</span>{/if}
    </div>
    <p class="value selectable" class:muted={pieces.length === 0}>{@render markedText(pieces)}</p>
    {#if buttonLabel}<Button label={buttonLabel} look="outlined" command={choose} />{/if}
  </div>
{/snippet}

<DialogFrame title="Conflicts" width={640}>
  {#if vm.entries?.length === 0}
    <EmptyState
      icon={CloudCheck}
      title="All resolved"
      text="Your choices reach the other devices with the next sync."
    />
  {/if}
  {#each vm.entries ?? [] as { id, title, cause, kept, other, alternative, hasRecord } (id)}
    <section aria-label={title} onclickcapture={ignoreRepeatedClick}>
      <header>
        <div>
          <h3 class="truncated">{title}</h3>
          <p class="caption">{cause}</p>
        </div>
        {#if hasRecord}
          <Button
            label="Go to the record"
            look="icon"
            icon={ArrowUpRight}
            command={() => vm.showRecord(id)}
          />
        {/if}
      </header>
      <div class="pair">
        {@render side("In the database now", kept, "Keep this", () => vm.resolve(id, "kept"))}
        {@render side("The alternative", other, alternative, () => vm.resolve(id, "other"))}
      </div>
    </section>
  {/each}
  {#snippet note()}
    {#if vm.overflow}<p class="caption">{vm.overflow}</p>{/if}
  {/snippet}
  {#snippet actions()}
    {#if vm.entries && vm.entries.length > 1}
      <Button label="Keep all as they are…" look="outlined" command={vm.keepAll} />
    {/if}
    <Button label="Done" look="primary" command={vm.close} />
  {/snippet}
</DialogFrame>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    padding: 12px 0 4px;
    border-top: 1px solid var(--line);
  }

  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
  }

  h3 {
    margin: 0;
    font-size: 13px;
    font-weight: 600;
  }

  .side {
    display: grid;
    grid-template: auto 1fr auto / minmax(0, 1fr);
    justify-items: start;
    gap: 4px;
    padding: 8px 12px 12px;
    border-radius: var(--radius);
    background: var(--hover);
  }

  .value {
    margin-bottom: 4px;
    white-space: pre-wrap;
  }

  .own {
    margin-left: 8px;
    color: var(--accent);
  }

  mark {
    border-radius: 2px;
    background: color-mix(in srgb, var(--accent) 28%, transparent);
    box-shadow: 0 1px var(--accent);
    color: inherit;
  }

  @media (width < 700px) {
    .pair {
      grid-template-columns: minmax(0, 1fr);
      gap: 8px;
    }
  }
</style>
