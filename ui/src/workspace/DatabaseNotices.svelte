<!--
  @component
  Notices about the whole database: that it is read-only, or that an unsaved draft can be restored.
-->
<script lang="ts">
  import History from "~icons/lucide/history";
  import Lock from "~icons/lucide/lock";
  import type { Workspace } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { focusForm, focusRecords } from "../controls/focus";
  import NoticeBar from "../controls/NoticeBar.svelte";

  const { workspace }: { workspace: Workspace } = $props();
  const offer = $derived(workspace.draftOffer);
</script>

{#if workspace.readOnlyReason}
  <NoticeBar label="Read-only" icon={Lock}>{workspace.readOnlyReason}</NoticeBar>
{/if}
{#if offer.message}
  <NoticeBar label="Unsaved draft" icon={History}>
    {offer.message}
    {#snippet actions()}
      <Button label="Restore" look="outlined" command={() => focusForm(offer.restore())} />
      <Button label="Discard" look="outlined" command={offer.discard} onrun={focusRecords} />
    {/snippet}
  </NoticeBar>
{/if}
