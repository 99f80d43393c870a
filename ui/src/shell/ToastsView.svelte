<!-- @component The short messages in the window's corner. Its children are shown above them. -->
<script lang="ts">
  import CircleAlert from "~icons/lucide/circle-alert";
  import Info from "~icons/lucide/info";
  import TriangleAlert from "~icons/lucide/triangle-alert";
  import X from "~icons/lucide/x";
  import type { Snippet } from "svelte";
  import type { Toasts } from "../bindings.generated";
  import Button from "../controls/Button.svelte";

  interface Props {
    toasts: Toasts;
    /** Whether to show the toasts at the top of the window rather than at the bottom. */
    isRaised: boolean;
    children: Snippet;
  }

  const { toasts, isRaised, children }: Props = $props();
</script>

<div class="toasts" class:raised={isRaised}>
  {@render children()}
  {#each toasts.items as toast (toast.id)}
    <div class="toast floating {toast.tone}" role={toast.tone === "error" ? "alert" : "status"}>
      {#if toast.tone === "error"}
        <CircleAlert />
      {:else if toast.tone === "info"}
        <Info />
      {:else}
        <TriangleAlert />
      {/if}
      <div class="text selectable">
        <p class:heading={toast.details.length > 0}>{toast.message}</p>
        {#each toast.details as detail, index (index)}<p class="muted">{detail}</p>{/each}
      </div>
      <Button label="Dismiss" look="icon" icon={X} command={() => toasts.dismiss(toast.id)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    z-index: 60;
    right: 16px;
    /* The toasts stay above the selection bar. */
    bottom: calc(128px + env(safe-area-inset-bottom));
    display: grid;
    gap: 8px;
    width: min(420px, 100vw - 32px);
  }

  /* While a dialog is open, the toasts move to the top so as not to cover its buttons. */
  .raised {
    top: calc(8px + env(safe-area-inset-top));
    bottom: auto;
  }

  @media (width < 700px) {
    .toasts:not(.raised) {
      bottom: calc(144px + env(safe-area-inset-bottom));
    }
  }

  .toast {
    display: flex;
    gap: 8px;
    padding: 8px 8px 8px 16px;
    animation: appear 120ms;

    & > :global(svg) {
      margin-top: 6px;
      color: var(--warning);
    }
  }

  .info > :global(svg) {
    color: var(--accent);
  }

  .error > :global(svg) {
    color: var(--danger);
  }

  .text {
    display: grid;
    flex: 1;
    gap: 4px;
    max-height: 200px;
    padding: 4px 0;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }

  .heading {
    font-weight: 600;
  }
</style>
