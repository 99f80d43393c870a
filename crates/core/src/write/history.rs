//! The log of all writes. An entry is at once the record of how to undo a write, the mark that it
//! has yet to be sent anywhere, and the news by which query caches keep up, whichever process wrote.

use sea_orm::ActiveValue::{NotSet, Set};
use sea_orm::{ConnectionTrait, DatabaseTransaction, EntityTrait, QueryOrder, QuerySelect};

use super::{Change, Origin, undo};
use crate::Result;
use crate::storage::entities::history;

pub(super) async fn append(
    transaction: &DatabaseTransaction,
    origin: Origin,
    action: &str,
    changes: &[Change],
) -> Result<()> {
    let is_action = origin != Origin::Undo;
    let entry = history::ActiveModel {
        revision: NotSet,
        written_at: Set(jiff::Timestamp::now().to_string()),
        origin: Set(origin.name().to_owned()),
        action: Set(action.to_owned()),
        undo: Set(is_action.then(|| undo::DONE.to_owned())),
        changes: Set(serde_json::to_string(changes)?),
    };
    history::Entity::insert(entry).exec_without_returning(transaction).await?;
    if is_action { undo::trim(transaction).await } else { Ok(()) }
}

pub(super) async fn revision(connection: &impl ConnectionTrait) -> Result<i64> {
    let revisions = history::Entity::find().select_only().column(history::Column::Revision);
    Ok(revisions
        .order_by_desc(history::Column::Revision)
        .into_tuple()
        .one(connection)
        .await?
        .unwrap_or(0))
}

pub(crate) fn latest_revision(connection: &rusqlite::Connection) -> Result<i64> {
    Ok(connection
        .prepare_cached("SELECT ifnull(max(revision), 0) FROM _kartei_history")?
        .query_row([], |row| row.get(0))?)
}

pub(crate) fn changes_since(
    connection: &rusqlite::Connection,
    revision: i64,
) -> Result<Vec<Change>> {
    let mut statement = connection.prepare_cached(
        "SELECT changes FROM _kartei_history WHERE revision > ? ORDER BY revision",
    )?;
    let mut changes = Vec::new();
    for entry in statement.query_map([revision], |row| row.get::<_, String>(0))? {
        changes.extend(serde_json::from_str::<Vec<Change>>(&entry?)?);
    }
    Ok(changes)
}
