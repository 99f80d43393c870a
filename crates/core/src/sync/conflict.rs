//! What a merge had to overrule. The device that merges notes it, and it syncs like other data.

use rusqlite::{Connection, OptionalExtension};
use serde::{Deserialize, Serialize};
use serde_json::to_string as json;

use super::ledger::{self, read_all};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, ItemKind, Result};
use crate::id::{ConflictId, FieldId, RecordId, TableId, ViewId};
use crate::links::Conversion;
use crate::read::Reader;
use crate::schema::{Choice, Field, Link, SavedView};
use crate::storage::{RecordsById, parse_stored};
use crate::value::{FieldType, Format};
use crate::write::{CellEdit, Edit, Plan};

/// How many of the edits that met one deletion or retyping are listed. All are in the data.
pub(super) const MAX_PER_DEFINITION: usize = 100;

/// A conflict's stage only rises, so devices agree on it in whatever order they hear.
const OPEN: i32 = 1;
const SETTLED: i32 = 2;

/// It holds the side that has given way. The other is in the data.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Conflict {
    pub(super) id: ConflictId,
    pub(super) table: TableId,
    /// Where the edit is, if it was to a record.
    pub(super) record: Option<RecordId>,
    pub(super) field: Option<FieldId>,
    pub(super) other: Other,
    /// Where the field led on the side that has given way, if it was a link there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<Link>,
    /// The choices that a cell which has given way names, so that they are found after a renaming.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) choices: Vec<Choice>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Other {
    Cell(String),
    DeleteRecord,
    DeleteField,
    DeleteTable,
    DeleteView(ViewId),
    /// The format that the edit was made for.
    Format(Format),
    TableName(String),
    Field(Box<Field>),
    View(Box<SavedView>),
}

/// The way to resolve a conflict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, specta::Type)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Kept,
    Other,
}

impl Other {
    /// Whether it is one change to a definition, which any number of edits may have met.
    pub(super) fn meets_edits(&self) -> bool {
        matches!(self, Self::DeleteField | Self::DeleteTable | Self::Format(_))
    }
}

impl Conflict {
    pub(super) fn new(
        table: TableId,
        record: Option<RecordId>,
        field: Option<FieldId>,
        other: Other,
    ) -> Self {
        Self { id: ConflictId::new(), table, record, field, other, link: None, choices: Vec::new() }
    }

    /// Whether one decision answers both.
    pub(super) fn is_sibling_of(&self, other: &Self) -> bool {
        let is_same_subject = match self.other {
            Other::DeleteTable => true,
            Other::DeleteRecord => self.record == other.record,
            Other::DeleteField | Other::Format(_) => self.field == other.field,
            _ => self.record == other.record && self.field == other.field,
        };
        is_same_subject && self.table == other.table && self.other == other.other
    }

    /// The cell that has given way, converted for the field as it is now.
    pub(super) fn other_cell(&self, cell: &str, field: &Field, reader: &Reader) -> Result<String> {
        let kind = if self.link.is_some() { FieldType::Link } else { FieldType::Text };
        let mut entered_for = self.as_other_side(field, Format::of(kind));
        entered_for.settings.choices.clone_from(&self.choices);
        let snapshot = reader.snapshot()?;
        let conversion = Conversion::between(&entered_for, field, reader.catalogue(), &snapshot);
        conversion.without_linking().convert(cell)
    }

    fn as_other_side(&self, field: &Field, format: Format) -> Field {
        let mut field = Field { format, ..field.clone() };
        field.settings.link = self.link.or(field.settings.link);
        field
    }

    /// A conflict is pushed before the value that has caused it, so the cell may still hold the
    /// other side. The user has then chosen that, and it must not be overwritten without a word.
    fn confirm_unchanged_cell(&self, plan: &mut Plan) -> Result<()> {
        let (Other::Cell(other), Some(record), Some(field)) =
            (&self.other, self.record, self.field)
        else {
            return Ok(());
        };
        let reader = plan.reader();
        let snapshot = reader.snapshot()?;
        if !reader.catalogue().table(self.table).is_ok_and(|table| table.field(field).is_ok()) {
            return Ok(());
        }
        let stored = RecordsById::new(&snapshot, self.table, &[field])?.read(record)?;
        match stored.filter(|stored| stored.cell(0) == other) {
            Some(stored) => ledger::mark_as_entered(plan, &snapshot, self.table, field, &[stored]),
            None => Ok(()),
        }
    }

    fn take_other(&self, plan: &mut Plan) -> Result<()> {
        let (reader, table) = (plan.reader(), self.table);
        let own = reader.catalogue().table(table)?;
        let field = || own.field(self.field.ok_or(Error::deleted(ItemKind::Field))?);
        let row = || reader.row_of(table, self.record.ok_or(Error::deleted(ItemKind::Record))?);
        let define = |field| Edit::DefineField { table, field, renamed_choices: Vec::new() };
        let edit = match self.other.clone() {
            // Even if it breaks a rule by now.
            Other::Cell(cell) => {
                let field = field()?;
                let mut text = self.other_cell(&cell, field, &reader)?;
                if field.link().is_some() {
                    text = reader.accept(field, [text.as_str()])?.concat();
                }
                return plan.store_cell(own, CellEdit { row: row()?, field: field.id, text });
            }
            Other::DeleteRecord => Edit::DeleteRecords { table, rows: vec![row()?] },
            Other::DeleteField => Edit::DeleteField { table, field: field()?.id },
            Other::DeleteTable => Edit::DeleteTable { table },
            Other::DeleteView(view) => Edit::DeleteView(view),
            Other::Format(format) => define(self.as_other_side(field()?, format)),
            Other::TableName(name) => Edit::RenameTable { table, name },
            Other::Field(other) => field().map(|_| define(*other))?,
            Other::View(view) => Edit::SaveView(*view),
        };
        plan.edit(edit).map(drop)
    }
}

