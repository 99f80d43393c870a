//! What a database is made of: the definitions of its tables, fields and views.
//!
//! These are plain values that know nothing of storage. They are saved and synced as JSON.
//!
//! - `catalogue` holds all definitions of a database. `table` and `field` define one of each, and
//!   `names` keeps their names unique.
//! - `choices` and `rules` are part of a field's settings, and `check` applies the rules to cells.
//! - `source` defines where a live table gets its records.
//! - `view` defines how a table is displayed. It has a `query`, whose filter is made of
//!   `condition`s.
//! - `merge` merges two versions of a definition that were changed independently.

mod catalogue;
mod check;
mod choices;
mod condition;
mod field;
pub(crate) mod merge;
mod names;
mod query;
mod rules;
mod source;
mod table;
mod view;

pub use catalogue::Catalogue;
pub use check::{Check, Problem};
pub use choices::{Choice, Colour};
pub use condition::{Condition, Operator};
pub use field::{Field, Link, Settings};
pub use names::free_name;
pub(crate) use names::is_same_name;
pub use query::{Aggregate, Direction, Join, Query, SortKey, Total};
pub use rules::{Comparison, Rules};
pub use source::{Feed, Source, SourceKind};
pub use table::{Record, Table};
pub use view::{Layout, SavedView, View};
