<script lang="ts">
  import type { Shell } from "../bindings.generated";
  import { dispatchKey, listenForBackButtons, shortcutsOf } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import WelcomeView from "../welcome/WelcomeView.svelte";
  import WorkspaceView from "../workspace/WorkspaceView.svelte";
  import DropTarget from "./DropTarget.svelte";
  import DialogsView from "./DialogsView.svelte";
  import ToastsView from "./ToastsView.svelte";

  const { shell }: { shell: Shell } = $props();

  $effect(() => {
    document.documentElement.dataset.theme = shell.theme;
    document.title =
      shell.page?.$type === "Workspace" ? `${shell.page.label.name} – Kartei` : "Kartei";
  });

  $effect(() => listenForBackButtons(shell.navigator, closePopup));

  function closePopup(): boolean {
    const popup = document.querySelector("[data-bits-floating-content-wrapper]");
    popup?.dispatchEvent(
      new KeyboardEvent("keydown", { key: "Escape", bubbles: true, cancelable: true }),
    );
    return popup !== null;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (shell.dialogs.stack.length === 0) dispatchKey(event, shortcutsOf(shell, shell.navigator));
  }

  /** The browser's own menu offers only Back and Reload, except on text. */
  function limitContextMenu(event: MouseEvent): void {
    if (!(event.target instanceof Element && event.target.closest("input, textarea, .selectable")))
      event.preventDefault();
  }
</script>

<svelte:window oncontextmenu={limitContextMenu} {onkeydown} />

<View
  vm={shell.page}
  views={{ Welcome: WelcomeView, Workspace: WorkspaceView }}
  shared={{ shell }}
/>
{#if shell.isDropTarget}<DropTarget />{/if}
<DialogsView dialogs={shell.dialogs} />
<ToastsView toasts={shell.toasts} />
