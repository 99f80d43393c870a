<!-- @component The number of the current page, between buttons that turn the pages. -->
<script lang="ts">
  import ChevronFirst from "~icons/lucide/chevron-first";
  import ChevronLast from "~icons/lucide/chevron-last";
  import ChevronLeft from "~icons/lucide/chevron-left";
  import ChevronRight from "~icons/lucide/chevron-right";
  import { formatCount } from "../format.svelte";

  interface Props {
    /** The current page, counted from 1. */
    page: number;
    /** How many pages there are. */
    pages: number;
    showsFirstAndLast?: boolean;
    onpagechange: (page: number) => unknown;
  }

  const { page, pages, showsFirstAndLast = false, onpagechange }: Props = $props();
</script>

{#snippet pageButton(label: string, Icon: typeof ChevronLeft, target: number)}
  <button
    type="button"
    class="button icon"
    aria-label={label}
    disabled={target === page}
    onclick={() => onpagechange(target)}
  >
    <Icon />
  </button>
{/snippet}

<div class="muted" role="group" aria-label="Pages">
  {#if showsFirstAndLast}{@render pageButton("First page", ChevronFirst, 1)}{/if}
  {@render pageButton("Previous page", ChevronLeft, Math.max(1, page - 1))}
  <span>{formatCount(page)} of {formatCount(pages)}</span>
  {@render pageButton("Next page", ChevronRight, Math.min(pages, page + 1))}
  {#if showsFirstAndLast}{@render pageButton("Last page", ChevronLast, pages)}{/if}
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
</style>
