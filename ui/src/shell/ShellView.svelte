<script lang="ts">
  import type { Shell } from "../bindings.generated";
  import { dispatch } from "../keys";
  import WelcomeView from "../welcome/WelcomeView.svelte";
  import WorkspaceView from "../workspace/WorkspaceView.svelte";
  import DropTarget from "./DropTarget.svelte";
  import NoticesView from "./NoticesView.svelte";

  const { shell }: { shell: Shell } = $props();

  $effect(() => {
    document.documentElement.dataset.theme = shell.theme;
    document.title =
      shell.page?.$type === "Workspace" ? `${shell.page.label.name} – Kartei` : "Kartei";
  });

  /** The browser's own menu offers only Back and Reload, except on text. */
  function limitContextMenu(event: MouseEvent): void {
    if (!(event.target instanceof Element && event.target.closest("input, textarea, .selectable")))
      event.preventDefault();
  }
</script>

<svelte:window
  oncontextmenu={limitContextMenu}
  onkeydown={(event) =>
    dispatch(event, {
      "Mod+N": shell.newDatabase,
      "Mod+O": shell.openDatabase,
      "Mod+I": shell.importFile,
    })}
/>

{#key shell.page}
  {#if shell.page?.$type === "Welcome"}
    <WelcomeView {shell} welcome={shell.page} />
  {:else if shell.page}
    <WorkspaceView {shell} workspace={shell.page} />
  {/if}
{/key}
{#if shell.isDropTarget}<DropTarget />{/if}
<NoticesView notices={shell.notices} />
