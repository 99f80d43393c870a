import type { Keymap } from "@kartei/mvvm";
import type { Actions, MenuItem } from "../bindings.generated";
import { iconNamed } from "../controls/command-icons";
import type { MenuEntry, MenuSections } from "../controls/menu";

/** The window's actions that pass a test, in their sections. */
export function entriesOf(actions: Actions, test: (item: MenuItem) => boolean): MenuSections {
  const entry = ({ id, label, icon, shortcut, isEnabled }: MenuItem): MenuEntry => ({
    label,
    icon: iconNamed(icon),
    shortcut: shortcut ?? undefined,
    run: isEnabled && (() => actions.run(id)),
  });
  return actions.sections
    .map((section) => section.filter(test).map(entry))
    .filter((section) => section.length > 0);
}

export function selectionEntries(actions: Actions): MenuSections {
  return entriesOf(actions, (item) => item.isForSelection && item.isEnabled);
}

/** Where there is a menu bar, the system may take these keys first, to the same end. */
export function globalKeys(actions: Actions): Keymap {
  const entries = entriesOf(actions, (item) => item.isGlobal).flat();
  return Object.fromEntries(
    entries.flatMap(({ shortcut, run }) => (shortcut && run ? [[shortcut, run]] : [])),
  );
}
