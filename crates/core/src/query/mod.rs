//! The engine behind a view. A query runs on cached columns and gives an ordered list of rows;
//! only the records on screen are ever read whole.

mod cache;
mod column;
mod condition;
mod engine;
mod ranks;
mod search;
mod strings;

use std::ops::Range;
use std::sync::Arc;

pub use condition::{Condition, Operator};
pub(crate) use engine::Engine;
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::{FieldId, RowId};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    /// A record has to meet them all.
    pub conditions: Vec<Condition>,
    /// Text to find within any field, ignoring case and accents.
    pub search: String,
    /// Without keys, and between equals, records come in the order they were added.
    pub sort: Vec<SortKey>,
    /// Sorts by this before all else, and reports the runs of equal values.
    pub group: Option<SortKey>,
    /// A record to list even if it does not match, so that it does not vanish while being filled in.
    #[serde(skip)]
    pub keep: Option<RowId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct SortKey {
    pub field: FieldId,
    pub direction: Direction,
}

/// Either way, misfits follow the values that fit, and blanks come last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Ascending,
    Descending,
}

/// The answer to a [`Query`].
#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub rows: Arc<[RowId]>,
    pub groups: Vec<Group>,
    /// How many records the whole table has.
    pub total: usize,
}

/// Records with the same value in the grouping field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Group {
    /// Their places in [`Selection::rows`].
    pub range: Range<usize>,
}
