/** Values of `MouseEvent.button`, the button that was pressed or released. */
export const LEFT_BUTTON = 0;
export const MIDDLE_BUTTON = 1;
export const RIGHT_BUTTON = 2;

/** The value of `MouseEvent.buttons` while the left button, and no other, is held down. */
export const ONLY_LEFT_BUTTON_HELD = 1;

/** Whether an event happened on, or inside of, an element that matches `selector`. */
export function happenedWithin(event: Event, selector: string): boolean {
  return event.target instanceof Element && event.target.closest(selector) !== null;
}
