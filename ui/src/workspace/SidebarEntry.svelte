<!-- @component One table or saved view in the sidebar, with its menu. -->
<script lang="ts">
  import Ellipsis from "~icons/lucide/ellipsis";
  import type { IconComponent } from "../controls/icon";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";

  interface Props {
    name: string;
    icon: IconComponent;
    isCurrent: boolean;
    isNested?: boolean;
    menu: MenuSections;
    onpick: () => void;
  }

  const { name, icon: Icon, isCurrent, isNested = false, menu, onpick }: Props = $props();

  let isMenuOpen = $state(false);
</script>

<li class:current={isCurrent}>
  <button
    type="button"
    class="name"
    class:nested={isNested}
    title={name}
    aria-current={isCurrent ? "page" : undefined}
    onclick={onpick}
    oncontextmenu={() => (isMenuOpen = true)}
  >
    <Icon />
    <span class="truncated">{name}</span>
  </button>
  <div class="more" class:open={isMenuOpen}>
    <Menu label="More for {name}" sections={() => menu} bind:isOpen={isMenuOpen}><Ellipsis /></Menu>
  </div>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    padding-right: 2px;
    border-radius: var(--radius);

    &:hover {
      background: var(--hover);
    }

    &:not(:hover, :focus-within, .current) .more:not(.open) {
      opacity: 0;
    }
  }

  .name {
    display: flex;
    align-items: center;
    gap: 8px;
    height: max(32px, var(--control-height));
    padding-left: 8px;
    border-radius: inherit;
    outline-offset: -2px;

    & :global(svg) {
      color: var(--text-muted);
    }
  }

  .nested {
    padding-left: 32px;
  }

  .more {
    display: flex;
  }

  li.current {
    background: var(--pressed);
    font-weight: 500;

    & .name :global(svg) {
      color: var(--accent);
    }
  }
</style>
