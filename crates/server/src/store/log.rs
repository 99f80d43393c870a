//! Appending to a remote's log, and reading it.

use std::collections::HashSet;

use kartei_protocol::{Cursor, Entry, Footprint, Push, Pushed};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DbBackend, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder,
    QuerySelect, Select, Statement, TransactionTrait,
};
use serde_json::value::RawValue;

use super::entities::entry::{self, Column};
use super::entities::remote;
use super::{CHANNEL, Store};
use crate::error::{Error, Result};

/// A page ends with the entry that takes it past either of these.
const PAGE_ENTRIES: u64 = 1_000;
const PAGE_BYTES: i64 = 1 << 20;
/// A sender that has missed more entries pulls first, whatever they touch.
const MAX_UNSEEN: i64 = 500;

impl Store {
    pub(crate) async fn append(&self, remote: &str, push: Push) -> Result<Pushed> {
        let (transaction, id) = (self.0.begin().await?, push.id.simple().to_string());
        // This locks the remote until the commit. Numbers thus appear in order, and no reader can
        // pass one that has yet to commit.
        remote::Entity::update_many()
            .col_expr(remote::Column::Head, Expr::col(remote::Column::Head).add(1))
            .filter(remote::Column::Name.eq(remote))
            .exec(&transaction)
            .await?;
        let (number, after) =
            (head(&transaction, remote).await?, locate(&transaction, remote, &push.after).await?);
        let pushed = |number| Pushed { cursor: cursor(number, &id), is_next: number == after + 1 };

        let repeated =
            entries_of(remote).filter(Column::Id.eq(&id)).select_only().column(Column::Number);
        if let Some(earlier) = repeated.into_tuple().one(&transaction).await? {
            return Ok(pushed(earlier));
        }
        if number > after + 1
            && (number - after > MAX_UNSEEN
                || overlaps(&transaction, remote, after, &push.touches).await?)
        {
            return Err(Error::Behind);
        }

        let (touches, body) = (
            serde_json::to_string(&push.touches).map_err(Error::malformed)?,
            String::from(Box::<str>::from(push.body)),
        );
        let model = entry::Model {
            remote: remote.to_owned(),
            number,
            id: id.clone(),
            bytes: body.len() as i64,
            touches,
            body,
        };
        entry::Entity::insert(model.into_active_model())
            .exec_without_returning(&transaction)
            .await?;
        if self.is_postgres() {
            let notify = Statement::from_sql_and_values(
                DbBackend::Postgres,
                "SELECT pg_notify($1, $2)",
                [CHANNEL.into(), remote.into()],
            );
            transaction.execute_raw(notify).await?;
        }
        transaction.commit().await?;
        Ok(pushed(number))
    }

    /// A page of entries, and how many follow it.
    pub(crate) async fn read(&self, remote: &str, after: &Cursor) -> Result<(Vec<Entry>, u64)> {
        let after = locate(&self.0, remote, after).await?;
        let later =
            entries_of(remote).filter(Column::Number.gt(after)).order_by_asc(Column::Number);
        let sizes = later
            .clone()
            .limit(PAGE_ENTRIES)
            .select_only()
            .column(Column::Bytes)
            .into_tuple::<i64>()
            .all(&self.0)
            .await?;
        if sizes.is_empty() {
            return Ok((Vec::new(), 0));
        }
        let totals =
            sizes.iter().scan(0, |total, size| Some(std::mem::replace(total, *total + size)));
        let count = totals.take_while(|&before| before < PAGE_BYTES).count() as u64;

        let wanted =
            later.limit(count).select_only().columns([Column::Number, Column::Id, Column::Body]);
        let entries =
            wanted.into_tuple::<(i64, String, String)>().all(&self.0).await?.into_iter().map(
                |(number, id, body)| {
                    let body = RawValue::from_string(body).map_err(Error::damaged)?;
                    Ok(Entry {
                        id: id.parse().map_err(Error::damaged)?,
                        cursor: cursor(number, &id),
                        body,
                    })
                },
            );
        let remaining = (head(&self.0, remote).await? as u64).saturating_sub(after as u64 + count);
        Ok((entries.collect::<Result<_>>()?, remaining))
    }
}

fn entries_of(remote: &str) -> Select<entry::Entity> {
    entry::Entity::find().filter(Column::Remote.eq(remote))
}

async fn head(connection: &impl ConnectionTrait, remote: &str) -> Result<i64> {
    let remote = remote::Entity::find_by_id(remote).one(connection).await?;
    Ok(remote.ok_or_else(|| Error::damaged("a token has no remote"))?.head)
}

/// With the id in it, a cursor is not mistaken for a place in a log that was restored and has grown again.
fn cursor(number: i64, id: &str) -> Cursor {
    Cursor(format!("{number}.{id}"))
}

async fn locate(
    connection: &impl ConnectionTrait,
    remote: &str,
    Cursor(cursor): &Cursor,
) -> Result<i64> {
    if cursor.is_empty() {
        return Ok(0);
    }
    let (number, id) = cursor.split_once('.').ok_or(Error::Diverged)?;
    let number: i64 = number.parse().map_err(|_| Error::Diverged)?;
    let there =
        entries_of(remote).filter(Column::Number.eq(number)).select_only().column(Column::Id);
    let is_there =
        there.into_tuple::<String>().one(connection).await?.is_some_and(|there| there == id);
    is_there.then_some(number).ok_or(Error::Diverged)
}

async fn overlaps(
    connection: &impl ConnectionTrait,
    remote: &str,
    after: i64,
    own: &Footprint,
) -> Result<bool> {
    let Footprint::Records(own) = own else { return Ok(true) };
    let own: HashSet<_> = own.iter().collect();
    let unseen =
        entries_of(remote).filter(Column::Number.gt(after)).select_only().column(Column::Touches);
    for touches in unseen.into_tuple::<String>().all(connection).await? {
        match serde_json::from_str(&touches).map_err(Error::damaged)? {
            Footprint::Records(theirs) if !theirs.iter().any(|record| own.contains(record)) => {}
            _ => return Ok(true),
        }
    }
    Ok(false)
}
