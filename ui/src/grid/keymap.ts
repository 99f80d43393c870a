/** What the keys do in the grid, both between edits and while a cell is being edited. */
import { type Keymap, shortcutsOf } from "@kartei/mvvm";
import type { Grid, Movement, TablePage } from "../bindings.generated";
import { focusForm } from "../controls/focus";
import { fieldTypes } from "../fields/types";
import { FIRST_COLUMN_ARIA_INDEX } from "./aria";

/** Binds each key to its cursor movement. With Shift, the key also extends the selection. */
export function movingKeys<Move>(
  moveCursor: (movement: Move, extend: boolean) => unknown,
  movements: Record<string, NoInfer<Move>>,
): Keymap {
  const keys: Keymap = {};
  for (const [chord, movement] of Object.entries(movements)) {
    keys[chord] = () => moveCursor(movement, false);
    keys[withShift(chord)] = () => moveCursor(movement, true);
  }
  return keys;
}

/** Adds Shift as a chord's last modifier: `Mod+Home` becomes `Mod+Shift+Home`. */
function withShift(chord: string): string {
  return chord.replace(/\w+$/, (key) => `Shift+${key}`);
}

/** The keys of the grid while no cell is being edited. Any other key types into the cell. */
export function browsingKeys(page: TablePage, rowsPerPage: number): Keymap {
  const { grid, range, records, arrangement, pane } = page;
  const { row, column } = grid.cursor ?? { row: 0, column: 0 };
  const field = grid.columns[column]?.id;

  function toggleLine(): void {
    grid.toggleLine(row);
  }

  function startEmptyDraft(): void {
    grid.editor.draft = "";
  }

  function toggleSort(): void {
    if (field) arrangement.toggleSort(field, false);
  }

  const isOnGroup = grid.lines.at(row)?.kind === "group";
  const activate = isOnGroup ? toggleLine : grid.editor.activate;

  return {
    ...movingKeys(grid.moveCursor, {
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
    Enter: activate,
    Space: activate,
    F2: grid.editor.begin,
    "Shift+Enter": () => focusForm(pane.open()),
    "Shift+Space": () => grid.selectLine(row, true),
    "Alt+Enter": toggleLine,
    Delete: grid.selection?.isWholeLines ? records.delete : range.clear,
    Backspace: page.selection.count > 1 ? range.clear : startEmptyDraft,
    "Mod+A": grid.selectAll,
    ...shortcutsOf(records, range),
    // Pasting is left to the browser, whose paste event contains the clipboard's text.
    "Mod+V": undefined,
    "Mod+Backspace": records.delete,
    "Alt+ArrowUp": () => openFieldMenu(column),
    "Alt+ArrowDown": toggleSort,
  };
}

/** Opens the menu in a column's header. */
function openFieldMenu(column: number): void {
  const header = `[role=columnheader][aria-colindex="${column + FIRST_COLUMN_ARIA_INDEX}"]`;
  document.querySelector<HTMLElement>(`${header} .field-menu`)?.click();
}

/**
 * Saves the draft and closes the editor. The editor closes without waiting for the view-model, so
 * that the next key starts a new draft.
 */
export function closeEditor(grid: Grid): void {
  grid.editor.commit();
  grid.editor.draft = null;
}

/**
 * The keys of the grid while a cell is being edited. Any other key goes to the text box.
 * `wasBegunByTyping` is false if the editor was opened with Enter, F2, Space or the mouse.
 */
export function editingKeys(page: TablePage, wasBegunByTyping: boolean): Keymap {
  const { grid, records } = page;
  const { editor } = grid;
  const { input } = editor;

  function saveAndMove(movement: Movement): void {
    closeEditor(grid);
    grid.moveCursor(movement, false);
  }

  function saveAndAddRecord(): void {
    closeEditor(grid);
    records.add();
  }

  function discardDraft(): void {
    editor.draft = null;
  }

  const keys: Keymap = {
    Enter: () => saveAndMove("nextRecord"),
    Tab: () => saveAndMove({ cells: 1 }),
    "Shift+Tab": () => saveAndMove({ cells: -1 }),
    "Mod+Enter": saveAndAddRecord,
    Escape: discardDraft,
  };

  // As in a spreadsheet, the arrows end an edit that was begun by typing.
  if (wasBegunByTyping) {
    keys.ArrowUp = () => saveAndMove({ rows: -1 });
    keys.ArrowDown = () => saveAndMove({ rows: 1 });
    keys.ArrowLeft = () => saveAndMove({ columns: -1 });
    keys.ArrowRight = () => saveAndMove({ columns: 1 });
  }

  if (input?.suggestions) {
    keys.ArrowUp = () => input.highlight(-1);
    keys.ArrowDown = () => input.highlight(1);
  }

  // In a multiple-choice field, Enter toggles the highlighted choice and keeps the editor open.
  if (input && fieldTypes[input.kind].isList && input.highlighted !== null) {
    const { highlighted } = input;
    keys.Enter = () => editor.pick(highlighted);
  }

  return keys;
}
