//! The grid's cursor and its selected range of cells.

use serde::{Deserialize, Serialize};
use specta::Type;

/// A cell by its line and column in the grid, from 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
pub(super) struct Position {
    pub(super) row: u32,
    pub(super) column: u32,
}

#[derive(Clone, Copy, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) enum Movement {
    To(Position),
    Rows(i32),
    Columns(i32),
    /// Moves along the line and wraps to the next line, as Tab does. A negative number moves back.
    Cells(i32),
    /// Moves down, and back to the column in which tabbing began, as Enter does.
    NextRecord,
    FirstRow,
    LastRow,
    FirstColumn,
    LastColumn,
}

/// The selected cells, from the top left to the bottom right.
#[derive(Clone, Copy, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct CellRange {
    pub(super) first: Position,
    pub(super) last: Position,
    /// Whether whole lines were selected, by their line numbers or with "select all".
    is_whole_lines: bool,
}

/// The cell that the keyboard acts on, and the selection between that cell and the anchor.
#[derive(Default)]
pub(super) struct Cursor {
    /// `None` while the cursor is hidden.
    position: Option<Position>,
    /// The corner of the selection that is opposite the cursor.
    anchor: Position,
    is_whole_lines: bool,
    /// The column in which tabbing along a record began, and to which Enter returns.
    entry_column: Option<u32>,
    /// Set when Tab or Enter tries to move past the last line: the column that the cursor would be
    /// in if there were another line.
    column_past_end: Option<u32>,
    /// The grid's bottom right cell. `None` if the grid has no cells.
    last_cell: Option<Position>,
}

impl Cursor {
    pub(super) fn position(&self) -> Option<Position> {
        self.position
    }

    pub(super) fn column_past_end(&self) -> Option<u32> {
        self.column_past_end
    }

    pub(super) fn range(&self) -> Option<CellRange> {
        let position = self.position?;
        let anchor = self.anchor;
        let mut first = Position {
            row: position.row.min(anchor.row),
            column: position.column.min(anchor.column),
        };
        let mut last = Position {
            row: position.row.max(anchor.row),
            column: position.column.max(anchor.column),
        };
        if self.is_whole_lines {
            first.column = 0;
            last.column = self.last_cell?.column;
        }
        Some(CellRange { first, last, is_whole_lines: self.is_whole_lines })
    }

    /// Sets the grid's size, and clamps the cursor and the selection to it.
    pub(super) fn set_size(&mut self, line_count: usize, column_count: usize) {
        if line_count == 0 || column_count == 0 {
            self.last_cell = None;
            self.position = None;
            self.anchor = Position::default();
            return;
        }
        let last_cell = Position { row: line_count as u32 - 1, column: column_count as u32 - 1 };
        self.last_cell = Some(last_cell);
        self.position = self.position.map(|position| position.clamped_to(last_cell));
        self.anchor = self.anchor.clamped_to(last_cell);
    }

    /// Moves the cursor. With `extend`, selects from the anchor to the new position. A hidden
    /// cursor reappears in the first cell, unless the movement is `Movement::To`.
    pub(super) fn go(&mut self, movement: Movement, extend: bool) {
        if let Some(last_cell) = self.last_cell {
            self.go_within(last_cell, movement, extend);
        }
    }

    /// Like [`go`](Self::go), but Tab and Enter treat the current line as the last line.
    pub(super) fn go_as_in_last_line(&mut self, movement: Movement, extend: bool) {
        let is_tab_or_enter = matches!(movement, Movement::Cells(1) | Movement::NextRecord);
        if is_tab_or_enter
            && let Some(position) = self.position
            && let Some(last_cell) = self.last_cell
        {
            let end_of_line = Position { row: position.row, column: last_cell.column };
            self.go_within(end_of_line, movement, extend);
        } else {
            self.go(movement, extend);
        }
    }

