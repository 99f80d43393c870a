//! The log of all writes. An entry is at once the record of how to undo a write, and the news by
//! which query caches keep up, whichever process wrote.

use sea_orm::ActiveValue::{NotSet, Set};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, ExprTrait, QueryFilter,
    QueryOrder, QuerySelect,
};

use super::{Change, Origin, undo};
use crate::Result;
use crate::storage::entities::history;

/// A stream writes several times a second, for good. Its entries go once they are this many behind.
const SOURCE_ENTRIES_KEPT: i64 = 200;

pub(super) async fn append(
    transaction: &DatabaseTransaction,
    origin: Origin,
    action: &str,
    changes: &[Change],
) -> Result<()> {
    let is_action = origin.is_action() && !changes.is_empty();
    let entry = history::ActiveModel {
        revision: NotSet,
        written_at: Set(jiff::Timestamp::now().to_string()),
        origin: Set(origin.name().to_owned()),
        action: Set(action.to_owned()),
        undo: Set(is_action.then(|| undo::DONE.to_owned())),
        changes: Set(serde_json::to_string(changes)?),
    };
    history::Entity::insert(entry).exec_without_returning(transaction).await?;
    if origin == Origin::Source {
        // Those before the previous one's time are gone already.
        let latest = revision(transaction).await?;
        let is_from_source = || history::Column::Origin.eq(origin.name());
        let earlier = history::Entity::find()
            .filter(is_from_source().and(history::Column::Revision.lt(latest)));
        let previous = earlier
            .order_by_desc(history::Column::Revision)
            .select_only()
            .column(history::Column::Revision)
            .into_tuple::<i64>()
            .one(transaction)
            .await?;
        let outdated = history::Column::Revision
            .between(previous.unwrap_or(0) - SOURCE_ENTRIES_KEPT, latest - SOURCE_ENTRIES_KEPT);
        history::Entity::delete_many()
            .filter(is_from_source().and(outdated))
            .exec(transaction)
            .await?;
    }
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

/// None if some of the entries have been dropped.
pub(crate) fn changes_since(
    connection: &rusqlite::Connection,
    revision: i64,
) -> Result<Option<Vec<Change>>> {
    let mut changes = Vec::new();
    let entries = visit_since(connection, revision, |_| true, |change| changes.push(change))?;
    Ok((entries == latest_revision(connection)? - revision).then_some(changes))
}

/// Those that have not been dropped.
pub(crate) fn visit_changes_since(
    connection: &rusqlite::Connection,
    revision: i64,
    visit: impl FnMut(Change),
) -> Result<()> {
    visit_since(connection, revision, |_| true, visit).map(drop)
}

pub(super) fn visit_synced_since(
    connection: &rusqlite::Connection,
    revision: i64,
    visit: impl FnMut(Change),
) -> Result<()> {
    visit_since(connection, revision, |origin| origin == Origin::Sync.name(), visit).map(drop)
}

/// Those that were made in this file, and have not come from another device.
pub(crate) fn visit_own_changes(
    connection: &rusqlite::Connection,
    visit: impl FnMut(Change),
) -> Result<()> {
    visit_since(connection, 0, |origin| origin != Origin::Sync.name(), visit).map(drop)
}

/// Visits the entries whose origin is wanted, and gives the number of all.
fn visit_since(
    connection: &rusqlite::Connection,
    revision: i64,
    is_wanted: impl Fn(&str) -> bool,
    mut visit: impl FnMut(Change),
) -> Result<i64> {
    let mut statement = connection.prepare_cached(
        "SELECT origin, changes FROM _kartei_history WHERE revision > ? ORDER BY revision",
    )?;
    let (mut entries, mut count) = (statement.query([revision])?, 0);
    while let Some(entry) = entries.next()? {
        if is_wanted(&entry.get::<_, String>(0)?) {
            let changes: Vec<Change> = serde_json::from_str(&entry.get::<_, String>(1)?)?;
            changes.into_iter().for_each(&mut visit);
        }
        count += 1;
    }
    Ok(count)
}
