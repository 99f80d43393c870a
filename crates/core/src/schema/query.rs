//! What a view asks for: its filter, search, sort, grouping and totals.

use serde::{Deserialize, Serialize};
use specta::Type;

use super::Condition;
use crate::id::{FieldId, RowId};
use crate::value::{FieldType, Totals};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    pub conditions: Vec<Condition>,
    pub join: Join,
    /// Leaves out the records in which nothing is flagged.
    pub only_flagged: bool,
    /// Text to find within any field, ignoring case and accents.
    pub search: String,
    /// Records that are equal in all keys stay in the order in which they were added.
    pub sort: Vec<SortKey>,
    /// Groups the records by this key, which takes priority over the keys in `sort`.
    pub group: Option<SortKey>,
    /// The totals to compute for all records found, and for each group.
    pub totals: Vec<Total>,
    /// A record to list even if it does not match, so that it does not vanish while being filled
    /// in.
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

/// In both directions, misfits follow the values that fit, and blanks come last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Ascending,
    Descending,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Total {
    pub field: FieldId,
    pub aggregate: Aggregate,
}

/// Blanks never count, and misfits only towards `Count`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Aggregate {
    Count,
    Sum,
    /// Has up to two more decimal places than the values have.
    Average,
    Minimum,
    Maximum,
}

impl Aggregate {
    pub const ALL: [Self; 5] =
        [Self::Count, Self::Sum, Self::Average, Self::Minimum, Self::Maximum];

    /// Whether a field of this type can have the total.
    pub fn suits(self, kind: FieldType) -> bool {
        let needed = match self {
            Self::Count => Totals::Count,
            Self::Minimum | Self::Maximum => Totals::MinimumAndMaximum,
            Self::Sum | Self::Average => Totals::SumAndAverage,
        };
        kind.totals() >= needed
    }
}

impl Query {
    pub fn matching(conditions: impl IntoIterator<Item = Condition>) -> Self {
        Self { conditions: conditions.into_iter().collect(), ..Self::default() }
    }

    /// Whether a condition, a sort key, the grouping or a total uses `field`.
    pub(crate) fn names_field(&self, field: FieldId) -> bool {
        self.conditions.iter().any(|condition| condition.field == field)
            || self.sort.iter().any(|key| key.field == field)
            || self.group.is_some_and(|key| key.field == field)
            || self.totals.iter().any(|total| total.field == field)
    }
}
