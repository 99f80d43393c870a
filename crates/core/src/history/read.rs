//! Reading the history. Finding a [`Chunk`] is cheap; its values are read only by [`Chunk::load`].

use jiff::Timestamp;
use rusqlite::{Connection, Params, Row};
use strum::{EnumString, IntoStaticStr};

use super::Change;
use super::chunks::block_of;
use crate::action::{Action, Origin};
use crate::error::{Error, Result};
use crate::id::{FieldId, RowId, TableId};
use crate::storage::parse_stored;

const SELECT_CHUNKS: &str = "SELECT id, revision, origin, kind, table_id, field_id \
                             FROM _kartei_changes JOIN _kartei_history USING (revision)";

/// One write, without its changes.
pub(crate) struct Entry {
    pub(crate) revision: i64,
    pub(crate) written_at: Timestamp,
    pub(crate) origin: Origin,
    pub(crate) action: Action,
}

/// The metadata of a stored change, without its values.
pub(crate) struct Chunk {
    id: i64,
    pub(crate) revision: i64,
    pub(crate) origin: Origin,
    pub(crate) kind: ChunkKind,
    pub(crate) table: TableId,
    /// Set for a change of cells.
    pub(crate) field: Option<FieldId>,
}

/// The variants of [`Change`].
#[derive(Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum ChunkKind {
    Table,
    View,
    Records,
    Cells,
}

/// Returns the latest revision. An empty history has revision 0.
pub(crate) fn latest_revision(connection: &Connection) -> Result<i64> {
    let mut statement =
        connection.prepare_cached("SELECT ifnull(max(revision), 0) FROM _kartei_history")?;
    Ok(statement.query_row([], |row| row.get(0))?)
}

/// The chunks of one entry, in the order in which they were applied.
pub(crate) fn chunks_of_entry(connection: &Connection, revision: i64) -> Result<Vec<Chunk>> {
    let sql = format!("{SELECT_CHUNKS} WHERE revision = ? ORDER BY id");
    find_chunks(connection, &sql, [revision])
}

/// The chunks of all entries after `revision` that are still in the history, the oldest first.
pub(crate) fn chunks_since(connection: &Connection, revision: i64) -> Result<Vec<Chunk>> {
    let sql = format!("{SELECT_CHUNKS} WHERE revision > ? ORDER BY revision, id");
    find_chunks(connection, &sql, [revision])
}

/// Visits the changes after `revision` that are still in the history, the oldest first.
pub(crate) fn visit_changes_since(
    connection: &Connection,
    revision: i64,
    mut visit: impl FnMut(Change),
) -> Result<()> {
    for chunk in chunks_since(connection, revision)? {
        visit(chunk.load(connection)?);
    }
    Ok(())
}

/// Returns the chunks that may concern a record, the latest first. This includes every multi-record
/// chunk in the record's block, even if it does not contain the record.
pub(crate) fn chunks_about_record(
    connection: &Connection,
    table: TableId,
    row: RowId,
) -> Result<Vec<Chunk>> {
    let sql = format!(
        "{SELECT_CHUNKS} WHERE table_id = ?1 AND row = ?2 UNION ALL \
         {SELECT_CHUNKS} WHERE table_id = ?1 AND block = ?3 ORDER BY id DESC"
    );
    find_chunks(connection, &sql, (table.to_string(), row.0, block_of(row)))
}

/// Returns the text last written to a cell locally, ignoring writes by sync.
pub(crate) fn last_local_text(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    row: RowId,
) -> Result<Option<String>> {
    let sql = format!(
        "{SELECT_CHUNKS} WHERE table_id = ?1 AND row = ?2 AND field_id = ?4 AND origin != ?5 UNION ALL \
         {SELECT_CHUNKS} WHERE table_id = ?1 AND block = ?3 AND field_id = ?4 AND origin != ?5 \
         ORDER BY id DESC"
    );
    let values = (table.to_string(), row.0, block_of(row), field.to_string(), Origin::Sync.code());
    for chunk in find_chunks(connection, &sql, values)? {
        if let Change::Cells { cells, .. } = chunk.load(connection)?
            && let Some(cell) = cells.iter().rfind(|cell| cell.row == row)
        {
            return Ok(Some(cell.new_text().to_owned()));
        }
    }
    Ok(None)
}

/// Returns the entry that created a table, if it is still in the history.
pub(crate) fn table_creation_entry(
    connection: &Connection,
    table: TableId,
) -> Result<Option<Entry>> {
    let sql = format!("{SELECT_CHUNKS} WHERE table_id = ? AND kind = 'table' ORDER BY id LIMIT 1");
    let Some(first) = find_chunks(connection, &sql, [table.to_string()])?.pop() else {
        return Ok(None);
    };
    match first.load(connection)? {
        Change::Table { before: None, .. } => Ok(Some(Entry::read(connection, first.revision)?)),
        _ => Ok(None),
    }
}

fn find_chunks(connection: &Connection, sql: &str, values: impl Params) -> Result<Vec<Chunk>> {
    let mut statement = connection.prepare_cached(sql)?;
    statement.query_and_then(values, Chunk::from_row)?.collect()
}

impl Entry {
    pub(crate) fn read(connection: &Connection, revision: i64) -> Result<Self> {
        let mut statement = connection.prepare_cached(
            "SELECT written_at, origin, action FROM _kartei_history WHERE revision = ?",
        )?;
        let (written_at, origin, action): (String, String, String) =
            statement.query_row([revision], |row| row.try_into())?;
        Ok(Self {
            revision,
            written_at: written_at.parse().map_err(Error::damaged)?,
            origin: Origin::from_code(&origin),
            action: Action::from_code(&action),
        })
    }
}

impl Chunk {
    pub(crate) fn load(&self, connection: &Connection) -> Result<Change> {
        let mut statement =
            connection.prepare_cached("SELECT body FROM _kartei_changes WHERE id = ?")?;
        let body: String = statement.query_row([self.id], |row| row.get(0))?;
        parse_stored(&body)
    }

    fn from_row(row: &Row) -> Result<Self> {
        let origin: String = row.get(2)?;
        let kind: String = row.get(3)?;
        let table: String = row.get(4)?;
        let field: Option<String> = row.get(5)?;
        Ok(Self {
            id: row.get(0)?,
            revision: row.get(1)?,
            origin: Origin::from_code(&origin),
            kind: kind.parse().map_err(|_| Error::damaged("its history cannot be read"))?,
            table: table.parse()?,
            field: field.as_deref().map(str::parse).transpose()?,
        })
    }
}

impl ChunkKind {
    pub(crate) fn of(change: &Change) -> Self {
        match change {
            Change::Table { .. } => Self::Table,
            Change::View { .. } => Self::View,
            Change::Records { .. } => Self::Records,
            Change::Cells { .. } => Self::Cells,
        }
    }

    pub(crate) fn is_definition(self) -> bool {
        matches!(self, Self::Table | Self::View)
    }

    pub(super) fn code(self) -> &'static str {
        self.into()
    }
}
