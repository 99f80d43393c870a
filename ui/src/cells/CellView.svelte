<!--
  @component
  One value on one line. Text is always drawn as text, never as markup or a hyperlink.
-->
<script lang="ts">
  import type { Cell } from "../bindings.generated";
  import CheckboxIcon from "../controls/CheckboxIcon.svelte";
  import Picture from "./Picture.svelte";

  const { cell }: { cell: Cell | null | undefined } = $props();
</script>

{#if typeof cell === "string"}
  <span class="truncated">{cell}</span>
{:else if typeof cell === "boolean"}
  <span role="img" aria-label={cell ? "checked" : "unchecked"}>
    <CheckboxIcon isChecked={cell} />
  </span>
{:else if cell?.choices}
  {#each cell.choices as { name, colour }, index (index)}
    <span class="chip" data-colour={colour}>{name}</span>
  {/each}
{:else if cell?.link !== undefined}
  <span class="chip link">{cell.link || "Untitled"}</span>
{:else if cell?.image}
  <span class="thumbnail" title={cell.name}><Picture {cell} /></span>
{:else if cell?.number}
  <span class="bar" style:--share="{cell.share}%">{cell.number}</span>
{:else if cell?.unsaved !== undefined}
  <span class="truncated unsaved" title={cell.problem}>{cell.unsaved}</span>
{:else if cell?.problem}
  <span class="truncated flagged" title={cell.problem}>{cell.flagged}</span>
{/if}

<style>
  .link {
    border-radius: 4px;
    background: var(--hover);
    box-shadow: inset 0 0 0 1px var(--line);
    color: inherit;
  }

  .thumbnail {
    flex: none;
    width: 24px;
    height: 24px;
    border-radius: 4px;
  }

  /* A number drawn as a bar, which is filled up to `--share`. */
  .bar {
    flex: 1;
    padding: 0 4px;
    border-radius: 3px;
    background: linear-gradient(
      to right,
      color-mix(in srgb, var(--accent) 26%, transparent) var(--share),
      var(--hover) 0
    );
    text-align: end;
  }

  /* A value that was typed but could not be saved. */
  .unsaved {
    color: var(--danger);
    font-style: italic;
  }

  /* A stored value that does not fit its field's type or rules. */
  .flagged {
    color: var(--warning);
  }
</style>
