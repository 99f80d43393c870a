//! Rows within a table that are no records: units below the header, and totals at the end.

use super::header::{cell, holds_values, is_value};
use crate::import::null_words;
use crate::import::row::{Declared, Row};
use crate::text::fold;

const MAX_UNIT_CHARACTERS: usize = 16;
/// In lower case and without accents. More words may follow, as in `Total 2024`.
const TOTALS_LABELS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "insgesamt",
    "totale",
    "totaal",
    "totalt",
    "suma",
    "razem",
    "closing balance",
    "ending balance",
    "endsaldo",
    "итого",
    "всего",
    "合计",
    "总计",
    "合計",
    "합계",
];

/// Whether `first` has a short label such as `kg` above numbers, and nothing of its own above text.
pub(super) fn has_units(first: &Row, rest: &[Row]) -> bool {
    let is_label = |text: &str| {
        text.chars().count() <= MAX_UNIT_CHARACTERS
            && !is_value(text)
            && !null_words::contains(text)
    };
    let is_unit = |column| {
        let text = cell(first, column);
        !text.is_empty() && is_label(text) && holds_values(rest, column)
    };
    let is_filler = |column| {
        let text = cell(first, column);
        text.is_empty()
            || text == "-"
            || text.starts_with(['(', '['])
            || ["unit", "units", "einheit"].contains(&&*fold(text))
    };
    let columns = 0..first.width();
    first.width() > 1
        && rest.len() > 1
        && columns.clone().any(is_unit)
        && columns.into_iter().all(|column| is_unit(column) || is_filler(column))
}

/// The sums of a sheet's columns so far, which show a row of totals that has no label.
#[derive(Default)]
pub(super) struct ColumnSums {
    sums: Vec<f64>,
    records: u64,
    has_blank_start: bool,
    /// The first record's first column with a value.
    first_column: usize,
}

impl ColumnSums {
    pub(super) fn add(&mut self, row: &Row) {
        if !row.is_from_sheet {
            return;
        }
        if self.records == 0 {
            self.first_column = row.filled_from();
        }
        self.records += 1;
        self.has_blank_start |= row.filled_from() > self.first_column;
        self.sums.resize(self.sums.len().max(row.cells.len()), 0.0);
        for (column, number) in numbers(row) {
            self.sums[column] += number;
        }
    }

    /// Whether `last` looks like the totals of the rows that were added.
    pub(super) fn are_totalled_by(&self, last: &Row) -> bool {
        let is_sum = |(column, number): (usize, f64)| {
            let sum = self.sums.get(column).copied().unwrap_or_default();
            number != 0.0 && (number - sum).abs() <= number.abs() * 1e-9
        };
        let stands_apart =
            self.records > 1 && !self.has_blank_start && last.filled_from() > self.first_column;
        has_totals_label(last) || (stands_apart && numbers(last).any(is_sum))
    }
}

fn has_totals_label(row: &Row) -> bool {
    let label = fold(row.filled().next().unwrap_or_default());
    let label = label.trim();
    let has_figures = row.filled().skip(1).any(is_value);
    TOTALS_LABELS
        .iter()
        .filter_map(|start| label.strip_prefix(start))
        .any(|rest| rest.is_empty() || rest == ":" || (rest.starts_with([' ', ':']) && has_figures))
}

fn numbers(row: &Row) -> impl Iterator<Item = (usize, f64)> {
    let declared = row
        .cells
        .iter()
        .enumerate()
        .filter(|&(column, _)| row.declared(column) == Declared::Number);
    declared.filter_map(|(column, cell)| Some((column, cell.parse().ok()?)))
}
