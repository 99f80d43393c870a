<!--
  @component
  The toolbar's commands: as many buttons as there is room for, and a menu with the rest.
-->
<script lang="ts">
  import Ellipsis from "~icons/lucide/ellipsis";
  import type { Actions } from "../bindings.generated";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import { menuSections } from "./entries";
  import EntryButton from "./EntryButton.svelte";

  /** The ids of the actions that are always in the menu, even if the bar has room for them. */
  const ALWAYS_IN_MENU = ["undo", "redo", "palette", "settings"];

  const { actions }: { actions: Actions } = $props();

  let width = $state(0);
  /** The bar's height. The buttons are square, so this is a button's width too. */
  let buttonSize = $state(1);

  const entries = $derived(menuSections(actions, (item) => item.isOnBar).flat());
  /** How many buttons fit beside the menu's own button. */
  const buttonCount = $derived(Math.max(0, Math.floor(width / buttonSize) - 1));

  function moreMenu(): MenuSections {
    const overflow = entries.slice(buttonCount);
    const always = menuSections(actions, (item) => ALWAYS_IN_MENU.includes(item.id));
    return overflow.length > 0 ? [overflow, ...always] : always;
  }
</script>

<div role="group" aria-label="Commands" bind:clientWidth={width} bind:clientHeight={buttonSize}>
  {#each entries.slice(0, buttonCount) as entry (entry.label)}<EntryButton {entry} />{/each}
  <Menu label="More commands" align="end" sections={moreMenu}><Ellipsis /></Menu>
</div>

<style>
  div {
    display: flex;
    flex: 1 0 var(--control-height);
    justify-content: end;
    min-width: 0;
  }
</style>
