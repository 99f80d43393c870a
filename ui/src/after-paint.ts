/** Calls `action` once the browser has painted the current state of the page. */
export function afterNextPaint(action: () => unknown): void {
  // A frame's callbacks run before that frame is painted, so this waits for the second frame.
  requestAnimationFrame(() => requestAnimationFrame(() => action()));
}
