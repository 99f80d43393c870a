//! Collects what inference needs to know about each column, while a file is read.

use super::class_counts::ClassCounts;
use super::classify::Classifier;
use super::distinct_values::{DistinctValues, KeySearch};
use crate::import::row::Row;

/// How much a survey collects. Each variant is slower than the previous one.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// The type that each column gets if the user chooses none.
    #[default]
    Inference,
    /// Also which cells would fit any type that the user may choose, and the values for choices.
    AnyType,
    /// Also whether the column could be a link target.
    Keys,
}

/// The counts of all columns of one table.
#[derive(Default)]
pub(crate) struct Survey {
    depth: Depth,
    /// One entry for each column, up to the last column with a non-empty cell.
    class_counts: Vec<ClassCounts>,
    /// Like `class_counts`, but empty at [`Depth::Inference`].
    distinct_values: Vec<DistinctValues>,
}

impl Survey {
    pub(crate) fn new(depth: Depth) -> Self {
        Self { depth, ..Self::default() }
    }

    pub(crate) fn add(&mut self, row: &Row) {
        for column in self.class_counts.len()..row.width() {
            self.add_column(column);
        }
        for (column, (counts, cell)) in self.class_counts.iter_mut().zip(&row.cells).enumerate() {
            let cell = trim(cell);
            if cell.is_empty() {
                continue;
            }
            counts.add(cell, row.declared(column), row);
            if let Some(values) = self.distinct_values.get_mut(column) {
                values.add(cell);
            }
        }
    }

    fn add_column(&mut self, column: usize) {
        if self.depth == Depth::Inference {
            self.class_counts.push(ClassCounts::default());
            return;
        }
        let key_search = match self.depth {
            Depth::Keys => KeySearch::for_column(column),
            Depth::Inference | Depth::AnyType => KeySearch::Off,
        };
        self.class_counts.push(ClassCounts::new(Classifier::for_all_types()));
        self.distinct_values.push(DistinctValues::new(key_search));
    }

    /// Call this after the last row.
    pub(crate) fn finish(&mut self) {
        for values in &mut self.distinct_values {
            values.finish();
        }
    }

    pub(crate) fn class_counts(&self) -> &[ClassCounts] {
        &self.class_counts
    }

    /// None at [`Depth::Inference`], and for blank columns at the table's end.
    pub(crate) fn distinct_values(&self, column: usize) -> Option<&DistinctValues> {
        self.distinct_values.get(column)
    }
}

/// A faster [`str::trim`]. Most cells start and end with visible ASCII, and need not be decoded.
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}
