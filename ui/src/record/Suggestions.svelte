<!-- @component The choices or linked records that match what is typed into a text box. -->
<script lang="ts">
  import Check from "~icons/lucide/check";
  import type { FieldInput } from "../bindings.generated";
  import { fieldTypes } from "../fields/types";

  interface Props {
    input: FieldInput;
    /** The list's element id. An option's id is this id, a hyphen and the option's index. */
    id: string;
    onpick: (index: number) => unknown;
  }

  const { input, id, onpick }: Props = $props();

  const emptyMessage = $derived.by(() => {
    if (input.findRecords.isRunning) return "Searching…";
    if (input.text || fieldTypes[input.kind].editor === "records") return "Nothing matches.";
    return "Edit the field to add choices.";
  });

  function scrollIntoView(option: HTMLElement): void {
    option.scrollIntoView({ block: "nearest" });
  }
</script>

<!-- The keyboard is handled by the text box. -->
<div {id} class="menu" role="listbox" aria-label={input.label}>
  {#each input.suggestions ?? [] as { label, detail, colour, isChosen }, index (index)}
    {@const isHighlighted = index === input.highlighted}
    <!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events -->
    <div
      id="{id}-{index}"
      class="menu-item"
      role="option"
      aria-selected={isChosen}
      data-highlighted={isHighlighted || undefined}
      onclick={() => onpick(index)}
      {@attach isHighlighted && scrollIntoView}
    >
      <span class={colour ? "chip" : "label truncated"} data-colour={colour}>
        {label || "Untitled"}
      </span>
      <span class="detail muted truncated">{detail}</span>
      {#if isChosen}<Check />{/if}
    </div>
  {:else}
    <p class="muted">{emptyMessage}</p>
  {/each}
</div>

<style>
  .menu {
    max-width: 420px;
    max-height: min(260px, var(--bits-floating-available-height));
  }

  .menu-item:hover {
    background: var(--hover);
  }

  .menu-item[data-highlighted] {
    background: var(--accent-tint);
  }

  .label {
    flex: none;
    max-width: 240px;
  }

  .detail {
    flex: 1;
    font-size: 12px;
  }

  p {
    padding: 4px 8px;
  }
</style>
