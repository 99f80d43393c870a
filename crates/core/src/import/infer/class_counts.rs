//! Counts the cells of one column by their class.

use super::cell_class::CellClass;
use super::classify::{AmbiguousExamples, Classifier};
use crate::import::Lines;
use crate::import::row::{DeclaredType, Row};

/// How many of a column's cells have each class, and on which lines. Blank cells are not counted.
#[derive(Default, Clone)]
pub(crate) struct ClassCounts {
    classifier: Classifier,
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    class: CellClass,
    /// The count and lines of the cells in this class. The first cell is the example.
    lines: Lines,
}

impl ClassCounts {
    pub(super) fn new(classifier: Classifier) -> Self {
        Self { classifier, entries: Vec::new() }
    }

    /// Counts `cell`, which belongs to `row`. It must be trimmed and non-empty.
    pub(super) fn add(&mut self, cell: &str, declared: DeclaredType, row: &Row) {
        let class = self.classifier.classify(cell, declared, row);
        match self.entries.iter_mut().find(|entry| entry.class == class) {
            Some(entry) => entry.lines.count_in(row.line),
            None => self.entries.push(Entry { class, lines: Lines::at(row.line, cell) }),
        }
    }

    /// The number of cells whose class passes `test`.
    pub(crate) fn count(&self, test: impl Fn(&CellClass) -> bool) -> u64 {
        let passing = self.entries.iter().filter(|entry| test(&entry.class));
        passing.map(|entry| entry.lines.count).sum()
    }

    pub(super) fn total(&self) -> u64 {
        self.entries.iter().map(|entry| entry.lines.count).sum()
    }

    /// The lines of the cells whose class passes `test`. None if there is no such cell.
    pub(super) fn lines(&self, test: impl Fn(&CellClass) -> bool) -> Option<Lines> {
        let passing = self.entries.iter().filter(|entry| test(&entry.class));
        passing.map(|entry| entry.lines.clone()).reduce(Lines::join)
    }

    /// Returns the classes that occur in the column.
    pub(super) fn classes(&self) -> impl Iterator<Item = &CellClass> {
        self.entries.iter().map(|entry| &entry.class)
    }

    pub(super) fn ambiguous_examples(&self) -> &AmbiguousExamples {
        &self.classifier.examples
    }

    /// Whether a workbook stores some of the cells as numbers.
    pub(super) fn has_sheet_numbers(&self) -> bool {
        self.classes().any(|class| class.is_sheet_number)
    }

    /// The counts that the column would have if these words were blanks.
    pub(super) fn without(&self, null_words: &[&str]) -> Self {
        let mut counts = self.clone();
        counts.entries.retain(|entry| !entry.class.is_one_of(null_words));
        counts
    }

    /// Treats numbers in cells that are formatted as text as ordinary numbers.
    pub(super) fn accept_numbers_in_text_cells(&mut self) {
        for entry in &mut self.entries {
            if entry.class.is_number_in_text_cell() {
                entry.class.declared = DeclaredType::Nothing;
            }
        }
    }
}
