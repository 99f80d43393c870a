//! The records that match a query, and how their cells and totals are shown.

use std::sync::Arc;

use kartei_core::{
    Aggregate, ChangeSummary, Check, Field, FieldType, Format, Monitor, Problem, Query, Reader,
    Record, Result, RowId, Selection, Table, TableId, Total, View,
};

use crate::controls::Cell;
use crate::helpers::record_title;

/// The rows that match a query, with the table definition that the query ran against.
pub(crate) struct QueryResult {
    pub(crate) reader: Reader,
    pub(crate) table: Arc<Table>,
    /// The rules of each field, in the table's order.
    pub(crate) checks: Vec<Check>,
    pub(crate) selection: Selection,
    /// `None` before the first query has run.
    pub(crate) query: Option<Query>,
    /// A record that does not match the query, but is included because the user was on it.
    pub(crate) kept_record: Option<RowId>,
    /// For each field, the value of a full-length bar. `None` if the field is not drawn as a bar.
    bar_scales: Vec<Option<f64>>,
}

/// The total of one field, ready to be shown.
pub(crate) struct ShownTotal {
    pub(crate) aggregate: Aggregate,
    pub(crate) text: String,
}

impl QueryResult {
    /// Returns an empty result, as a placeholder until the first query has run.
    pub(crate) fn empty(reader: Reader, table: Arc<Table>) -> Self {
        Self {
            reader,
            table,
            checks: Vec::new(),
            selection: Selection::default(),
            query: None,
            kept_record: None,
            bar_scales: Vec::new(),
        }
    }

    /// Runs a query. The row `keep` is included even if it does not match, unless it is deleted.
    pub(crate) fn find(
        reader: &Reader,
        table: TableId,
        query: Query,
        keep: Option<RowId>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let table = reader.catalogue().table(table)?.clone();
        let query = fitted_to(query, &table);
        let mut full_query = with_bar_extremes(&query, &table);
        let mut selection = kartei_core::query::select(reader, table.id, &full_query, monitor)?;

        // The first query ran without `keep` to find out whether that record matches. It nearly
        // always does, so a second query is rare.
        if let Some(row) = keep
            && !selection.rows.contains(&row)
            && !reader.record(&table, row)?.is_deleted
        {
            full_query.keep = Some(row);
            selection = kartei_core::query::select(reader, table.id, &full_query, monitor)?;
        }

        // `with_bar_extremes` appended its totals after the query's own totals.
        let first_extreme = query.totals.len();
        let extremes = &full_query.totals[first_extreme..];
        let extreme_values = selection.totals.get(first_extreme..).unwrap_or_default();
        let bar_scales =
            table.fields.iter().map(|field| bar_scale(field, extremes, extreme_values)).collect();
        let checks =
            Check::all(&table).into_iter().map(|check| check.in_notation(reader.notation()));

        Ok(Self {
            reader: reader.clone(),
            checks: checks.collect(),
            table,
            selection,
            query: Some(query),
            kept_record: full_query.keep,
            bar_scales,
        })
    }

    /// Whether `changes` may affect the result of [`find`](Self::find) for `query`.
    pub(crate) fn depends_on(changes: &ChangeSummary, table: &Table, query: &Query) -> bool {
        changes.affects_query(table, &with_bar_extremes(query, table))
    }

    /// Whether a query has run. False for the [`empty`](Self::empty) placeholder.
    pub(crate) fn is_ready(&self) -> bool {
        self.query.is_some()
    }

    /// Returns the index of `row` in the result's rows.
    pub(crate) fn place_of(&self, row: RowId) -> Option<usize> {
        self.selection.rows.iter().position(|&other| other == row)
    }

    pub(crate) fn records(&self, rows: &[RowId]) -> Result<Vec<Record>> {
        self.reader.records(&self.table, rows)
    }

    pub(crate) fn record(&self, row: RowId) -> Result<Record> {
        self.reader.record(&self.table, row)
    }

    /// The record's title, which comes from its first field.
    pub(crate) fn title(&self, record: &Record) -> String {
        record_title(&self.reader, &self.table, record)
    }

    /// Why the cell of the field at `index` is flagged. `None` if it is not.
    pub(crate) fn problem(&self, record: &Record, index: usize) -> Option<Problem> {
        if let Some(problem) = self.checks[index].problem(record) {
            return Some(problem);
        }
        let is_repeated = self.selection.is_repeated(self.table.fields[index].id, record.row);
        is_repeated.then_some(Problem::Repeated)
    }

    /// How the cell of the field at `index` is drawn. `None` for a blank.
    pub(crate) fn cell(&self, record: &Record, index: usize) -> Option<Cell> {
        let field = &self.table.fields[index];
        let value = self.reader.value_to_show(field, record.cell(index));
        let notation = self.reader.notation();

        if let Some(problem) = self.problem(record, index) {
            let description = self.checks[index].describe(problem);
            return Some(Cell::flagged(&notation.show(value), description));
        }
        if let Some(scale) = self.bar_scales[index]
            && let Some(bar) = Cell::bar(value, scale, notation)
        {
            return Some(bar);
        }
        Cell::of(field, value, notation)
    }

    /// Formats a field's total. `totals` holds the totals of either the whole result or one group.
    pub(crate) fn total(&self, totals: &[String], field: &Field) -> Option<ShownTotal> {
        let asked = &self.query.as_ref()?.totals;
        let index = asked.iter().position(|total| total.field == field.id)?;
        let aggregate = asked[index].aggregate;

        let is_number = field.kind().is_number() || aggregate == Aggregate::Count;
        let kind = if is_number { FieldType::Decimal } else { field.kind() };
        let value = Format::of(kind).read(totals.get(index)?);
        Some(ShownTotal { aggregate, text: self.reader.notation().show(value).into_owned() })
    }
}

/// The query without the parts whose fields have been deleted or retyped.
fn fitted_to(query: Query, table: &Table) -> Query {
    let mut view = View { query, ..View::default() };
    view.fit_to(table);
    view.query
}

/// The query with two more totals for each field that is drawn as a bar: its minimum and maximum.
fn with_bar_extremes(query: &Query, table: &Table) -> Query {
    let mut query = query.clone();
    for field in &table.fields {
        if field.settings.is_bar && field.kind().is_number() {
            query.totals.push(Total { field: field.id, aggregate: Aggregate::Minimum });
            query.totals.push(Total { field: field.id, aggregate: Aggregate::Maximum });
        }
    }
    query
}

/// Returns the largest absolute value in `field`. `values[i]` is the result of `extremes[i]`.
fn bar_scale(field: &Field, extremes: &[Total], values: &[String]) -> Option<f64> {
    let of_field = extremes.iter().zip(values).filter(|(total, _)| total.field == field.id);
    let numbers = of_field.filter_map(|(_, text)| text.parse().ok());
    numbers.map(f64::abs).reduce(f64::max)
}
