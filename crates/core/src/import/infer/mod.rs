//! Type inference: gives each column a type, a decimal mark and a date order.
//!
//! Every cell is counted, so the last line of a file weighs as much as the first. To keep that small
//! and fast, a cell is reduced to its *class*, which is all that it could be read as. `03/04/2024` and
//! `05/06/2023` have one class: a date with the day or the month first. `25/12/2024` has another: a date
//! with the day first. More of these three cells fit day-first, so the column is read that way.
//!
//! While the file is read:
//!
//! - `survey` takes the rows, and has the counts of each column.
//! - `classify` finds a cell's class, which `cell_class` defines.
//! - `class_counts` counts the cells of each class in one column.
//! - `distinct_values` keeps a column's values, as far as choices and links need them.
//! - `null_words` knows the words for a missing value, such as `NULL`.
//!
//! After the last row:
//!
//! - `evidence` says what the counts of one column show by themselves.
//! - `column` weighs that against the user's options, the other columns and an existing field.
//! - `warnings` tells the user what was guessed, and which cells do not fit.

mod cell_class;
mod class_counts;
mod classify;
mod column;
mod distinct_values;
mod evidence;
pub(super) mod null_words;
pub(super) mod survey;
mod warnings;

pub(super) use self::column::{Column, Inference};
pub(super) use self::distinct_values::{DistinctValues, KeySearch, KeySet};
pub(super) use self::evidence::PERCENT_TO_FIT;
