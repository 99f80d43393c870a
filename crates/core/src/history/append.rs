//! Writing to the history, within the transaction of the write that it records.

use sea_orm::ActiveValue::{NotSet, Set};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder,
    QuerySelect,
};

use super::chunks::{self, Location};
use super::{Change, ChunkKind, UndoMark, undo_marks};
use crate::action::{Action, Origin};
use crate::error::Result;
use crate::storage::entities::{chunk, history};
use crate::storage::statement;

/// History entries of live sources are removed once they are this many revisions old, because a
/// stream can write several times a second indefinitely.
const SOURCE_ENTRIES_KEPT: i64 = 200;

/// Keeps a statement below SQLite's limit on parameters.
const CHUNKS_PER_INSERT: usize = 500;

/// Returns the latest revision as the write connection sees it. An empty history has revision 0.
pub(crate) async fn last_revision(connection: &impl ConnectionTrait) -> Result<i64> {
    let latest = history::Entity::find()
        .select_only()
        .column(history::Column::Revision)
        .order_by_desc(history::Column::Revision)
        .into_tuple()
        .one(connection)
        .await?;
    Ok(latest.unwrap_or(0))
}

/// Stores one change of the current write, which will commit as `revision`.
pub(crate) async fn append_change(
    transaction: &DatabaseTransaction,
    revision: i64,
    change: Change,
) -> Result<()> {
    let mut models = Vec::new();
    for (location, change) in chunks::split(change) {
        models.push(chunk_model(revision, location, &change)?);
    }
    while !models.is_empty() {
        let batch: Vec<_> = models.drain(..models.len().min(CHUNKS_PER_INSERT)).collect();
        chunk::Entity::insert_many(batch).exec_without_returning(transaction).await?;
    }
    Ok(())
}

/// Adds the history entry of a write whose changes have been stored. `undo_mark` is `None` if the
/// write cannot be undone.
pub(crate) async fn append_entry(
    transaction: &DatabaseTransaction,
    revision: i64,
    origin: Origin,
    action: Action,
    undo_mark: Option<UndoMark>,
) -> Result<()> {
    let entry = history::ActiveModel {
        revision: Set(revision),
        written_at: Set(jiff::Timestamp::now().to_string()),
        origin: Set(origin.code().to_owned()),
        action: Set(action.code().to_owned()),
        undo: Set(undo_mark.map(|mark| mark.code().to_owned())),
    };
    history::Entity::insert(entry).exec_without_returning(transaction).await?;

    if origin == Origin::Source {
        remove_old_source_entries(transaction, revision).await?;
    }
    if undo_mark.is_some() {
        undo_marks::clear_unreachable(transaction).await?;
    }
    Ok(())
}

fn chunk_model(revision: i64, location: Location, change: &Change) -> Result<chunk::ActiveModel> {
    let mut model = chunk::ActiveModel {
        id: NotSet,
        revision: Set(revision),
        kind: Set(ChunkKind::of(change).code().to_owned()),
        table_id: Set(change.table().to_string()),
        field_id: Set(None),
        row: Set(None),
        block: Set(None),
        body: Set(serde_json::to_string(change)?),
    };
    if let Change::Cells { field, .. } = change {
        model.field_id = Set(Some(field.to_string()));
    }
    match location {
        Location::Definition => {}
        Location::Row(row) => model.row = Set(Some(row.0)),
        Location::Block(block) => model.block = Set(Some(block)),
    }
    Ok(model)
}

async fn remove_old_source_entries(transaction: &DatabaseTransaction, latest: i64) -> Result<()> {
    let previous: Option<i64> = history::Entity::find()
        .select_only()
        .column(history::Column::Revision)
        .filter(history::Column::Origin.eq(Origin::Source.code()))
        .filter(history::Column::Revision.lt(latest))
        .order_by_desc(history::Column::Revision)
        .into_tuple()
        .one(transaction)
        .await?;
    // The previous source write removed all entries that were too old at that time, so only the
    // range since then needs deleting.
    let first = previous.unwrap_or(0) - SOURCE_ENTRIES_KEPT;
    let last = latest - SOURCE_ENTRIES_KEPT;

    let old_entries = "FROM _kartei_history WHERE origin = ? AND revision BETWEEN ? AND ?";
    let delete_chunks =
        format!("DELETE FROM _kartei_changes WHERE revision IN (SELECT revision {old_entries})");
    let delete_entries = format!("DELETE {old_entries}");
    for sql in [delete_chunks, delete_entries] {
        let values = [Origin::Source.code().into(), first.into(), last.into()];
        transaction.execute_raw(statement(&sql, values)).await?;
    }
    Ok(())
}
