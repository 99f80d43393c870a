<!--
  @component
  The tables that are imported together, each with a checkbox to include it and a button to preview
  it.
-->
<script lang="ts">
  import CircleAlert from "~icons/lucide/circle-alert";
  import CircleQuestionMark from "~icons/lucide/circle-question-mark";
  import { tick } from "svelte";
  import type { ImportDialog } from "../bindings.generated";
  import CheckboxIcon from "../controls/CheckboxIcon.svelte";
  import { accessibleIcon } from "../controls/icon";
  import { formatCount } from "../format.svelte";

  const { dialog }: { dialog: ImportDialog } = $props();
  const settings = $derived(dialog.settings);

  /**
   * An attachment that parks the focus on the list when the dialog opens, so that an early Enter
   * unchecks no table. The focus moves on to the Import button once that button is enabled.
   */
  function parkFocus(list: HTMLElement): void {
    const form = list.closest("form");
    if (!form?.contains(document.activeElement)) list.focus();

    async function focusImportButton(): Promise<void> {
      await tick();
      form?.querySelector<HTMLElement>(".primary")?.focus();
    }

    $effect(() => {
      if (dialog.accept.canExecute && document.activeElement === list) void focusImportButton();
    });
  }
</script>

<ul aria-label="Tables" tabindex="-1" {@attach parkFocus}>
  {#each dialog.tabs as { name, isIncluded, records, hasProblem, hasQuestions } (name)}
    <li class:shown={name === settings.sheet}>
      <button
        type="button"
        role="checkbox"
        aria-label="Import {name}"
        aria-checked={isIncluded}
        onclick={() => dialog.setIncluded(name, !isIncluded)}
      >
        <CheckboxIcon isChecked={isIncluded} />
      </button>
      <button
        type="button"
        class="name"
        aria-pressed={name === settings.sheet}
        onclick={() => (settings.sheet = name)}
      >
        <span class="truncated">{name}</span>
        {#if hasProblem}
          <CircleAlert class="danger" {...accessibleIcon("cannot be read")} />
        {:else if records !== null}
          <span class="muted count">{formatCount(records)}</span>
        {/if}
        {#if hasQuestions}
          <CircleQuestionMark class="warning" {...accessibleIcon("has questions")} />
        {/if}
      </button>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
    max-height: 112px;
    overflow-y: auto;
    outline: none;
  }

  li {
    display: flex;
    max-width: 100%;
    border: 1px solid var(--line);
    border-radius: var(--radius);

    &:hover {
      background: var(--hover);
    }

    &.shown {
      border-color: var(--accent);
      background: var(--accent-tint);
    }

    & :global(.warning) {
      color: var(--warning);
    }

    & :global(.danger) {
      color: var(--danger);
    }
  }

  button {
    display: flex;
    align-items: center;
    gap: 8px;
    height: var(--control-height);
    padding: 0 4px 0 8px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }

  .name {
    min-width: 0;
    padding: 0 8px 0 4px;
  }

  .count {
    font-variant-numeric: tabular-nums;
  }
</style>
