//! What a database is made of: the definitions of its tables, fields and views.
//!
//! These are plain values that know nothing of storage. They are saved and synced as JSON.
//!
//! - `catalogue` holds all definitions of a database. `table` and `field` define one of each, and
//!   `names` keeps their names apart.
//! - `choices` and `rules` are among a field's settings, and `check` applies the rules to cells.
//! - `source` says what a live table follows.
//! - `view` is how a table is looked at. It has a `query`, whose filter is made of `condition`s.
//! - `merge` joins two versions of a definition that were changed independently.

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
