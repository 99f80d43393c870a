import type { Command } from "./types.js";

const BACK = 3;
const FORWARD = 4;

/**
 * Gives the mouse's back and forward buttons to a navigator, until the result is called.
 *
 * Going back first asks `closePopup`, which closes a menu or popover and says whether there was one.
 */
export function listenForBackButtons(
  navigator: { systemBack: Command; forward: Command },
  closePopup: () => boolean = () => false,
): () => void {
  const onMouseUp = (event: MouseEvent): void => {
    if (event.button !== BACK && event.button !== FORWARD) return;
    event.preventDefault();
    if (event.button === FORWARD) navigator.forward();
    else if (!closePopup()) navigator.systemBack();
  };
  addEventListener("mouseup", onMouseUp, true);
  return () => removeEventListener("mouseup", onMouseUp, true);
}
