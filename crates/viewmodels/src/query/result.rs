//! The records that a view asks for, and how their cells and totals are shown.

use std::sync::Arc;

use kartei_core::{
    Aggregate, Check, Field, FieldType, Format, Layout, Monitor, Problem, Query, Reader, Record,
    Result, RowId, Selection, Table, TableId, Total, View,
};

use crate::controls::Cell;
use crate::helpers::record_title;

/// The records that a view asks for, with the definitions that they were found by.
pub(crate) struct QueryResult {
    pub(crate) reader: Reader,
    pub(crate) table: Arc<Table>,
    /// One for each field.
    pub(crate) checks: Vec<Check>,
    pub(crate) selection: Selection,
    /// None before the first query has run.
    pub(crate) query: Option<Query>,
    /// For each field that is drawn as a bar, the greatest magnitude in it.
    scales: Vec<Option<f64>>,
}

impl QueryResult {
    pub(crate) fn empty(reader: Reader, table: Arc<Table>) -> Self {
        Self {
            reader,
            table,
            checks: Vec::new(),
            selection: Selection::default(),
            query: None,
            scales: Vec::new(),
        }
    }

    pub(crate) fn find(
        reader: &Reader,
        table: TableId,
        mut view: View,
        keep: Option<RowId>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let table = reader.catalogue().table(table)?.clone();
        view.fit_to(&table);
        let query = query_of(&view);
        let mut asked = Query { keep, ..query.clone() };
        let bars =
            table.fields.iter().filter(|field| field.settings.is_bar && field.kind().is_number());
        asked.totals.extend(bars.flat_map(extremes));
        let selection = kartei_core::query::select(reader, table.id, &asked, monitor)?;
        let scale = |field: &Field| {
            let found = asked.totals.iter().zip(&selection.totals).skip(query.totals.len());
            let own = found.filter(|(total, _)| total.field == field.id);
            own.filter_map(|(_, text)| text.parse().ok()).map(f64::abs).reduce(f64::max)
        };
        let scales = table.fields.iter().map(scale).collect();
        let checks = Check::all(&table).into_iter();
        let checks = checks.map(|check| check.in_notation(reader.notation())).collect();
        Ok(Self { reader: reader.clone(), table, checks, selection, query: Some(query), scales })
    }

    /// False for the one that stands in until the first has been found.
    pub(crate) fn is_ready(&self) -> bool {
        self.query.is_some()
    }

    pub(crate) fn records(&self, rows: &[RowId]) -> Result<Vec<Record>> {
        self.reader.records(&self.table, rows)
    }

    pub(crate) fn record(&self, row: RowId) -> Result<Record> {
        self.reader.record(&self.table, row)
    }

    /// What a record goes by.
    pub(crate) fn title(&self, record: &Record) -> String {
        record_title(&self.reader, &self.table, record)
    }

    pub(crate) fn problem(&self, record: &Record, index: usize) -> Option<Problem> {
        let is_repeated = self.selection.is_repeated(self.table.fields[index].id, record.row);
        self.checks[index].problem(record).or(is_repeated.then_some(Problem::Repeated))
    }

    pub(crate) fn cell(&self, record: &Record, index: usize) -> Option<Cell> {
        let field = &self.table.fields[index];
        let value = self.reader.value_to_show(field, record.cell(index));
        let notation = self.reader.notation();
        match self.problem(record, index) {
            Some(problem) => {
                Some(Cell::flagged(&notation.show(value), self.checks[index].describe(problem)))
            }
            None => self.scales[index]
                .and_then(|scale| Cell::bar(value, scale, notation))
                .or_else(|| Cell::of(field, value, notation)),
        }
    }

    /// Picks a field's total from those of the selection, or of one of its groups.
    pub(crate) fn total(&self, totals: &[String], field: &Field) -> Option<(Aggregate, String)> {
        let (total, text) = self
            .query
            .as_ref()?
            .totals
            .iter()
            .zip(totals)
            .find(|(total, _)| total.field == field.id)?;
        let is_number = field.kind().is_number() || total.aggregate == Aggregate::Count;
        let format = Format::of(if is_number { FieldType::Decimal } else { field.kind() });
        Some((total.aggregate, self.reader.notation().show(format.read(text)).into_owned()))
    }
}

/// Only the grid has groups and totals.
pub(crate) fn query_of(view: &View) -> Query {
    match view.layout {
        Layout::Grid => view.query.clone(),
        Layout::List | Layout::Gallery => {
            Query { group: None, totals: Vec::new(), ..view.query.clone() }
        }
    }
}

fn extremes(field: &Field) -> [Total; 2] {
    [Aggregate::Minimum, Aggregate::Maximum].map(|aggregate| Total { field: field.id, aggregate })
}
