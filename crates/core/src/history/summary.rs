//! Summarises which tables and fields have changed, so that callers know what to read again.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use super::{Change, ChunkKind, chunks_since, latest_revision};
use crate::error::Result;
use crate::id::{FieldId, TableId};
use crate::schema::{Catalogue, Field, Link, Operator, Query, Table};

/// What one or more writes have changed, without rows or values.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ChangeSummary {
    tables: BTreeMap<TableId, TableChanges>,
}

/// What has changed in one table.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableChanges {
    /// The table was created or deleted, or its name, fields or source changed.
    pub definition: bool,
    /// One of its saved views was added, changed or deleted.
    pub views: bool,
    /// Records were added, deleted or restored.
    pub records: bool,
    /// The fields in which cells were overwritten.
    pub fields: BTreeSet<FieldId>,
}

/// Summarises the changes after `revision`. Returns `None` if any entry after `revision` has been
/// removed from the history.
pub(crate) fn summary_since(
    connection: &Connection,
    revision: i64,
) -> Result<Option<ChangeSummary>> {
    let mut count_entries =
        connection.prepare_cached("SELECT count(*) FROM _kartei_history WHERE revision > ?")?;
    let entry_count: i64 = count_entries.query_row([revision], |row| row.get(0))?;
    // Revisions are consecutive, so a lower count means that entries have been removed.
    if entry_count != latest_revision(connection)? - revision {
        return Ok(None);
    }

    let mut summary = ChangeSummary::default();
    for chunk in chunks_since(connection, revision)? {
        summary.add_part(chunk.table, chunk.kind, chunk.field);
    }
    Ok(Some(summary))
}

impl ChangeSummary {
    /// Returns a summary that marks everything as changed, for when the actual changes are unknown.
    pub fn everything(catalogue: &Catalogue) -> Self {
        let mut summary = Self::default();
        for table in &catalogue.tables {
            let changes = TableChanges {
                definition: true,
                views: true,
                records: true,
                fields: table.field_ids().collect(),
            };
            summary.tables.insert(table.id, changes);
        }
        summary
    }

    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// The tables in which anything has changed.
    pub fn tables(&self) -> impl Iterator<Item = TableId> {
        self.tables.keys().copied()
    }

    pub fn of_table(&self, table: TableId) -> Option<&TableChanges> {
        self.tables.get(&table)
    }

    /// Whether any table's definition or any saved view has changed.
    pub fn affects_catalogue(&self) -> bool {
        self.tables.values().any(|changes| changes.definition || changes.views)
    }

    /// Whether the records of `table` may look different, or may have been added or deleted.
    pub fn affects_table(&self, table: &Table) -> bool {
        self.affects_whole_table(table.id)
            || table.fields.iter().any(|field| self.affects_field(table.id, field))
    }

    /// Whether the cells of one field may look different, or records may have been added or
    /// deleted.
    pub fn affects_field(&self, table: TableId, field: &Field) -> bool {
        self.affects_whole_table(table)
            || self.has_overwritten(table, field.id)
            || field.link().is_some_and(|link| self.affects_labels(link))
    }

    /// Whether the result of `query` may have changed: its rows, order, groups or totals.
    pub fn affects_query(&self, table: &Table, query: &Query) -> bool {
        let filters_by_flags =
            query.conditions.iter().any(|condition| condition.operator == Operator::Flagged);
        // Any field may match a search, and a rule may flag a cell because of another field.
        if filters_by_flags || query.only_flagged || !query.search.is_empty() {
            return self.affects_table(table);
        }
        // Unique fields always count as used, because the result also reports their repeated
        // values.
        let is_used = |field: &&Field| query.names_field(field.id) || field.settings.rules.unique;
        let mut used_fields = table.fields.iter().filter(is_used);
        self.affects_whole_table(table.id)
            || used_fields.any(|field| self.affects_field(table.id, field))
    }

    /// Whether a link's labels may have changed. A label is the key of the linked record.
    pub(crate) fn affects_labels(&self, link: Link) -> bool {
        self.affects_whole_table(link.table) || self.has_overwritten(link.table, link.key)
    }

    /// Whether the table's definition has changed, or records were added, deleted or restored.
    pub(crate) fn affects_whole_table(&self, table: TableId) -> bool {
        self.of_table(table).is_some_and(|changes| changes.definition || changes.records)
    }

    pub(crate) fn has_overwritten(&self, table: TableId, field: FieldId) -> bool {
        self.of_table(table).is_some_and(|changes| changes.fields.contains(&field))
    }

    pub(crate) fn add(&mut self, change: &Change) {
        let field = match change {
            Change::Cells { field, .. } => Some(*field),
            _ => None,
        };
        self.add_part(change.table(), ChunkKind::of(change), field);
    }

    fn add_part(&mut self, table: TableId, kind: ChunkKind, field: Option<FieldId>) {
        let changes = self.tables.entry(table).or_default();
        match kind {
            ChunkKind::Table => changes.definition = true,
            ChunkKind::View => changes.views = true,
            ChunkKind::Records => changes.records = true,
            ChunkKind::Cells => changes.fields.extend(field),
        }
    }
}
