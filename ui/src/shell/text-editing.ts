/** Finds the text box that is being typed in, and edits it so that its own undo keeps working. */
import { dispatchKey } from "@kartei/mvvm";

/** The grid's editor always has the focus, but counts as a text box only while it has a draft. */
const TEXT_BOX = "input, textarea:not(.idle)";

/** Whether an event happened in a text box. */
export function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.matches(TEXT_BOX);
}

export function focusedTextBox(): HTMLInputElement | HTMLTextAreaElement | undefined {
  const focused = document.activeElement;
  const takesText = focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement;
  return takesText && focused.matches(TEXT_BOX) ? focused : undefined;
}

/** Runs one of the browser's editing commands, such as "undo", on the focused text box. */
export function editText(command: string, text?: string): void {
  // `execCommand` is deprecated, but nothing else reaches a text box's own undo history.
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  document.execCommand(command, false, text);
}

/** Gives text boxes keys for undo and redo. WebKitGTK has the commands, but no keys for them. */
export function handleUndoKeys(event: KeyboardEvent): void {
  if (!isTyping(event)) return;
  dispatchKey(event, { "Mod+Z": () => editText("undo"), "Mod+Shift+Z": () => editText("redo") });
}

/**
 * Keeps undo and redo from changing a text box that does not have the focus. The browser has one
 * history for the whole page, so undo would otherwise continue into previously edited boxes.
 */
export function confineUndoToFocusedBox(event: InputEvent): void {
  const isUndoOrRedo = event.inputType.startsWith("history");
  if (isUndoOrRedo && event.target !== document.activeElement) event.preventDefault();
}
