import { type Keymap, shortcutsOf } from "@kartei/mvvm";
import type { Grid, Movement, TablePage } from "../bindings.generated";

/** The keys of the grid while no cell is being edited. Any other key types into the cell. */
export function browsingKeys(page: TablePage, rowsPerPage: number): Keymap {
  const { grid } = page;
  const movements: Record<string, Movement> = {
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
  };
  const keys: Keymap = {};
  for (const [key, movement] of Object.entries(movements)) {
    keys[key] = () => grid.moveCursor(movement, false);
    keys[key.replace(/\w+$/, "Shift+$&")] = () => grid.moveCursor(movement, true);
  }
  const column = grid.cursor && page.columns[grid.cursor.column];
  const open = grid.toggleCell.canExecute ? grid.toggleCell : grid.beginEdit;
  const isRange = grid.selection && grid.selection.last > grid.selection.first;
  return {
    ...keys,
    Tab: () => grid.moveCursor({ cells: 1 }, false),
    "Shift+Tab": () => grid.moveCursor({ cells: -1 }, false),
    Enter: open,
    Space: open,
    F2: grid.beginEdit,
    Delete: isRange ? page.deleteRecords : grid.clearCell,
    Backspace: () => (grid.draft = ""),
    "Mod+A": grid.selectAll,
    "Mod+C": () => copy(grid),
    ...shortcutsOf(page),
    "Mod+Backspace": page.deleteRecords,
    "Alt+ArrowDown": () => column && page.toggleSort(column.id, false),
  };
}

async function copy(grid: Grid): Promise<void> {
  // The clipboard may be written only during the key press, so it is handed the promise of a text.
  const text = grid
    .copyCell()
    .then(
      (outcome) =>
        new Blob([outcome.status === "done" ? outcome.value : ""], { type: "text/plain" }),
    );
  await navigator.clipboard.write([new ClipboardItem({ "text/plain": text })]);
}

/**
 * The keys that end an edit. The editor closes at once, so that the next key starts a new one.
 * As in a spreadsheet, arrows end an edit that was begun by typing.
 */
export function editingKeys({ grid, addRecord }: TablePage, wasBegunByTyping: boolean): Keymap {
  const closing = (action?: () => unknown) => (): void => {
    action?.();
    grid.draft = null;
  };
  const moving = (movement: Movement): (() => void) =>
    closing(() => grid.moveCursor(movement, false));
  return {
    ...(wasBegunByTyping && {
      ArrowUp: moving({ rows: -1 }),
      ArrowDown: moving({ rows: 1 }),
      ArrowLeft: moving({ columns: -1 }),
      ArrowRight: moving({ columns: 1 }),
    }),
    Enter: moving("nextRecord"),
    Tab: moving({ cells: 1 }),
    "Shift+Tab": moving({ cells: -1 }),
    "Mod+Enter": closing(addRecord),
    Escape: closing(),
  };
}
