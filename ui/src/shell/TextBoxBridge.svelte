<!-- @component Draws nothing. It tells Rust whether a text box has the focus, and edits that on request. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { TextBox, TextCommand } from "../bindings.generated";
  import { editText, focusedTextBox } from "./text-editing";

  const { textBox }: { textBox: TextBox } = $props();

  // svelte-ignore state_referenced_locally
  let done = textBox.request?.number;

  $effect(() => {
    const { request } = textBox;
    if (request && request.number !== done) untrack(() => carryOut(request.command, request.text));
    done = request?.number;
  });

  function carryOut(command: TextCommand, text: string): void {
    const box = focusedTextBox();
    if (!box) return;
    const selected = box.value.slice(box.selectionStart ?? 0, box.selectionEnd ?? 0);
    if (selected && (command === "cut" || command === "copy")) textBox.copy(selected);
    if (selected && (command === "cut" || command === "clear")) editText("delete");
    if (command === "paste") editText("insertText", text);
    if (command === "undo" || command === "redo") editText(command);
  }

  /** The grid's box becomes one and rests again without the focus moving, so keys and clicks count too. */
  function look(): void {
    requestAnimationFrame(() => {
      const hasFocus = focusedTextBox() !== undefined;
      if (hasFocus !== textBox.hasFocus) textBox.hasFocus = hasFocus;
    });
  }
</script>

<svelte:window onfocusin={look} onfocusout={look} onkeyup={look} onmouseup={look} onblur={look} />
