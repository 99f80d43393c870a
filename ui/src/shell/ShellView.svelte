<!--
  @component
  The root of a window: the welcome page or a workspace, with dialogs and toasts over it. It also
  applies the appearance settings, and handles the keys and buttons that work everywhere.
-->
<script lang="ts">
  import type { Shell } from "../bindings.generated";
  import { dispatchKey, listenForBackButtons, shortcutsOf } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import { listenForBackGesture } from "@kartei/mvvm/tauri";
  import { globalKeys } from "../actions/entries";
  import { happenedWithin } from "../controls/mouse";
  import { setCountSeparator } from "../format.svelte";
  import { rowHeights, setRowHeight } from "./density";
  import UpdateOffer from "./UpdateOffer.svelte";
  import WelcomeView from "../welcome/WelcomeView.svelte";
  import WorkspaceView from "../workspace/WorkspaceView.svelte";
  import DropTarget from "./DropTarget.svelte";
  import DialogsView from "./DialogsView.svelte";
  import TextBoxBridge from "./TextBoxBridge.svelte";
  import ToastsView from "./ToastsView.svelte";
  import { confineUndoToFocusedBox, handleUndoKeys } from "./text-editing";

  const { shell }: { shell: Shell } = $props();

  const rowHeight = $derived(rowHeights[shell.appearance.density]);
  setRowHeight(() => rowHeight);

  $effect.pre(() => setCountSeparator(shell.appearance.countSeparator));

  $effect(() => {
    document.documentElement.dataset.theme = shell.appearance.theme;
    document.documentElement.style.setProperty("--row-height", `${rowHeight}px`);
    document.title = shell.title;
  });

  // Both listeners return the function that removes them, which the effect runs as its cleanup.
  $effect(() => {
    const commands = { systemBack: shell.systemBack, forward: shell.navigator.forward };
    return listenForBackButtons(commands, closePopup);
  });

  $effect(() => {
    if (shell.takesBackGesture) return listenForBackGesture(goBack);
  });

  function goBack(): void {
    const closedPopup = closePopup();
    if (!closedPopup) shell.systemBack();
  }

  /** Closes an open menu or panel as Escape would. Returns false if none is open. */
  function closePopup(): boolean {
    const popup = document.querySelector("[data-bits-floating-content-wrapper]");
    if (!popup) return false;

    const escape = new KeyboardEvent("keydown", { key: "Escape", bubbles: true, cancelable: true });
    popup.dispatchEvent(escape);
    return true;
  }

  function onkeydown(event: KeyboardEvent): void {
    handleUndoKeys(event);
    if (shell.dialogs.stack.length === 0) {
      dispatchKey(event, { ...globalKeys(shell.actions), ...shortcutsOf(shell.navigator) });
    }
  }

  /** Allows the browser's own menu only on text. Elsewhere it would offer just Back and Reload. */
  function limitContextMenu(event: MouseEvent): void {
    if (!happenedWithin(event, "input, textarea, .selectable")) event.preventDefault();
  }
</script>

<svelte:window
  oncontextmenu={limitContextMenu}
  onbeforeinput={confineUndoToFocusedBox}
  {onkeydown}
/>

<View
  vm={shell.page}
  views={{ Welcome: WelcomeView, Workspace: WorkspaceView }}
  shared={{ shell }}
/>
{#if shell.dropHint !== null}<DropTarget hint={shell.dropHint} />{/if}
<TextBoxBridge textBox={shell.actions.textBox} />
<DialogsView dialogs={shell.dialogs} />
<ToastsView toasts={shell.toasts} isRaised={shell.dialogs.stack.length > 0}>
  <UpdateOffer updates={shell.updates} />
</ToastsView>
