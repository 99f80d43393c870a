import type { IconComponent } from "./icon";

export interface MenuEntry {
  label: string;
  icon?: IconComponent;
  shortcut?: string;
  /** What choosing the entry does. The entry is disabled while this is undefined. */
  run: (() => unknown) | undefined;
  isChecked?: boolean;
}

/** A menu's entries in sections, which are drawn with separators between them. */
export type MenuSections = MenuEntry[][];

/** An item of a drop-down list. */
export interface Option<Value> {
  value: Value;
  label: string;
  icon?: IconComponent;
}

/**
 * Wraps a command as a menu entry's `run`. Returns undefined, which disables the entry, if the
 * command cannot execute.
 */
export function runIfEnabled<Parameters extends unknown[]>(
  command: ((...parameters: Parameters) => unknown) & { canExecute: boolean },
  ...parameters: Parameters
): MenuEntry["run"] {
  if (!command.canExecute) return undefined;
  return () => command(...parameters);
}
