/** Turns the window's actions, which the view-model lists, into menu entries and keymaps. */
import type { Keymap } from "@kartei/mvvm";
import type { Actions, MenuItem } from "../bindings.generated";
import { iconNamed } from "../controls/command-icons";
import type { MenuEntry, MenuSections } from "../controls/menu";

/** The actions that match `isWanted`, grouped by section. Empty sections are left out. */
export function menuSections(
  actions: Actions,
  isWanted: (item: MenuItem) => boolean,
): MenuSections {
  return actions.sections
    .map((section) => section.filter(isWanted).map((item) => menuEntry(actions, item)))
    .filter((section) => section.length > 0);
}

function menuEntry(actions: Actions, item: MenuItem): MenuEntry {
  return {
    label: item.label,
    icon: iconNamed(item.icon),
    shortcut: item.shortcut ?? undefined,
    run: item.isEnabled ? () => actions.run(item.id) : undefined,
  };
}

/** The actions that can be run on the selected records. */
export function selectionSections(actions: Actions): MenuSections {
  return menuSections(actions, (item) => item.isForSelection && item.isEnabled);
}

/**
 * The shortcuts that work anywhere in the window. Where there is a menu bar, the system may
 * intercept these keys. The menu bar then runs the same actions.
 */
export function globalKeys(actions: Actions): Keymap {
  const keys: Keymap = {};
  for (const { shortcut, run } of menuSections(actions, (item) => item.isGlobal).flat()) {
    if (shortcut && run) keys[shortcut] = run;
  }
  return keys;
}
