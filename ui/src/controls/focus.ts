/** Moves the keyboard focus between the records, the form, and the menus and dialogs over them. */
import { tick } from "svelte";

/** Focuses the records, in whichever layout they are. Returns false if the page has no layout. */
export function focusRecords(): boolean {
  const records = document.querySelector<HTMLElement>("[data-records]");
  records?.focus({ preventScroll: true });
  return records !== null;
}

/** Focuses the records once Svelte has updated the page, since they may be inert until then. */
export function focusRecordsAfterUpdate(): void {
  void tick().then(focusRecords);
}

/** Focuses the record form's first text box, once the promise `opening` has resolved. */
export async function focusForm(opening: Promise<unknown>): Promise<void> {
  await opening;
  requestAnimationFrame(() => {
    document.querySelector<HTMLElement>("form[aria-label=Record] :is(input, textarea)")?.focus();
  });
}

/** An attachment for a dialog's initial text box: focuses the box and selects its text. */
export function selectOnMount(input: HTMLInputElement): void {
  input.focus();
  queueMicrotask(() => input.select());
}

/**
 * Decides where the focus goes when a menu, panel or dialog closes. This handles Bits UI's
 * `onCloseAutoFocus`, whose default is to focus the button that opened the popup.
 */
export function returnFocus(event: Event): void {
  // An open dialog, or a text box that has taken the focus meanwhile, keeps the focus.
  if (isOpen(".dialog") || isTextBoxFocusedOutsideClosedPopup()) {
    event.preventDefault();
    return;
  }

  // Within a panel that is still open, the default applies: the opening button gets the focus.
  if (isOpen(".panel")) return;

  const movedFocus = focusUnsavedForm() || focusRecords();
  if (movedFocus) event.preventDefault();
}

function isOpen(popupSelector: string): boolean {
  return document.querySelector(`${popupSelector}[data-state=open]`) !== null;
}

function isTextBoxFocusedOutsideClosedPopup(): boolean {
  const selector = ":is(input, textarea):not([data-state=closed] *)";
  return document.activeElement?.matches(selector) === true;
}

/**
 * Focuses a text box in the form that has unsaved changes. Prefers the first invalid box, then the
 * first changed box, then the first box. Returns false if no unsaved form has a text box.
 */
function focusUnsavedForm(): boolean {
  const textBox = "[data-unsaved] :is(input, textarea)";
  const input =
    document.querySelector<HTMLElement>(`${textBox}[aria-invalid=true]`) ??
    document.querySelector<HTMLElement>(`${textBox}[data-changed]`) ??
    document.querySelector<HTMLElement>(textBox);
  input?.focus();
  return input !== null;
}
