<!-- @component A button that opens a menu. The children are the button's content. -->
<script lang="ts">
  import { DropdownMenu } from "bits-ui";
  import type { Snippet } from "svelte";
  import MenuContent from "./MenuContent.svelte";
  import type { MenuSections } from "./menu";

  interface Props {
    /** The button's name for screen readers, if the button has no text. */
    label?: string;
    /** Makes the menu's entries. It is called only while the menu is open. */
    sections: () => MenuSections;
    class?: string;
    align?: "start" | "end";
    isOpen?: boolean;
    tabindex?: number;
    children: Snippet;
  }

  let {
    label,
    sections,
    class: buttonClass = "button icon",
    align = "start",
    isOpen = $bindable(false),
    tabindex,
    children,
  }: Props = $props();

  let wasOpened = $state(false);
  $effect.pre(() => {
    if (isOpen) wasOpened = true;
  });
</script>

<DropdownMenu.Root bind:open={isOpen}>
  <DropdownMenu.Trigger class={buttonClass} aria-label={label} {tabindex}>
    {@render children()}
  </DropdownMenu.Trigger>
  <!-- A grid has dozens of menus, so rendering their contents early would slow its first paint. -->
  {#if wasOpened}<MenuContent {sections} {align} />{/if}
</DropdownMenu.Root>
