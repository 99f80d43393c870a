import { type Keymap, shortcutsOf } from "@kartei/mvvm";
import type { Grid, Movement, TablePage } from "../bindings.generated";

import { focusForm } from "../controls/focus";

/** Each key moves the cursor, and with Shift selects on the way. */
export function movingKeys(grid: Grid, movements: Record<string, Movement>): Keymap {
  const keys: Keymap = {};
  for (const [key, movement] of Object.entries(movements)) {
    keys[key] = () => grid.moveCursor(movement, false);
    keys[key.replace(/\w+$/, "Shift+$&")] = () => grid.moveCursor(movement, true);
  }
  return keys;
}

/** The keys of the grid while no cell is being edited. Any other key types into the cell. */
export function browsingKeys(
  { grid, range, records, arrangement, pane }: TablePage,
  rowsPerPage: number,
): Keymap {
  const { row, column } = grid.cursor ?? { row: 0, column: 0 };
  const field = grid.columns[column]?.id;
  const open =
    grid.lines.at(row)?.kind === "group" ? () => grid.toggleLine(row) : grid.editor.activate;
  return {
    ...movingKeys(grid, {
      ArrowUp: { rows: -1 },
      ArrowDown: { rows: 1 },
      ArrowLeft: { columns: -1 },
      ArrowRight: { columns: 1 },
      PageUp: { rows: -rowsPerPage },
      PageDown: { rows: rowsPerPage },
      Home: "firstColumn",
      End: "lastColumn",
      "Mod+ArrowUp": "firstRow",
      "Mod+ArrowDown": "lastRow",
      "Mod+ArrowLeft": "firstColumn",
      "Mod+ArrowRight": "lastColumn",
      "Mod+Home": "firstRow",
      "Mod+End": "lastRow",
    }),
    Tab: () => grid.moveCursor({ cells: 1 }, false),
    "Shift+Tab": () => grid.moveCursor({ cells: -1 }, false),
    Enter: open,
    Space: open,
    F2: grid.editor.begin,
    "Shift+Enter": () => focusForm(pane.open()),
    "Shift+Space": () => grid.selectLine(row, true),
    "Alt+Enter": () => grid.toggleLine(row),
    Delete: grid.selection?.isWholeLines ? records.delete : range.clear,
    Backspace: grid.selectedCount > 1 ? range.clear : () => (grid.editor.draft = ""),
    "Mod+A": grid.selectAll,
    ...shortcutsOf(records, range),
    // The key brings its text along, in a paste event.
    "Mod+V": undefined,
    "Mod+Backspace": records.delete,
    "Alt+ArrowUp": () =>
      document
        .querySelector<HTMLElement>(
          `[role=columnheader][aria-colindex="${column + 2}"] .field-menu`,
        )
        ?.click(),
    "Alt+ArrowDown": () => field && arrangement.toggleSort(field, false),
  };
}

/** Saves the draft. The editor closes without waiting for Rust, so that the next key starts a new one. */
export function closeEditor({ editor }: Grid): void {
  editor.commit();
  editor.draft = null;
}

/** The keys that end an edit. As in a spreadsheet, arrows end one that was begun by typing. */
export function editingKeys({ grid, records }: TablePage, wasBegunByTyping: boolean): Keymap {
  const { editor } = grid;
  const { input } = editor;
  const closing = (action: () => unknown) => (): void => {
    closeEditor(grid);
    action();
  };
  const moving = (movement: Movement): (() => void) =>
    closing(() => grid.moveCursor(movement, false));
  const toggled = input?.kind === "multiple-choice" ? input.highlighted : null;
  return {
    ...(wasBegunByTyping && {
      ArrowUp: moving({ rows: -1 }),
      ArrowDown: moving({ rows: 1 }),
      ArrowLeft: moving({ columns: -1 }),
      ArrowRight: moving({ columns: 1 }),
    }),
    ...(input?.suggestions && {
      ArrowUp: () => input.highlight(-1),
      ArrowDown: () => input.highlight(1),
    }),
    Enter: toggled === null ? moving("nextRecord") : () => editor.pick(toggled),
    Tab: moving({ cells: 1 }),
    "Shift+Tab": moving({ cells: -1 }),
    "Mod+Enter": closing(records.add),
    Escape: () => (editor.draft = null),
  };
}
