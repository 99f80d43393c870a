//! Type inference: gives each column a type, a decimal mark and a date order.
//!
//! Every cell is counted, so the last line of a file weighs as much as the first. To keep that
//! small and fast, a cell is reduced to its *class*, which lists all the ways in which it could be
//! read. `03/04/2024` and `05/06/2023` have the same class: a date with the day or the month first.
//! `25/12/2024` has another: a date with the day first. More of these three cells fit day-first, so
//! the column is read that way.
//!
//! While the file is read:
//!
//! - `survey` receives the rows, and holds the counts of each column.
//! - `classify` finds a cell's class, which `cell_class` defines.
//! - `class_counts` counts the cells of each class in one column.
//! - `distinct_values` collects the values that are needed to suggest choices and links.
//! - `null_words` lists the words for a missing value, such as `NULL`.
//!
//! After the last row:
//!
//! - `evidence` draws conclusions from the counts of one column alone.
//! - `column` combines those conclusions with the user's options, the other columns and any
//!   existing field.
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
