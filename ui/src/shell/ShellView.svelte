<script lang="ts">
  import type { Shell } from "../bindings.generated";
  import { dispatchKey, listenForBackButtons, shortcutsOf } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import { listenForBackGesture } from "@kartei/mvvm/tauri";
  import { globalKeys } from "../actions/entries";
  import { setCountSeparator } from "../format.svelte";
  import { rowHeights, setRowHeight } from "./density";
  import UpdateOffer from "./UpdateOffer.svelte";
  import WelcomeView from "../welcome/WelcomeView.svelte";
  import WorkspaceView from "../workspace/WorkspaceView.svelte";
  import DropTarget from "./DropTarget.svelte";
  import DialogsView from "./DialogsView.svelte";
  import TextBoxBridge from "./TextBoxBridge.svelte";
  import ToastsView from "./ToastsView.svelte";
  import { confineUndo, undoTyping } from "./text-editing";

  const { shell }: { shell: Shell } = $props();

  const rowHeight = $derived(rowHeights[shell.appearance.density]);
  setRowHeight(() => rowHeight);

  $effect.pre(() => setCountSeparator(shell.appearance.countSeparator));

  $effect(() => {
    document.documentElement.dataset.theme = shell.appearance.theme;
    document.documentElement.style.setProperty("--row-height", `${rowHeight}px`);
    document.title = shell.title;
  });

  $effect(() =>
    listenForBackButtons(
      { systemBack: shell.systemBack, forward: shell.navigator.forward },
      closePopup,
    ),
  );

  $effect(() => {
    if (shell.takesBackGesture)
      return listenForBackGesture(() => closePopup() || shell.systemBack());
  });

  function closePopup(): boolean {
    const popup = document.querySelector("[data-bits-floating-content-wrapper]");
    popup?.dispatchEvent(
      new KeyboardEvent("keydown", { key: "Escape", bubbles: true, cancelable: true }),
    );
    return popup !== null;
  }

  function onkeydown(event: KeyboardEvent): void {
    undoTyping(event);
    if (shell.dialogs.stack.length === 0)
      dispatchKey(event, { ...globalKeys(shell.actions), ...shortcutsOf(shell.navigator) });
  }

  /** The browser's own menu offers only Back and Reload, except on text. */
  function limitContextMenu(event: MouseEvent): void {
    if (!(event.target instanceof Element && event.target.closest("input, textarea, .selectable")))
      event.preventDefault();
  }
</script>

<svelte:window oncontextmenu={limitContextMenu} onbeforeinput={confineUndo} {onkeydown} />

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
