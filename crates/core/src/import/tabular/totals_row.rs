//! Recognises a row of totals at the end of a table, by its label or by its numbers.

use super::row_heuristics::{first_filled_column, is_value};
use crate::import::row::{DeclaredType, Row};
use crate::text::fold;

/// How far a total may be from the sum that we compute, as a share of the total.
const SUM_TOLERANCE: f64 = 1e-9;
/// The labels of totals, in lower case and without accents. More may follow, as in `Total 2024`.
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

/// Whether `last_row` looks like the totals of the records that `sums` has seen.
pub(super) fn is_totals(last_row: &Row, sums: &ColumnSums) -> bool {
    has_totals_label(last_row) || sums.match_row(last_row)
}

/// The sums of a sheet's columns so far, used to detect a row of totals that has no label.
#[derive(Default)]
pub(super) struct ColumnSums {
    sums: Vec<f64>,
    record_count: u64,
    /// The first column that the first record fills.
    first_column: usize,
    /// Whether some record starts further right than `first_column`.
    has_indented_record: bool,
}

impl ColumnSums {
    /// Adds a record's numbers to the sums, if the record comes from a sheet.
    pub(super) fn add(&mut self, row: &Row) {
        if !row.is_from_sheet {
            return;
        }
        if self.record_count == 0 {
            self.first_column = first_filled_column(row);
        }
        self.record_count += 1;
        self.has_indented_record |= self.is_indented(row);

        if row.cells.len() > self.sums.len() {
            self.sums.resize(row.cells.len(), 0.0);
        }
        for (column, number) in numbers_by_column(row) {
            self.sums[column] += number;
        }
    }

    /// Whether `row` starts further right than all records do, and has the sum of some column.
    fn match_row(&self, row: &Row) -> bool {
        let is_only_indented_row =
            self.record_count > 1 && !self.has_indented_record && self.is_indented(row);
        is_only_indented_row
            && numbers_by_column(row).any(|(column, number)| self.is_sum(column, number))
    }

    fn is_indented(&self, row: &Row) -> bool {
        first_filled_column(row) > self.first_column
    }

    fn is_sum(&self, column: usize, number: f64) -> bool {
        let sum = self.sums.get(column).copied().unwrap_or_default();
        number != 0.0 && (number - sum).abs() <= number.abs() * SUM_TOLERANCE
    }
}

/// Whether a row's first filled cell is a label such as `Total`. A label with more text, such as
/// `Total 2024`, counts only if the row also has a number or a date.
fn has_totals_label(row: &Row) -> bool {
    let folded_cell = fold(row.filled().next().unwrap_or_default());
    let first_cell = folded_cell.trim();
    let has_values = row.filled().skip(1).any(is_value);

    TOTALS_LABELS.iter().any(|label| match first_cell.strip_prefix(label) {
        Some("" | ":") => true,
        Some(rest) => rest.starts_with([' ', ':']) && has_values,
        None => false,
    })
}

/// The cells that the file declares to be numbers, each with its column.
fn numbers_by_column(row: &Row) -> impl Iterator<Item = (usize, f64)> {
    row.cells.iter().enumerate().filter_map(|(column, cell)| {
        if row.declared(column) != DeclaredType::Number {
            return None;
        }
        let number = cell.parse().ok()?;
        Some((column, number))
    })
}
