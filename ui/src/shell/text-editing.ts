import { dispatchKey } from "@kartei/mvvm";

/** The grid's is none until it has a draft. */
const TEXT_BOX = "input, textarea:not(.idle)";

export function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.matches(TEXT_BOX);
}

export function focusedTextBox(): HTMLInputElement | HTMLTextAreaElement | undefined {
  return [...document.querySelectorAll<HTMLInputElement>(TEXT_BOX)].find(
    (box) => box === document.activeElement,
  );
}

export function editText(command: string, text?: string): void {
  // Nothing else reaches a text box's own history.
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  document.execCommand(command, false, text);
}

/** WebKitGTK has the editing commands, but no keys for them. */
export function undoTyping(event: KeyboardEvent): void {
  if (isTyping(event))
    dispatchKey(event, { "Mod+Z": () => editText("undo"), "Mod+Shift+Z": () => editText("redo") });
}

/** A page has one history for all its boxes, so undo would go on into those typed in before. */
export function confineUndo(event: InputEvent): void {
  if (event.inputType.startsWith("history") && event.target !== document.activeElement)
    event.preventDefault();
}
