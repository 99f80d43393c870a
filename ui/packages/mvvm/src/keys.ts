// Keyboard shortcuts. A *chord* is a key together with its modifiers, written as in `Mod+Shift+O`.

import type { Command, Labelled, ViewModel } from "./types.js";

/** Actions by chord, such as `Mod+Shift+O` or `Escape`. `Mod` is Ctrl, or Cmd on a Mac. */
export type Keymap = Partial<Record<string, () => unknown>>;

/** The `keyCode` of a key that an IME has handled. */
const IME_KEY_CODE = 229;

/** A chord as this platform writes it, to show to the user. */
export function chordLabel(chord: string): string {
  const withArrows = chord.replace("ArrowLeft", "←").replace("ArrowRight", "→");
  if (isMac()) return withArrows.replace("Mod+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧");
  return withArrows.replace("Mod", "Ctrl");
}

/** Runs the action for the event's chord, unless the event is already handled or is meant for an IME. */
export function dispatchKey(event: KeyboardEvent, actions: Keymap): void {
  const action = actions[chordOf(event)];
  if (!action || event.defaultPrevented || isForIme(event)) return;
  event.preventDefault();
  action();
}

/** The shortcuts that the commands of these view-models declare. */
export function shortcutsOf(...viewModels: ViewModel[]): Keymap {
  const shortcuts: Keymap = {};
  for (const vm of viewModels) {
    for (const member of Object.values(vm)) {
      if (isCommand(member) && member.shortcut) shortcuts[member.shortcut] = member;
    }
  }
  return shortcuts;
}

/** Commands are the only members of a proxy that are functions. */
function isCommand(member: unknown): member is Command & Partial<Labelled> {
  return typeof member === "function";
}

function chordOf(event: KeyboardEvent): string {
  const parts = [];
  const hasMod = isMac() ? event.metaKey : event.ctrlKey;
  if (hasMod) parts.push("Mod");
  if (event.altKey) parts.push("Alt");
  if (event.shiftKey) parts.push("Shift");
  const key = keyName(event);
  if (key) parts.push(key);
  return parts.join("+");
}

function keyName({ code, key }: KeyboardEvent): string {
  // GTK reports Shift+Tab as a key of its own, so Tab is recognised by its code.
  if (code === "Tab") return "Tab";
  if (key === " ") return "Space";
  return key.length === 1 ? key.toUpperCase() : key;
}

function isForIme(event: KeyboardEvent): boolean {
  // WebKit ends a composition before it reports the Enter that confirms the composition. Only the
  // key code then shows that this Enter was for the IME.
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  return event.isComposing || event.keyCode === IME_KEY_CODE;
}

function isMac(): boolean {
  return navigator.userAgent.includes("Mac");
}
