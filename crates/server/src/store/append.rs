//! Appends a pushed entry to a remote's log, unless the sender has to pull first.

use std::collections::HashSet;

use kartei_protocol::{Footprint, Push, Pushed};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, DbBackend, EntityTrait, IntoActiveModel,
    QueryFilter, QuerySelect, Statement, TransactionTrait,
};

use super::entities::{entry, remote};
use super::log::{entries_after, entries_of, head_number, make_cursor, resolve_cursor};
use super::{APPEND_CHANNEL, Store};
use crate::error::{Error, Result};

/// A sender that has missed this many entries has to pull first, whatever the entries touch.
const MAX_UNSEEN_ENTRIES: i64 = 500;

impl Store {
    /// Appends the pushed entry to the log of `remote`.
    ///
    /// A repeated push appends nothing and gets the same answer again. A push that overlaps an
    /// entry which its sender has not read fails with [`Error::Behind`].
    pub(crate) async fn append(&self, remote: &str, push: Push) -> Result<Pushed> {
        // An early return rolls the transaction back, which releases the reserved number.
        let transaction = self.database.begin().await?;
        let number = reserve_next_number(&transaction, remote).await?;
        let last_seen = resolve_cursor(&transaction, remote, &push.after).await?;
        let id = push.id.simple().to_string();

        if let Some(earlier_number) = find_entry_number(&transaction, remote, &id).await? {
            return Ok(push_answer(earlier_number, &id, last_seen));
        }

        let unseen_count = number - 1 - last_seen;
        if unseen_count >= MAX_UNSEEN_ENTRIES {
            return Err(Error::Behind);
        }
        if unseen_count > 0 && overlaps_unseen(&transaction, remote, last_seen, &push).await? {
            return Err(Error::Behind);
        }

        let answer = push_answer(number, &id, last_seen);
        let touches = serde_json::to_string(&push.touches).map_err(Error::malformed)?;
        let body = Box::<str>::from(push.body).into_string();
        let bytes = body.len() as i64;
        let entry = entry::Model { remote: remote.to_owned(), number, id, bytes, touches, body };
        entry::Entity::insert(entry.into_active_model())
            .exec_without_returning(&transaction)
            .await?;

        if self.is_postgres() {
            notify_other_instances(&transaction, remote).await?;
        }
        transaction.commit().await?;
        Ok(answer)
    }
}

/// Builds the reply for the entry `number`. The sender has read up to the entry `last_seen`.
fn push_answer(number: i64, entry_id: &str, last_seen: i64) -> Pushed {
    Pushed { cursor: make_cursor(number, entry_id), is_next: number == last_seen + 1 }
}

/// Increments the remote's head, and returns it as the number of the new entry.
///
/// The update locks the remote until the transaction ends. Entries therefore commit in the order of
/// their numbers, and a reader can never skip an entry that has yet to commit.
async fn reserve_next_number(transaction: &DatabaseTransaction, remote: &str) -> Result<i64> {
    remote::Entity::update_many()
        .col_expr(remote::Column::Head, Expr::col(remote::Column::Head).add(1))
        .filter(remote::Column::Name.eq(remote))
        .exec(transaction)
        .await?;
    head_number(transaction, remote).await
}

async fn find_entry_number(
    transaction: &DatabaseTransaction,
    remote: &str,
    entry_id: &str,
) -> Result<Option<i64>> {
    let number = entries_of(remote)
        .filter(entry::Column::Id.eq(entry_id))
        .select_only()
        .column(entry::Column::Number)
        .into_tuple()
        .one(transaction)
        .await?;
    Ok(number)
}

/// Whether `push` overlaps any entry after `last_seen`. There must be at least one such entry.
async fn overlaps_unseen(
    transaction: &DatabaseTransaction,
    remote: &str,
    last_seen: i64,
    push: &Push,
) -> Result<bool> {
    let pushed_records: HashSet<&u32> = match &push.touches {
        Footprint::Everything => return Ok(true),
        Footprint::Records(records) => records.iter().collect(),
    };

    let unseen_footprints: Vec<String> = entries_after(remote, last_seen)
        .select_only()
        .column(entry::Column::Touches)
        .into_tuple()
        .all(transaction)
        .await?;
    for json in unseen_footprints {
        let overlaps = match serde_json::from_str(&json).map_err(Error::damaged)? {
            Footprint::Everything => true,
            Footprint::Records(records) => {
                records.iter().any(|record| pushed_records.contains(record))
            }
        };
        if overlaps {
            return Ok(true);
        }
    }
    Ok(false)
}

/// PostgreSQL delivers the notification when the transaction commits.
async fn notify_other_instances(transaction: &DatabaseTransaction, remote: &str) -> Result<()> {
    let statement = Statement::from_sql_and_values(
        DbBackend::Postgres,
        "SELECT pg_notify($1, $2)",
        [APPEND_CHANNEL.into(), remote.into()],
    );
    transaction.execute_raw(statement).await?;
    Ok(())
}
