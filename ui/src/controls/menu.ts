import type { IconComponent } from "./icon";

export interface MenuEntry {
  label: string;
  icon?: IconComponent;
  shortcut?: string;
  /** Without one, the entry is disabled. */
  run: (() => unknown) | false | undefined;
  isChecked?: boolean;
}

/** Separators go between the sections. */
export type MenuSections = MenuEntry[][];

export interface Option<Value> {
  value: Value;
  label: string;
  icon?: IconComponent;
}

/** What a menu entry runs for a command. The entry is disabled while the command is. */
export function runIfEnabled<Parameters extends unknown[]>(
  command: ((...parameters: Parameters) => unknown) & { canExecute: boolean },
  ...parameters: Parameters
): MenuEntry["run"] {
  return command.canExecute && (() => command(...parameters));
}
