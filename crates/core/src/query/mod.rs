//! The engine behind a view. A query runs on cached columns and gives an ordered list of rows;
//! only the records on screen are ever read whole.

mod columns;
mod dependents;
mod filter;
mod flags;
mod select;
mod summary;
mod tally;
mod totals;
mod trial;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub use self::dependents::{Dependents, dependents, left_dangling};
pub(crate) use self::flags::first_repeat;
pub use self::flags::is_taken;
pub use self::select::select;
pub use self::summary::{Bar, Summary, summarise};
pub use self::trial::{Trial, suggest_choices, try_field};
use crate::id::{FieldId, RowId};

/// The answer to a [`Query`].
#[derive(Debug, Clone, Default)]
pub struct Selection {
    /// Not `Arc<[_]>`, which would take a copy to make.
    pub rows: Arc<Vec<RowId>>,
    pub groups: Vec<Group>,
    /// How many records the whole table has.
    pub total: usize,
    /// One for each of the query's, as it is shown. Empty where there is none.
    pub totals: Vec<String>,
    /// For each unique field that has repeated values, their rows in rising order.
    repeats: HashMap<FieldId, Arc<[RowId]>>,
}

/// Records with the same value in the grouping field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Group {
    /// Their places in [`Selection::rows`].
    pub range: Range<usize>,
    /// Stands for the value, so that the group can be known again in a later selection.
    pub key: u64,
    pub totals: Vec<String>,
}

impl Selection {
    /// Whether the cell breaks its field's rule to be unique.
    pub fn is_repeated(&self, field: FieldId, row: RowId) -> bool {
        self.repeats.get(&field).is_some_and(|rows| rows.binary_search(&row).is_ok())
    }
}
