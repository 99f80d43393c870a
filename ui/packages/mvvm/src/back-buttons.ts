// Connects the mouse's back and forward buttons to a navigator.

import type { Command } from "./types.js";

/** The values of `MouseEvent.button` for the two side buttons. */
const BACK_BUTTON = 3;
const FORWARD_BUTTON = 4;

/**
 * Makes the mouse's back and forward buttons run the navigator's commands. Returns a function that
 * stops listening.
 *
 * The back button first calls `closePopup`, which should close an open menu or popover and return
 * whether there was one. If there was, the navigator does not go back.
 */
export function listenForBackButtons(
  navigator: { systemBack: Command; forward: Command },
  closePopup: () => boolean = () => false,
): () => void {
  const onMouseUp = (event: MouseEvent): void => {
    if (event.button === FORWARD_BUTTON) {
      event.preventDefault();
      navigator.forward();
    } else if (event.button === BACK_BUTTON) {
      event.preventDefault();
      const hadPopup = closePopup();
      if (!hadPopup) navigator.systemBack();
    }
  };
  addEventListener("mouseup", onMouseUp, { capture: true });
  return () => removeEventListener("mouseup", onMouseUp, { capture: true });
}
