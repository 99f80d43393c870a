//! Positions in a remote's log.
//!
//! The server numbers the entries of each log from 1. Clients see a position only as a [`Cursor`],
//! whose text is `NUMBER.ID`. The entry's id is part of the cursor because a number alone can be
//! reused: a log that is restored from a backup grows again with different entries.

use kartei_protocol::Cursor;
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QuerySelect, Select};

use super::entities::{entry, remote};
use crate::error::{Error, Result};

/// A query for all entries of `remote`.
pub(super) fn entries_of(remote: &str) -> Select<entry::Entity> {
    entry::Entity::find().filter(entry::Column::Remote.eq(remote))
}

/// A query for the entries of `remote` that come after the entry `number`.
pub(super) fn entries_after(remote: &str, number: i64) -> Select<entry::Entity> {
    entries_of(remote).filter(entry::Column::Number.gt(number))
}

/// The number of the remote's last entry, or 0 if the log is empty.
pub(super) async fn head_number(connection: &impl ConnectionTrait, remote: &str) -> Result<i64> {
    match remote::Entity::find_by_id(remote).one(connection).await? {
        Some(remote) => Ok(remote.head),
        None => Err(Error::damaged("a token has no remote")),
    }
}

pub(super) fn make_cursor(number: i64, entry_id: &str) -> Cursor {
    Cursor(format!("{number}.{entry_id}"))
}

/// The number of the entry that `cursor` points to, or 0 for the empty cursor.
///
/// Fails with [`Error::Diverged`] if the log has no such entry.
pub(super) async fn resolve_cursor(
    connection: &impl ConnectionTrait,
    remote: &str,
    cursor: &Cursor,
) -> Result<i64> {
    let Cursor(text) = cursor;
    if text.is_empty() {
        return Ok(0);
    }
    let (number, expected_id) = text.split_once('.').ok_or(Error::Diverged)?;
    let number: i64 = number.parse().map_err(|_| Error::Diverged)?;

    let stored_id: Option<String> = entries_of(remote)
        .filter(entry::Column::Number.eq(number))
        .select_only()
        .column(entry::Column::Id)
        .into_tuple()
        .one(connection)
        .await?;
    if stored_id.as_deref() != Some(expected_id) {
        return Err(Error::Diverged);
    }
    Ok(number)
}
