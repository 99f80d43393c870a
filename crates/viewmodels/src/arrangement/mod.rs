//! How the user wants to see a table: its layout, filters, sorting, groups, totals and columns.
//! Core calls the result a `View`.
//!
//! - `model`: the [`Arrangement`], which holds the view and has the commands that change it.
//! - `filter`, `filter_row`: the search and the filters, and a single filter condition.
//! - `inapplicable_parts`: the sorting, grouping and totals on deleted or retyped fields.
//! - `view_saver`: remembers the arrangement for the next start, and saves it under a name.

mod filter;
mod filter_row;
mod inapplicable_parts;
mod model;
mod view_saver;

pub(crate) use model::Arrangement;
pub(crate) use view_saver::ViewSaver;