    /// Moves the cursor to its cell's new position after the lines have changed. The selection is
    /// kept only if the cell has not moved.
    pub(super) fn follow_cell(&mut self, to: Position) {
        let entry_column = self.entry_column;
        let column_past_end = self.column_past_end;
        let keeps_selection = self.position == Some(to);
        self.go(Movement::To(to), keeps_selection);
        self.entry_column = entry_column;
        self.column_past_end = column_past_end;
    }

    /// Forgets that Tab or Enter has moved past the last line.
    pub(super) fn return_from_past_end(&mut self) {
        self.column_past_end = None;
    }

    pub(super) fn select_line(&mut self, line: u32, extend: bool) {
        self.go(Movement::To(Position { row: line, column: 0 }), extend);
        self.is_whole_lines = true;
    }

    /// Selects from the last line up to the first, so that the cursor ends at the top.
    pub(super) fn select_all(&mut self) {
        self.select_line(u32::MAX, false);
        self.select_line(0, true);
    }

    pub(super) fn hide(&mut self) {
        self.position = None;
        self.entry_column = None;
        self.column_past_end = None;
    }

    /// Moves as if the grid ended at `last_cell`.
    fn go_within(&mut self, last_cell: Position, movement: Movement, extend: bool) {
        let is_tab = matches!(movement, Movement::Cells(1));
        let is_enter = matches!(movement, Movement::NextRecord);

        // Past the last line, Tab advances through the columns of the line that does not exist yet.
        if is_tab && let Some(column) = self.column_past_end {
            self.column_past_end = Some(last_cell.column.min(column + 1));
            return;
        }

        let from = self.position;
        let mut to = match (from, movement) {
            (Some(from), _) => from.moved(movement, last_cell),
            (None, Movement::To(position)) => position.clamped_to(last_cell),
            (None, _) => Position::default(),
        };

        // Only Tab within a line keeps the entry column. Every other movement resets it.
        let entry_column = self.entry_column.take().or(from.map(|from| from.column));
        if is_tab && to.column > 0 {
            self.entry_column = entry_column;
        }
        if is_enter {
            to.column = entry_column.unwrap_or(0).min(last_cell.column);
        }

        let was_in_last_line = from.is_some_and(|from| from.row == last_cell.row);
        self.column_past_end = if is_tab && from == Some(last_cell) {
            Some(0)
        } else if is_enter && was_in_last_line {
            Some(to.column)
        } else {
            None
        };

        if !extend || from.is_none() {
            self.anchor = to;
            self.is_whole_lines = false;
        }
        self.position = Some(to);
    }
}

impl Position {
    fn clamped_to(self, last_cell: Self) -> Self {
        Self { row: self.row.min(last_cell.row), column: self.column.min(last_cell.column) }
    }

    /// Returns the position after `movement`, in a grid that ends at `last_cell`.
    fn moved(self, movement: Movement, last_cell: Self) -> Self {
        let moved = match movement {
            Movement::To(position) => position,
            Movement::Rows(by) => Self { row: self.row.saturating_add_signed(by), ..self },
            Movement::Columns(by) => Self { column: self.column.saturating_add_signed(by), ..self },
            Movement::Cells(by) => self.moved_in_reading_order(by, last_cell),
            Movement::NextRecord => Self { row: self.row + 1, ..self },
            Movement::FirstRow => Self { row: 0, ..self },
            Movement::LastRow => Self { row: last_cell.row, ..self },
            Movement::FirstColumn => Self { column: 0, ..self },
            Movement::LastColumn => Self { column: last_cell.column, ..self },
        };
        moved.clamped_to(last_cell)
    }

    fn moved_in_reading_order(self, by: i32, last_cell: Self) -> Self {
        let width = u64::from(last_cell.column) + 1;
        let index_of = |cell: Self| u64::from(cell.row) * width + u64::from(cell.column);
        let index = index_of(self).saturating_add_signed(by.into()).min(index_of(last_cell));
        Self { row: (index / width) as u32, column: (index % width) as u32 }
    }
}
