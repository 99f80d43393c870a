use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use kartei_core::{Feed, Field, Layout, Record, RecordSyncStatus, RowId, View};
use kartei_mvvm::{ListSource, Result};
use serde::Serialize;
use specta::Type;

use super::outline::{Entry, Outline};
use super::saver::UnsavedValue;
use crate::controls::Cell;
use crate::query::QueryResult;

/// A query's result as lines and columns. Records are read as the view scrolls to them.
#[derive(Clone)]
pub(super) struct Listing {
    pub(super) query_result: Arc<QueryResult>,
    /// The positions in the table of the fields that are shown.
    pub(super) columns: Arc<[usize]>,
    pub(super) outline: Arc<Outline>,
    pub(super) pager: Option<Pager>,
    /// Shown in place of what their cells hold.
    pub(super) unsaved: Vec<UnsavedValue>,
}

/// Pages count from 1.
#[derive(Clone, Copy, Serialize, Type)]
pub(super) struct Pager {
    pub(super) page: u32,
    pub(super) pages: u32,
}

#[derive(Serialize, Type)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Line {
    Record {
        id: RowId,
        number: u32,
        cells: Vec<Option<Cell>>,
        standing: Option<RecordSyncStatus>,
        /// Whether its source no longer has it.
        is_gone: bool,
    },
    /// It has a total, perhaps empty, for each column.
    Group { value: Option<Cell>, count: u32, is_collapsed: bool, totals: Vec<String> },
}

impl Listing {
    /// Shows `page`, or the nearest that exists.
    pub(super) fn new(
        query_result: Arc<QueryResult>,
        view: &View,
        page: u32,
        collapsed: &HashSet<u64>,
    ) -> Self {
        let (fields, count) = (&query_result.table.fields, query_result.selection.rows.len());
        let columns =
            (0..fields.len()).filter(|&index| !view.hidden.contains(&fields[index].id)).collect();
        let pager = page_size(view).map(|size| {
            let pages = count.div_ceil(size).max(1) as u32;
            Pager { page: page.clamp(1, pages), pages }
        });
        let places = pager.zip(page_size(view)).map_or(0..count, |(Pager { page, .. }, size)| {
            (page as usize - 1) * size..count.min(page as usize * size)
        });
        let outline = Arc::new(Outline::new(places, &query_result.selection.groups, collapsed));
        Self { query_result, columns, outline, pager, unsaved: Vec::new() }
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.columns.iter().map(|&index| &self.query_result.table.fields[index])
    }

    pub(super) fn row_at(&self, line: u32) -> Option<RowId> {
        self.outline.place(line as usize).map(|place| self.query_result.selection.rows[place])
    }

    pub(super) fn place_of(&self, row: RowId) -> Option<usize> {
        self.query_result.selection.rows.iter().position(|&other| other == row)
    }

    pub(super) fn line_of(&self, row: RowId) -> Option<u32> {
        self.outline.line_of(self.place_of(row)?).map(|line| line as u32)
    }

    fn cell(&self, record: &Record, index: usize) -> Option<Cell> {
        let field = self.query_result.table.fields[index].id;
        match self.unsaved.iter().find(|value| value.is_for(record.row, field)) {
            Some(value) => Some(Cell::unsaved(&value.text, value.problem())),
            None => self.query_result.cell(record, index),
        }
    }

    fn line(&self, entry: Entry, record: &Record, standing: Option<RecordSyncStatus>) -> Line {
        let QueryResult { reader, selection, table, query, .. } = &*self.query_result;
        match entry {
            Entry::Record { place } => Line::Record {
                id: record.row,
                is_gone: table.fields.iter().enumerate().any(|(index, field)| {
                    field.settings.feed == Some(Feed::Gone) && !record.cell(index).is_empty()
                }),
                standing,
                number: place as u32 + 1,
                cells: self.columns.iter().map(|&index| self.cell(record, index)).collect(),
            },
            Entry::Header { group, is_collapsed } => {
                let (group, key) =
                    (&selection.groups[group], query.as_ref().and_then(|query| query.group));
                let grouped = key.and_then(|key| table.position(key.field).ok());
                let value = grouped.and_then(|index| {
                    let field = &table.fields[index];
                    Cell::of(
                        field,
                        reader.value_to_show(field, record.cell(index)),
                        reader.notation(),
                    )
                });
                let total = |field: &Field| {
                    self.query_result.total(&group.totals, field).unzip().1.unwrap_or_default()
                };
                Line::Group {
                    value,
                    count: group.range.len() as u32,
                    is_collapsed,
                    totals: self.fields().map(total).collect(),
                }
            }
        }
    }
}

impl ListSource<Line> for Listing {
    fn count(&self) -> usize {
        self.outline.len()
    }

    fn items(&self, lines: Range<usize>) -> Result<Vec<Line>> {
        let entries: Vec<_> = lines.filter_map(|line| self.outline.entry(line)).collect();
        let selection = &self.query_result.selection;
        let rows = entries.iter().map(|entry| match *entry {
            Entry::Record { place } => selection.rows[place],
            Entry::Header { group, .. } => selection.rows[selection.groups[group].range.start],
        });
        let records = self.query_result.records(&rows.collect::<Vec<_>>())?;
        let standings = kartei_core::sync::record_statuses(
            &self.query_result.reader,
            &self.query_result.table,
            &records,
        )?;
        Ok(entries
            .into_iter()
            .zip(&records)
            .zip(standings)
            .map(|((entry, record), standing)| self.line(entry, record, standing))
            .collect())
    }
}

/// Only the grid has pages.
pub(super) fn page_size(view: &View) -> Option<usize> {
    view.page_size.filter(|_| view.layout == Layout::Grid).map(|size| size.get() as usize)
}