/// Resolves every conflict in favour of what the database holds.
pub async fn keep_all(database: &Database) -> Result<()> {
    database
        .plan(Origin::Window, |plan| {
            plan.announce(Action::ResolveAllConflicts);
            plan.execute(
                "UPDATE _kartei_conflicts SET stage = ?1, body = NULL WHERE stage < ?1",
                [SETTLED.into()],
            );
            Ok(())
        })
        .await
}

/// Taking the other side is an edit like any other, and can be undone.
pub async fn resolve_conflict(database: &Database, id: ConflictId, side: Side) -> Result<()> {
    database
        .plan(Origin::Window, move |plan| {
            let reader = plan.reader();
            let snapshot = reader.snapshot()?;
            let mut statement = snapshot
                .prepare_cached("SELECT body FROM _kartei_conflicts WHERE id = ? AND stage = 1")?;
            let body: String = statement
                .query_row([id.to_string()], |row| row.get(0))
                .optional()?
                .ok_or(Error::NoConflict)?;
            let conflict: Conflict = parse_stored(&body)?;
            if side == Side::Other {
                conflict.take_other(plan)?;
            }
            conflict.confirm_unchanged_cell(plan)?;
            let mut settled = vec![id];
            if !matches!(conflict.other, Other::Cell(_)) {
                settled.extend(
                    about_definitions(&snapshot)?
                        .iter()
                        .filter(|other| conflict.is_sibling_of(other))
                        .map(|other| other.id),
                );
            }
            plan.announce(Action::ResolveConflict);
            store(plan, &[], &settled, false)
        })
        .await
}

/// The open ones, in an order that all devices share.
pub(super) fn open(connection: &Connection, limit: usize) -> Result<Vec<Conflict>> {
    read_all(
        connection,
        &format!(
            "SELECT body FROM _kartei_conflicts WHERE stage = {OPEN} ORDER BY record_id, id LIMIT {}",
            limit.min(i32::MAX as usize)
        ),
    )
}

/// The open ones but those between two values, of which there may be very many.
pub(super) fn about_definitions(connection: &Connection) -> Result<Vec<Conflict>> {
    read_all(
        connection,
        "SELECT body FROM _kartei_conflicts WHERE stage = 1 AND body ->> '$.other.cell' IS NULL",
    )
}

pub(super) fn count(connection: &Connection) -> Result<usize> {
    let mut statement =
        connection.prepare_cached("SELECT count(*) FROM _kartei_conflicts WHERE stage = ?")?;
    Ok(statement.query_row([OPEN], |row| row.get::<_, u32>(0))? as usize)
}

pub(super) fn any(connection: &Connection) -> Result<bool> {
    Ok(connection
        .prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE stage = ?")?
        .exists([OPEN])?)
}

pub(super) fn concerns(connection: &Connection, record: RecordId) -> Result<bool> {
    let mut statement = connection
        .prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE stage = ? AND record_id = ?")?;
    Ok(statement.exists((OPEN, record.to_string()))?)
}

pub(super) fn is_settled(connection: &Connection, id: ConflictId) -> Result<bool> {
    Ok(connection
        .prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE id = ? AND stage = ?")?
        .exists((id.to_string(), SETTLED))?)
}

/// Those that the server lacks or has at an earlier stage. A settled one is only its id.
pub(super) fn unshared(
    connection: &Connection,
    limit: usize,
) -> Result<Vec<(ConflictId, Option<Conflict>)>> {
    read_all(
        connection,
        &format!(
            "SELECT json_array(id, json(body)) FROM _kartei_conflicts WHERE shared_stage < stage LIMIT {limit}"
        ),
    )
}

pub(super) fn store(
    plan: &mut Plan,
    opened: &[Conflict],
    settled: &[ConflictId],
    is_shared: bool,
) -> Result<()> {
    let raise = "WHERE true ON CONFLICT DO UPDATE SET stage = max(stage, ?1), shared_stage = max(shared_stage, ?1 * ?2)";
    if !opened.is_empty() {
        let sql = format!(
            "INSERT INTO _kartei_conflicts SELECT value ->> 'id', ?1, ?1 * ?2, value ->> 'record', value FROM json_each(?3) {raise}"
        );
        plan.execute(&sql, [OPEN.into(), is_shared.into(), json(opened)?.into()]);
    }
    if !settled.is_empty() {
        let sql = format!(
            "INSERT INTO _kartei_conflicts SELECT value, ?1, ?1 * ?2, NULL, NULL FROM json_each(?3) {raise}, body = NULL"
        );
        plan.execute(&sql, [SETTLED.into(), is_shared.into(), json(settled)?.into()]);
    }
    Ok(())
}
