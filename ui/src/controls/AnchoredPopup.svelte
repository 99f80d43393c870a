<!--
  @component
  A popup below a text box, such as a calendar. The text box keeps the focus, and the parent decides
  when the popup closes.
-->
<script lang="ts">
  import { Popover } from "bits-ui";
  import type { Snippet } from "svelte";

  const { anchor, children }: { anchor: HTMLElement; children: Snippet } = $props();

  function keepFocusInAnchor(event: Event): void {
    event.preventDefault();
  }
</script>

<Popover.Root open>
  <Popover.Portal>
    <Popover.Content
      class="floating anchored"
      customAnchor={anchor}
      align="start"
      sideOffset={4}
      collisionPadding={8}
      trapFocus={false}
      escapeKeydownBehavior="ignore"
      interactOutsideBehavior="ignore"
      onOpenAutoFocus={keepFocusInAnchor}
      onCloseAutoFocus={keepFocusInAnchor}
      onmousedown={keepFocusInAnchor}
    >
      {@render children()}
    </Popover.Content>
  </Popover.Portal>
</Popover.Root>
