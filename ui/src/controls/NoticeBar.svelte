<!-- @component A strip across the page, for a message that stays until the user deals with it. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { IconComponent } from "./icon";

  interface Props {
    label: string;
    icon: IconComponent;
    /** An alert is tinted red, and interrupts a screen reader. */
    isAlert?: boolean;
    children: Snippet;
    actions?: Snippet;
  }

  const { label, icon: Icon, isAlert = false, children, actions }: Props = $props();
</script>

<section aria-label={label} class:alert={isAlert}>
  <Icon />
  <p class="selectable" role={isAlert ? "alert" : "status"}>{@render children()}</p>
  {#if actions}<div class="actions">{@render actions()}</div>{/if}
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 8px;
    padding: 4px 12px 4px 16px;
    border-top: 1px solid var(--line);
    background: var(--accent-tint);
    font-size: 12px;

    & > :global(svg) {
      width: 14px;
      color: var(--accent);
    }
  }

  .alert {
    background: var(--danger-tint);

    & > :global(svg) {
      color: var(--danger);
    }
  }

  p {
    flex: 1 1 240px;
    max-height: 96px;
    padding: 4px 0;
    overflow: hidden;
    overflow-wrap: anywhere;
  }

  .actions {
    display: flex;
    gap: 8px;
    margin-inline-start: auto;
  }
</style>
