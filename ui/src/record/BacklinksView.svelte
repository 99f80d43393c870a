<!-- @component The records of one table that link to the form's record, a page at a time. -->
<script lang="ts">
  import type { AppRoute, Backlinks } from "../bindings.generated";
  import Pager from "../controls/Pager.svelte";
  import { formatCount } from "../format.svelte";

  interface Props {
    backlinks: Backlinks;
    onnavigate: (route: AppRoute) => unknown;
  }

  const { backlinks, onnavigate }: Props = $props();
  const { items, page, pageCount } = $derived(backlinks.records);
</script>

<section aria-label="Linked from {backlinks.table}">
  <header>
    <h3 class="truncated">
      {backlinks.table}
      <span class="muted">{formatCount(backlinks.count)} linked by {backlinks.field}</span>
    </h3>
    {#if pageCount > 1}
      <Pager {page} pages={pageCount} onpagechange={(to) => backlinks.turn({ to })} />
    {/if}
  </header>
  {#each items as { title, subtitle, route }, index (index)}
    <button type="button" onclick={() => onnavigate(route)}>
      <span class="title truncated">{title}</span>
      <span class="muted truncated">{subtitle}</span>
    </button>
  {/each}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    margin-top: 8px;
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }

  header,
  button {
    display: flex;
    align-items: center;
    gap: 8px;
    height: max(32px, var(--control-height));
  }

  h3 {
    flex: 1;

    & span {
      margin-left: 4px;
      font-weight: 400;
    }
  }

  button {
    margin: 0 -8px;
    padding: 0 8px;
    border-radius: var(--radius);

    &:hover {
      background: var(--hover);
    }
  }

  .title {
    flex: none;
    max-width: 60%;
    color: var(--accent);
    font-weight: 500;
  }
</style>
