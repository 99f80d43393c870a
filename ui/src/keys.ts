const isMac = navigator.userAgent.includes("Mac");

/** Whether Ctrl is down, or on a Mac, Cmd. */
export function hasPrimary(event: KeyboardEvent | MouseEvent): boolean {
  return isMac ? event.metaKey : event.ctrlKey;
}

/** A key with its modifiers, such as `Mod+Shift+O` or `Escape`. */
export function chord(event: KeyboardEvent): string {
  // GTK reports Shift+Tab as a key of its own.
  const name = event.code === "Tab" ? "Tab" : event.key;
  const key = name === " " ? "Space" : name.length === 1 ? name.toUpperCase() : name;
  return [hasPrimary(event) && "Mod", event.altKey && "Alt", event.shiftKey && "Shift", key]
    .filter(Boolean)
    .join("+");
}

export function chordLabel(keys: string): string {
  return isMac ? keys.replace("Mod+", "⌘").replace("Shift+", "⇧") : keys.replace("Mod", "Ctrl");
}

/** Runs the action for the event's chord, if there is one and no IME wants the key. */
export function dispatch(
  event: KeyboardEvent,
  actions: Partial<Record<string, () => unknown>>,
): void {
  const action = actions[chord(event)];
  // WebKit ends a composition before the Enter that confirms it, but marks that key as 229.
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  if (!action || event.defaultPrevented || event.isComposing || event.keyCode === 229) return;
  event.preventDefault();
  action();
}
