//! The records and fields that the grid's selection stands for, as commands need them.

use kartei_core::{Field, RowId, Table};

use super::Grid;
use crate::grid::outline::Outline;

impl Grid {
    pub(crate) fn selected_rows(&self) -> Vec<RowId> {
        self.selected_runs().flatten().copied().collect()
    }

    /// The table with only the fields that are shown.
    pub(crate) fn shown_table(&self) -> Table {
        self.listing.query_result.table.only(|field| !self.view.hidden.contains(&field.id))
    }

    /// The table with only the selected fields, and the selected records.
    pub(crate) fn selected_part(&self) -> (Table, Vec<RowId>) {
        let width = self.selection().map_or(0, |range| range.last.column - range.first.column + 1);
        let fields = self.fields_onward().into_iter().take(width as usize).collect();
        let mut table = self.listing.query_result.table.only(|_| false);
        table.fields = fields;
        (table, self.selected_rows())
    }

    /// The shown fields from the selection's first on.
    pub(in crate::grid) fn fields_onward(&self) -> Vec<Field> {
        let first = self.selection().map_or(0, |range| range.first.column);
        self.listing.fields().skip(first as usize).cloned().collect()
    }

    /// Up to `count` records from the selection's first on, across pages but not in collapsed groups.
    pub(in crate::grid) fn rows_onward(&self, count: usize) -> Option<Vec<RowId>> {
        let found = &self.listing.query_result.selection;
        if found.rows.is_empty() {
            return Some(Vec::new());
        }
        let line_on_page = self.selection()?.first.row as usize;
        let first_place = self.listing.outline.place(line_on_page)?;
        let all_pages = Outline::new(0..found.rows.len(), &found.groups, &self.collapsed);
        let first_line = all_pages.line_of(first_place)?;
        let places = all_pages.places(first_line..all_pages.len()).flatten();
        Some(places.take(count).map(|place| found.rows[place]).collect())
    }

    /// The selected records, as slices of the query's result, so that they need not be copied.
    pub(super) fn selected_runs(&self) -> impl Iterator<Item = &[RowId]> {
        let range = self.selection().filter(|_| !self.is_outdated());
        let lines =
            range.map_or(0..0, |range| range.first.row as usize..range.last.row as usize + 1);
        self.listing
            .outline
            .places(lines)
            .map(|places| &self.listing.query_result.selection.rows[places])
    }
}
