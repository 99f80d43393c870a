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

impl Position {
    /// Where `movement` leads in a grid whose last cell is `last`.
    pub(super) fn moved(self, movement: Movement, last: Self) -> Self {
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
        Self { row: moved.row.min(last.row), column: moved.column.min(last.column) }
    }
}
