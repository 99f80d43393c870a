use serde::{Deserialize, Serialize};
use specta::Type;

/// A cell by its place in the grid, from 0.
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
    /// Along the row and on into the next, or back.
    Cells(i32),
    /// Down, and back to where tabbing began.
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
    /// Whether lines were selected as such, by their numbers or all at once.
    is_whole_lines: bool,
}

/// The cell that the keyboard acts on, and the selection that reaches from it.
#[derive(Default)]
pub(super) struct Cursor {
    position: Option<Position>,
    /// The opposite corner of the selection.
    anchor: Position,
    is_whole_lines: bool,
    /// The column in which tabbing along a record began, and to which Enter returns.
    entry_column: Option<u32>,
    /// The column in the line below the last that Tab or Enter would have led to, had there been one.
    column_past_end: Option<u32>,
    /// The last cell, if there are any.
    last: Option<Position>,
}

impl Cursor {
    pub(super) fn position(&self) -> Option<Position> {
        self.position
    }

    pub(super) fn column_past_end(&self) -> Option<u32> {
        self.column_past_end
    }

    pub(super) fn range(&self) -> Option<CellRange> {
        let (position, last) = self.position.zip(self.last)?;
        let corner = |pick: fn(u32, u32) -> u32| Position {
            row: pick(position.row, self.anchor.row),
            column: pick(position.column, self.anchor.column),
        };
        let mut range = CellRange {
            first: corner(u32::min),
            last: corner(u32::max),
            is_whole_lines: self.is_whole_lines,
        };
        if self.is_whole_lines {
            (range.first.column, range.last.column) = (0, last.column);
        }
        Some(range)
    }

    pub(super) fn set_size(&mut self, lines: usize, columns: usize) {
        let last = |count: usize| u32::try_from(count.checked_sub(1)?).ok();
        self.last = last(lines).zip(last(columns)).map(|(row, column)| Position { row, column });
        self.position = self.position.zip(self.last).map(|(position, last)| position.within(last));
        self.anchor = self.anchor.within(self.last.unwrap_or_default());
    }

    /// A hidden cursor comes back in the first cell, unless it is told where.
    pub(super) fn go(&mut self, movement: Movement, extend: bool) {
        if let Some(last) = self.last {
            self.go_within(last, movement, extend);
        }
    }

    /// Like [`go`](Self::go), but Tab and Enter do not lead into the lines below.
    pub(super) fn go_as_in_last_line(&mut self, movement: Movement, extend: bool) {
        match (self.position, self.last, movement) {
            (Some(position), Some(last), Movement::Cells(1) | Movement::NextRecord) => {
                let end_of_line = Position { row: position.row, ..last };
                self.go_within(end_of_line, movement, extend);
            }
            _ => self.go(movement, extend),
        }
    }

    fn go_within(&mut self, last: Position, movement: Movement, extend: bool) {
        if let (Some(column), Movement::Cells(1)) = (self.column_past_end, movement) {
            self.column_past_end = Some(last.column.min(column + 1));
            return;
        }
        let mut position = match (self.position, movement) {
            (Some(position), _) => position.moved(movement, last),
            (None, Movement::To(position)) => position.within(last),
            (None, _) => Position::default(),
        };
        let entry_column = self.entry_column.take().or(self.position.map(|from| from.column));
        match movement {
            Movement::Cells(1) if position.column > 0 => self.entry_column = entry_column,
            Movement::NextRecord => position.column = entry_column.unwrap_or(0).min(last.column),
            _ => {}
        }
        let was_in_last_line = self.position.is_some_and(|from| from.row == last.row);
        self.column_past_end = match movement {
            Movement::Cells(1) if self.position == Some(last) => Some(0),
            Movement::NextRecord if was_in_last_line => Some(position.column),
            _ => None,
        };
        if !extend || self.position.is_none() {
            (self.anchor, self.is_whole_lines) = (position, false);
        }
        self.position = Some(position);
    }

    /// Follows its cell when the lines have changed. The selection lasts only if that has not moved.
    pub(super) fn carry(&mut self, to: Position) {
        let entry_column = self.entry_column;
        let column_past_end = self.column_past_end;
        self.go(Movement::To(to), self.position == Some(to));
        self.entry_column = entry_column;
        self.column_past_end = column_past_end;
    }

    /// Forgets that Tab or Enter has led past the last line.
    pub(super) fn return_from_past_end(&mut self) {
        self.column_past_end = None;
    }

    pub(super) fn select_line(&mut self, row: u32, extend: bool) {
        self.go(Movement::To(Position { row, column: 0 }), extend);
        self.is_whole_lines = true;
    }

    pub(super) fn select_all(&mut self) {
        self.select_line(u32::MAX, false);
        self.select_line(0, true);
    }

    pub(super) fn hide(&mut self) {
        self.position = None;
        self.entry_column = None;
        self.column_past_end = None;
    }
}

impl Position {
    fn within(self, last: Self) -> Self {
        Self { row: self.row.min(last.row), column: self.column.min(last.column) }
    }

    /// Where `movement` leads in a grid whose last cell is `last`.
    fn moved(self, movement: Movement, last: Self) -> Self {
        let moved = match movement {
            Movement::To(position) => position,
            Movement::Rows(by) => Self { row: self.row.saturating_add_signed(by), ..self },
            Movement::Columns(by) => Self { column: self.column.saturating_add_signed(by), ..self },
            Movement::Cells(by) => {
                let width = u64::from(last.column) + 1;
                let index = |cell: Self| u64::from(cell.row) * width + u64::from(cell.column);
                let index = index(self).saturating_add_signed(by.into()).min(index(last));
                Self { row: (index / width) as u32, column: (index % width) as u32 }
            }
            Movement::NextRecord => Self { row: self.row + 1, ..self },
            Movement::FirstRow => Self { row: 0, ..self },
            Movement::LastRow => Self { row: last.row, ..self },
            Movement::FirstColumn => Self { column: 0, ..self },
            Movement::LastColumn => Self { column: last.column, ..self },
        };
        moved.within(last)
    }
}
