<!--
  @component
  Draws nothing. It lets the Edit menu, which is in Rust, act on text boxes: it tells the view-model
  whether a text box has the focus, and runs the view-model's editing requests on that box.
-->
<script lang="ts">
  import { untrack } from "svelte";
  import type { TextBox, TextCommand } from "../bindings.generated";
  import { editText, focusedTextBox } from "./text-editing";

  const { textBox }: { textBox: TextBox } = $props();

  // A request that exists when this component mounts was already handled, and must not run again.
  // svelte-ignore state_referenced_locally
  let lastRequestNumber = textBox.request?.number;

  $effect(() => {
    const { request } = textBox;
    if (request && request.number !== lastRequestNumber) {
      untrack(() => runCommand(request.command, request.text));
    }
    lastRequestNumber = request?.number;
  });

  function runCommand(command: TextCommand, pastedText: string): void {
    const box = focusedTextBox();
    if (!box) return;
    const selected = box.value.slice(box.selectionStart ?? 0, box.selectionEnd ?? 0);

    switch (command) {
      case "copy":
        if (selected) textBox.copy(selected);
        break;
      case "cut":
        if (selected) {
          textBox.copy(selected);
          editText("delete");
        }
        break;
      case "clear":
        if (selected) editText("delete");
        break;
      case "paste":
        editText("insertText", pastedText);
        break;
      case "undo":
      case "redo":
        editText(command);
        break;
    }
  }

  function reportFocus(): void {
    requestAnimationFrame(() => {
      const hasFocus = focusedTextBox() !== undefined;
      if (hasFocus !== textBox.hasFocus) textBox.hasFocus = hasFocus;
    });
  }
</script>

<!-- Also check after keys and clicks: the grid's editor opens and closes without a focus event. -->
<svelte:window
  onfocusin={reportFocus}
  onfocusout={reportFocus}
  onblur={reportFocus}
  onkeyup={reportFocus}
  onmouseup={reportFocus}
/>
