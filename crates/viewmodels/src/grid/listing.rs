//! One page of a query's result, as the lines that the grid draws.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use kartei_core::{Feed, Field, Group, Record, RecordSyncStatus, RowId, View};
use kartei_mvvm::{ListSource, Result};
use serde::Serialize;
use specta::Type;

use super::outline::{Entry, Outline};
use crate::cells::{ShownCells, ShownRecord};
use crate::controls::Cell;
use crate::query::QueryResult;

/// A query's result as lines and columns. Records are read as the view scrolls to them.
#[derive(Clone)]
pub(super) struct Listing {
    pub(super) cells: ShownCells,
    pub(super) outline: Arc<Outline>,
    /// `None` if all records are on one page.
    pub(super) pager: Option<Pager>,
}

/// The page that is shown, counted from 1, and how many pages there are.
#[derive(Clone, Copy, Serialize, Type)]
pub(super) struct Pager {
    page: u32,
    pages: u32,
}

#[derive(Serialize, Type)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Line {
    Record {
        id: RowId,
        /// The record's position in the whole result, from 1.
        number: u32,
        cells: Vec<Option<Cell>>,
        sync_status: Option<RecordSyncStatus>,
        /// Whether the table's source has stopped listing the record.
        is_gone: bool,
    },
    /// The header of a group. `totals` has a text, perhaps empty, for each column.
    Group { value: Option<Cell>, count: u32, is_collapsed: bool, totals: Vec<String> },
}

impl Listing {
    /// Lists `page`, or the nearest page that exists.
    pub(super) fn new(
        cells: ShownCells,
        view: &View,
        page: u32,
        collapsed_groups: &HashSet<u64>,
    ) -> Self {
        let found = &cells.query_result.selection;
        let record_count = found.rows.len();
        let mut places = 0..record_count;
        let mut pager = None;

        if let Some(size) = page_size(view) {
            let pages = record_count.div_ceil(size).max(1) as u32;
            let page = page.clamp(1, pages);
            let first_place = (page as usize - 1) * size;
            places = first_place..record_count.min(first_place + size);
            pager = Some(Pager { page, pages });
        }

        let outline = Arc::new(Outline::new(places, &found.groups, collapsed_groups));
        Self { cells, outline, pager }
    }

    pub(super) fn query_result(&self) -> &Arc<QueryResult> {
        &self.cells.query_result
    }

    pub(super) fn page(&self) -> u32 {
        self.pager.map_or(1, |pager| pager.page)
    }

    /// `None` if the line is a group's header.
    pub(super) fn row_at(&self, line: u32) -> Option<RowId> {
        let place = self.outline.place(line as usize)?;
        Some(self.query_result().selection.rows[place])
    }

    /// `None` if the record is not on this page, or is in a collapsed group.
    pub(super) fn line_of(&self, row: RowId) -> Option<u32> {
        let place = self.query_result().place_of(row)?;
        let line = self.outline.line_of(place)?;
        Some(line as u32)
    }

    /// Returns the row to read for a line. A header shows a value from its group's first record.
    fn row_to_read(&self, entry: Entry) -> RowId {
        let found = &self.query_result().selection;
        let place = match entry {
            Entry::Record { place } => place,
            Entry::Header { group, .. } => found.groups[group].range.start,
        };
        found.rows[place]
    }

    fn line(&self, entry: Entry, ShownRecord { record, sync_status }: ShownRecord) -> Line {
        match entry {
            Entry::Record { place } => Line::Record {
                id: record.row,
                number: place as u32 + 1,
                cells: self.cells.of_record(&record),
                sync_status,
                is_gone: self.is_gone_from_source(&record),
            },
            Entry::Header { group, is_collapsed } => {
                let group = &self.query_result().selection.groups[group];
                Line::Group {
                    value: self.group_value(&record),
                    count: group.range.len() as u32,
                    is_collapsed,
                    totals: self.cells.fields().map(|field| self.total(group, field)).collect(),
                }
            }
        }
    }

    fn is_gone_from_source(&self, record: &Record) -> bool {
        let mut fields = self.query_result().table.fields.iter().enumerate();
        fields.any(|(index, field)| {
            field.settings.feed == Some(Feed::Gone) && !record.cell(index).is_empty()
        })
    }

    /// The record's value in the field that the result is grouped by. `None` for a blank.
    fn group_value(&self, record: &Record) -> Option<Cell> {
        let QueryResult { reader, table, query, .. } = &**self.query_result();
        let key = query.as_ref()?.group?;
        let index = table.position(key.field).ok()?;
        let field = &table.fields[index];
        let value = reader.value_to_show(field, record.cell(index));
        Cell::of(field, value, reader.notation())
    }

    /// Returns the group's total for `field`, or an empty string if the field has no total.
    fn total(&self, group: &Group, field: &Field) -> String {
        let total = self.query_result().total(&group.totals, field);
        total.map(|total| total.text).unwrap_or_default()
    }
}

impl ListSource<Line> for Listing {
    fn count(&self) -> usize {
        self.outline.len()
    }

    fn items(&self, lines: Range<usize>) -> Result<Vec<Line>> {
        let entries: Vec<Entry> = lines.filter_map(|line| self.outline.entry(line)).collect();
        let rows: Vec<RowId> = entries.iter().map(|&entry| self.row_to_read(entry)).collect();
        let records = self.cells.read_records(&rows)?;

        let pairs = entries.into_iter().zip(records);
        Ok(pairs.map(|(entry, record)| self.line(entry, record)).collect())
    }
}

/// How many records a page has. `None` if all are on one page.
pub(super) fn page_size(view: &View) -> Option<usize> {
    view.page_size.map(|size| size.get() as usize)
}
