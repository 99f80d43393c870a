<!-- @component The databases that were opened lately, to open again or to remove from the list. -->
<script lang="ts">
  import Database from "~icons/lucide/database";
  import X from "~icons/lucide/x";
  import type { Welcome } from "../bindings.generated";
  import Button from "../controls/Button.svelte";

  const { welcome, onopen }: { welcome: Welcome; onopen: (index: number) => unknown } = $props();
</script>

<section aria-labelledby="recent">
  <h2 id="recent" class="muted">Recent</h2>
  <ul>
    {#each welcome.recent as { name, folder }, index (index)}
      <li>
        <button type="button" class="open" title={folder} onclick={() => onopen(index)}>
          <Database class="muted" />
          <span class="name truncated">{name}</span>
          <span class="folder muted truncated">{folder}</span>
        </button>
        <Button
          label="Remove {name} from this list"
          look="icon"
          icon={X}
          command={() => welcome.forget(index)}
        />
      </li>
    {:else}
      <li class="none muted">Databases that you open will be listed here.</li>
    {/each}
  </ul>
</section>

<style>
  h2 {
    margin: 16px 8px 4px;
    font-size: 12px;
  }

  li {
    display: flex;
    align-items: center;
    min-height: 32px;
    padding-right: 2px;
    border-radius: var(--radius);
  }

  li:not(.none):hover {
    background: var(--hover);
  }

  li:not(:hover, :focus-within) :global(.icon) {
    opacity: 0;
  }

  .none {
    padding: 0 8px;
  }

  .open {
    display: flex;
    flex: 1;
    align-items: center;
    align-self: stretch;
    gap: 8px;
    min-width: 0;
    padding: 0 8px;
    border-radius: var(--radius);
  }

  .name {
    font-weight: 500;
  }

  .folder {
    flex: 1;
    font-size: 12px;
    text-align: end;
  }
</style>
