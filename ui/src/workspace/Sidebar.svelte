<script lang="ts">
  import { Table2 } from "@lucide/svelte";
  import type { Shell, Workspace } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import ThemeMenu from "../shell/ThemeMenu.svelte";
  import DatabaseMenu from "./DatabaseMenu.svelte";

  const { shell, workspace, onpick }: { shell: Shell; workspace: Workspace; onpick: () => void } =
    $props();
</script>

<aside>
  <header>
    <DatabaseMenu {shell} label={workspace.label} /><CommandButton
      look="icon"
      command={workspace.undo}
    /><CommandButton look="icon" command={workspace.redo} />
  </header>
  <nav aria-labelledby="tables">
    <h2 id="tables" class="muted">Tables</h2>
    <ul>
      {#each workspace.tables as table (table.id)}
        <li>
          <button
            type="button"
            title={table.name}
            aria-current={table.link.isActive ? "page" : undefined}
            onclick={() => {
              shell.navigator.go(table.link.route);
              onpick();
            }}
          >
            <Table2 />
            <span class="truncated">{table.name}</span>
          </button>
        </li>
      {/each}
    </ul>
  </nav>
  <footer>
    <CommandButton command={shell.importFile} />
    <ThemeMenu bind:theme={shell.theme} />
  </footer>
</aside>

<style>
  aside {
    display: grid;
    grid-template: var(--bar-height) minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
    border-right: 1px solid var(--line);
    background: var(--surface-sunken);
  }

  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto auto;
    align-items: center;
    padding: 0 8px;
  }

  nav {
    padding: 0 8px;
    overflow-y: auto;
  }

  h2 {
    padding: 6px 8px;
    font-size: 12px;
  }

  li button {
    display: flex;
    align-items: center;
    gap: 8px;
    width: 100%;
    height: max(32px, var(--control-height));
    padding: 0 8px;
    border-radius: var(--radius);
    outline-offset: -2px;

    & :global(svg) {
      color: var(--text-muted);
    }

    &:hover {
      background: var(--hover);
    }

    &[aria-current] {
      background: var(--pressed);
      font-weight: 500;

      & :global(svg) {
        color: var(--accent);
      }
    }
  }

  footer {
    display: flex;
    justify-content: space-between;
    padding: 8px;
  }
</style>
