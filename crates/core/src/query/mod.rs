//! Queries over a whole table, computed on cached columns.
//!
//! The main function is [`select`], which runs the query of a view. It returns only row numbers, so
//! that only the records on screen have to be read in full:
//!
//! ```text
//! Query → filter (a bit per row) → sort (a list of rows) → groups and totals → Selection
//! ```
//!
//! All functions here block, so they belong in [`Database::read`](crate::Database::read).
//!
//! - `columns`: gets the cached columns that the other files work on.
//! - `select`: runs a query, with `filter`, `groups` and `totals` as its steps.
//! - `accumulate`: the pass through the rows that all totals share.
//! - `flags`, `unique`: the rows that break a field's rules.
//! - `summary`, `histogram`: statistics and a bar chart for one field.
//! - `try_field`: what a field's new definition would flag.
//! - `dependents`: the records that link to a given set of records.

mod accumulate;
mod columns;
mod dependents;
mod filter;
mod flags;
mod groups;
mod histogram;
mod select;
mod summary;
mod totals;
mod try_field;
mod unique;

pub use self::dependents::{Dependents, dependents, left_dangling};
pub use self::groups::Group;
pub use self::select::{Selection, select};
pub use self::summary::{Bar, Summary, summarise};
pub use self::try_field::{FieldPreview, suggest_choices, try_field};
pub(crate) use self::unique::first_repeat;
pub use self::unique::is_taken;
