//! The engine behind a view. A query runs on cached columns and gives an ordered list of rows;
//! only the records on screen are ever read whole.

mod cache;
mod column;
mod condition;
mod dictionary;
mod flags;
mod lookup;
mod numbers;
mod order;
mod ranks;
mod search;
mod select;
mod strings;
mod summary;
mod tally;
mod totals;
mod trial;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use cache::Caches;
pub use condition::{Condition, Operator};
use serde::{Deserialize, Serialize};
use specta::Type;
pub use summary::{Bar, Summary};
pub use totals::{Aggregate, Total};
pub use trial::Trial;

use crate::{FieldId, RowId};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    pub conditions: Vec<Condition>,
    pub join: Join,
    /// Leaves out the records in which nothing is flagged.
    pub only_flagged: bool,
    /// Text to find within any field, ignoring case and accents.
    pub search: String,
    /// Without keys, and between equals, records come in the order they were added.
    pub sort: Vec<SortKey>,
    /// Sorts by this before all else, and reports the runs of equal values.
    pub group: Option<SortKey>,
    /// To be worked out for all records found, and for each group.
    pub totals: Vec<Total>,
    /// A record to list even if it does not match, so that it does not vanish while being filled in.
    #[serde(skip)]
    pub keep: Option<RowId>,
}

/// How many of a query's conditions a record has to meet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Join {
    #[default]
    All,
    Any,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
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

impl Query {
    pub fn matching(conditions: impl IntoIterator<Item = Condition>) -> Self {
        Self { conditions: conditions.into_iter().collect(), ..Self::default() }
    }
}

impl Selection {
    /// Whether the cell breaks its field's rule to be unique.
    pub fn is_repeated(&self, field: FieldId, row: RowId) -> bool {
        self.repeats.get(&field).is_some_and(|rows| rows.binary_search(&row).is_ok())
    }
}

/// Like `partition_point`, but in a time that goes by the answer and not by the whole length.
fn run_length<T>(items: &[T], is_within: impl Fn(&T) -> bool) -> usize {
    let mut end = 1;
    while end < items.len() && is_within(&items[end - 1]) {
        end *= 2;
    }
    end / 2 + items[end / 2..end.min(items.len())].partition_point(is_within)
}
