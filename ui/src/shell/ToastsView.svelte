<script lang="ts">
  import { CircleAlert, TriangleAlert, X } from "@lucide/svelte";
  import type { Notices } from "../bindings.generated";
  import Button from "../controls/Button.svelte";

  const { notices }: { notices: Notices } = $props();
</script>

<div class="notices">
  {#each notices.items as notice (notice.id)}
    <div class="notice floating {notice.tone}" role={notice.tone === "error" ? "alert" : "status"}>
      {#if notice.tone === "error"}<CircleAlert />{:else}<TriangleAlert />{/if}
      <div class="text selectable">
        <p class:heading={notice.details.length > 0}>{notice.message}</p>
        {#each notice.details as detail, index (index)}<p class="muted">{detail}</p>{/each}
      </div>
      <Button label="Dismiss" look="icon" icon={X} command={() => notices.dismiss(notice.id)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    z-index: 60;
    right: 16px;
    bottom: 48px;
    display: grid;
    gap: 8px;
    width: min(420px, 100vw - 32px);
  }

  .notice {
    display: flex;
    gap: 8px;
    padding: 8px 8px 8px 16px;
    animation: appear 120ms;

    & > :global(svg) {
      margin-top: 6px;
      color: var(--warning);
    }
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
