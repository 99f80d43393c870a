<!-- @component Floats below a text box, which keeps the focus. -->
<script lang="ts">
  import { Popover } from "bits-ui";
  import type { Snippet } from "svelte";

  const { anchor, children }: { anchor: HTMLElement; children: Snippet } = $props();

  const refuse = (event: Event): void => event.preventDefault();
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
      onOpenAutoFocus={refuse}
      onCloseAutoFocus={refuse}
      onmousedown={refuse}
    >
      {@render children()}
    </Popover.Content>
  </Popover.Portal>
</Popover.Root>
