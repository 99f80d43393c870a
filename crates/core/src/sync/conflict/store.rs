//! Reads and writes `_kartei_conflicts`.
//!
//! Each conflict has a `stage`, open or settled, and a `shared_stage`, which is its stage on the
//! server. A stage only increases, so devices agree on it whatever the order of the updates.

use rusqlite::{Connection, OptionalExtension};
use serde::Serialize;

use super::Conflict;
use crate::error::Result;
use crate::id::{ConflictId, RecordId};
use crate::storage::parse_stored;
use crate::sync::ledger::read_json_rows;
use crate::sync::unknown_keys::WithUnknownKeys;
use crate::write::Plan;

/// The `shared_stage` of a conflict that the server does not have.
const NOT_ON_SERVER: i32 = 0;
const OPEN: i32 = 1;
const SETTLED: i32 = 2;

/// In this clause, ?1 is the new stage, and ?2 the stage that the server is known to have.
const RAISE_STAGES: &str =
    "ON CONFLICT DO UPDATE SET stage = max(stage, ?1), shared_stage = max(shared_stage, ?2)";

/// Whether a conflict was opened or settled locally, or by an entry from the server.
#[derive(Clone, Copy)]
pub(in crate::sync) enum LearntFrom {
    /// The change of stage still has to be pushed.
    ThisDevice,
    Server,
}

pub(super) fn find_open(connection: &Connection, id: ConflictId) -> Result<Option<Conflict>> {
    let mut statement = connection
        .prepare_cached("SELECT body FROM _kartei_conflicts WHERE id = ? AND stage = ?")?;
    let body: Option<String> =
        statement.query_row((id.to_string(), OPEN), |row| row.get(0)).optional()?;
    body.as_deref().map(parse_stored).transpose()
}

/// Returns the first `limit` open conflicts, in an order that is the same on all devices.
pub(super) fn list_open(connection: &Connection, limit: usize) -> Result<Vec<Conflict>> {
    let limit = limit.min(i32::MAX as usize);
    let sql = format!(
        "SELECT body FROM _kartei_conflicts WHERE stage = {OPEN} ORDER BY record_id, id LIMIT {limit}"
    );
    read_json_rows(connection, &sql)
}

/// Returns the open conflicts, except [`LosingChange::Cell`](super::LosingChange::Cell) conflicts,
/// which can be very numerous.
pub(in crate::sync) fn list_open_except_values(connection: &Connection) -> Result<Vec<Conflict>> {
    let sql = format!(
        "SELECT body FROM _kartei_conflicts WHERE stage = {OPEN} AND body ->> '$.other.cell' IS NULL"
    );
    read_json_rows(connection, &sql)
}

pub(in crate::sync) fn count_open(connection: &Connection) -> Result<usize> {
    let mut statement =
        connection.prepare_cached("SELECT count(*) FROM _kartei_conflicts WHERE stage = ?")?;
    let count: u32 = statement.query_row([OPEN], |row| row.get(0))?;
    Ok(count as usize)
}

pub(in crate::sync) fn is_any_open(connection: &Connection) -> Result<bool> {
    let mut statement =
        connection.prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE stage = ?")?;
    Ok(statement.exists([OPEN])?)
}

pub(in crate::sync) fn is_any_open_for(connection: &Connection, record: RecordId) -> Result<bool> {
    let mut statement = connection
        .prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE stage = ? AND record_id = ?")?;
    Ok(statement.exists((OPEN, record.to_string()))?)
}

pub(in crate::sync) fn is_settled(connection: &Connection, id: ConflictId) -> Result<bool> {
    let mut statement =
        connection.prepare_cached("SELECT 1 FROM _kartei_conflicts WHERE id = ? AND stage = ?")?;
    Ok(statement.exists((id.to_string(), SETTLED))?)
}

/// Returns up to `limit` conflicts that the server lacks, or has at an earlier stage. A settled
/// conflict is returned as `(id, None)`.
pub(in crate::sync) fn list_unshared(
    connection: &Connection,
    limit: usize,
) -> Result<Vec<(ConflictId, Option<WithUnknownKeys<Conflict>>)>> {
    let sql = format!(
        "SELECT json_array(id, json(body)) FROM _kartei_conflicts WHERE shared_stage < stage LIMIT {limit}"
    );
    read_json_rows(connection, &sql)
}

/// Stores conflicts as open, unless they are settled already.
pub(in crate::sync) fn open(
    plan: &mut Plan,
    conflicts: &[WithUnknownKeys<Conflict>],
    learnt_from: LearntFrom,
) -> Result<()> {
    let sql = format!(
        "INSERT INTO _kartei_conflicts SELECT value ->> 'id', ?1, ?2, value ->> 'record', value \
         FROM json_each(?3) WHERE true {RAISE_STAGES}"
    );
    raise_to_stage(plan, &sql, OPEN, conflicts, learnt_from)
}

pub(in crate::sync) fn settle(
    plan: &mut Plan,
    ids: &[ConflictId],
    learnt_from: LearntFrom,
) -> Result<()> {
    let sql = format!(
        "INSERT INTO _kartei_conflicts SELECT value, ?1, ?2, NULL, NULL \
         FROM json_each(?3) WHERE true {RAISE_STAGES}, body = NULL"
    );
    raise_to_stage(plan, &sql, SETTLED, ids, learnt_from)
}

pub(super) fn settle_all(plan: &mut Plan) {
    let sql = "UPDATE _kartei_conflicts SET stage = ?1, body = NULL WHERE stage < ?1";
    plan.execute(sql, [SETTLED.into()]);
}

/// Runs `sql` with the new stage, the server's stage, and `items` as a JSON list.
fn raise_to_stage(
    plan: &mut Plan,
    sql: &str,
    stage: i32,
    items: &[impl Serialize],
    learnt_from: LearntFrom,
) -> Result<()> {
    if items.is_empty() {
        return Ok(());
    }
    let shared_stage = match learnt_from {
        LearntFrom::ThisDevice => NOT_ON_SERVER,
        LearntFrom::Server => stage,
    };
    plan.execute(sql, [stage.into(), shared_stage.into(), serde_json::to_string(items)?.into()]);
    Ok(())
}
