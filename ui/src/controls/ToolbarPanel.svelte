<!--
  @component
  A toolbar button that opens a panel of settings, with a badge that summarises the settings.
-->
<script lang="ts">
  import type { IconComponent } from "./icon";
  import { Popover } from "bits-ui";
  import type { Snippet } from "svelte";
  import { returnFocus } from "./focus";

  interface Props {
    label: string;
    icon: IconComponent;
    /** A word or a number that summarises the settings. With 0 or undefined, there is no badge. */
    badge: string | number | undefined;
    width: number;
    onopen?: () => unknown;
    children: Snippet;
  }

  const { label, icon: Icon, badge, width, onopen, children }: Props = $props();

  /** The panel's contents are not rendered until the panel is first opened. */
  let wasOpened = $state(false);

  function onOpenChange(isOpen: boolean): void {
    wasOpened = true;
    if (isOpen) onopen?.();
  }
</script>

<Popover.Root {onOpenChange}>
  <Popover.Trigger
    class={["button", { active: badge }]}
    aria-label={badge ? `${label} ${badge}` : label}
  >
    <Icon />
    <span class="label">{label}</span>
    {#if badge}<span class="badge truncated">{badge}</span>{/if}
  </Popover.Trigger>
  {#if wasOpened}
    <Popover.Portal>
      <Popover.Content
        class="floating panel"
        role="dialog"
        aria-label={label}
        align="start"
        sideOffset={6}
        collisionPadding={8}
        onCloseAutoFocus={returnFocus}
      >
        <div class="body" style:width="min({width}px, 100vw - 16px)">{@render children()}</div>
      </Popover.Content>
    </Popover.Portal>
  {/if}
</Popover.Root>

<style>
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    max-height: 70vh;
    padding: 12px 16px;
    overflow: hidden auto;
  }

  .badge {
    max-width: 96px;
    font-weight: 600;
  }

  @media (width < 1000px) {
    .label,
    .badge {
      display: none;
    }
  }
</style>
