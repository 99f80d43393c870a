import { MediaQuery } from "svelte/reactivity";

/** Gives the keyboard to the records, in whichever layout they are. Returns whether there are any. */
export function focusRecords(): boolean {
  const records = document.querySelector<HTMLElement>("[data-records]");
  records?.focus({ preventScroll: true });
  return records !== null;
}

function focusUnsavedForm(): boolean {
  const find = (selector: string): HTMLElement | null =>
    document.querySelector(`[data-unsaved] :is(input, textarea)${selector}`);
  const input = find("[aria-invalid=true]") ?? find("[data-changed]") ?? find("");
  input?.focus();
  return input !== null;
}

/** When a menu or dialog closes, work goes on in what is still open, or else in a changed form or the records. */
export function returnFocus(event: Event): void {
  const isOpen = (selector: string): boolean =>
    document.querySelector(`${selector}[data-state=open]`) !== null;
  const isBusy =
    document.activeElement?.matches(":is(input, textarea):not([data-state=closed] *)") === true;
  if (isOpen(".dialog") || isBusy || (!isOpen(".panel") && (focusUnsavedForm() || focusRecords())))
    event.preventDefault();
}

/** An attachment for the box that a dialog starts in. */
export function selectOnMount(input: HTMLInputElement): void {
  input.focus();
  queueMicrotask(() => input.select());
}

/** Gives the keyboard to the form, once `opening` has brought it. */
export async function focusForm(opening: Promise<unknown>): Promise<void> {
  await opening;
  requestAnimationFrame(() =>
    document.querySelector<HTMLElement>("form[aria-label=Record] :is(input, textarea)")?.focus(),
  );
}

/** In a narrow window, the form and the sidebar cover the records. */
export const narrowWindow = new MediaQuery("width < 700px");
