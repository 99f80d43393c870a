<!-- @component The open part of a menu, with its entries. It goes inside a `DropdownMenu.Root`. -->
<script lang="ts">
  import { chordLabel } from "@kartei/mvvm";
  import Check from "~icons/lucide/check";
  import { DropdownMenu } from "bits-ui";
  import { returnFocus } from "./focus";
  import type { MenuSections } from "./menu";

  type Props = { sections: () => MenuSections } & DropdownMenu.ContentProps;

  const { sections, ...rest }: Props = $props();
</script>

<DropdownMenu.Portal>
  <DropdownMenu.Content
    class="floating menu"
    align="start"
    sideOffset={4}
    collisionPadding={8}
    onCloseAutoFocus={returnFocus}
    {...rest}
  >
    {#each sections() as section, index (index)}
      {#if index > 0}<DropdownMenu.Separator class="menu-separator" />{/if}
      {#each section as { label, icon: Icon, shortcut, run, isChecked } (label)}
        <DropdownMenu.Item class="menu-item" disabled={!run} onSelect={() => run?.()}>
          {#if Icon}<Icon />{/if}
          <span>{label}</span>
          {#if isChecked}<span class="trailing"><Check /></span>{/if}
          {#if shortcut}<span class="trailing">{chordLabel(shortcut)}</span>{/if}
        </DropdownMenu.Item>
      {/each}
    {/each}
  </DropdownMenu.Content>
</DropdownMenu.Portal>
