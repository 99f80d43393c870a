import type { Command, Labelled, ViewModel } from "./types.js";

/** Actions by chord, such as `Mod+Shift+O` or `Escape`. `Mod` is Ctrl, or on a Mac, Cmd. */
export type Keymap = Partial<Record<string, () => unknown>>;

const isMac = (): boolean => navigator.userAgent.includes("Mac");

function chord(event: KeyboardEvent): string {
  // GTK reports Shift+Tab as a key of its own.
  const name = event.code === "Tab" ? "Tab" : event.key;
  const key = name === " " ? "Space" : name.length === 1 ? name.toUpperCase() : name;
  const hasMod = isMac() ? event.metaKey : event.ctrlKey;
  return [hasMod && "Mod", event.altKey && "Alt", event.shiftKey && "Shift", key]
    .filter(Boolean)
    .join("+");
}

/** A chord as this platform writes it. */
export function chordLabel(keys: string): string {
  const short = keys.replace("ArrowLeft", "←").replace("ArrowRight", "→");
  return isMac()
    ? short.replace("Mod+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧")
    : short.replace("Mod", "Ctrl");
}

/** Runs the action for the event's chord, if there is one and no IME wants the key. */
export function dispatchKey(event: KeyboardEvent, actions: Keymap): void {
  const action = actions[chord(event)];
  // WebKit ends a composition before the Enter that confirms it, but marks that key as 229.
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  if (!action || event.defaultPrevented || event.isComposing || event.keyCode === 229) return;
  event.preventDefault();
  action();
}

/** The shortcuts that the commands of these view-models declare. */
export function shortcutsOf(...viewModels: ViewModel[]): Keymap {
  const members = viewModels.flatMap((vm): unknown[] => Object.values(vm));
  const commands = members.filter(
    (member): member is Command & Partial<Labelled> => typeof member === "function",
  );
  return Object.fromEntries(
    commands.flatMap((command) => (command.shortcut ? [[command.shortcut, command]] : [])),
  );
}
