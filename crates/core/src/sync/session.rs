//! One round of sync: pull all, then push all. It can end at any point, and the next goes on from there.

use kartei_protocol::{Code, Cursor, Page, Push, Refusal};
use tokio::task::spawn_blocking;
use uuid::Uuid;

use super::client::{Answer, Client};
use super::connection::Position;
use super::merge::{Incoming, link_text, take_in};
use super::outbox::{Item, Outbox, Outgoing};
use super::{Remote, ledger, recovery};
use crate::action::Origin;
use crate::database::Database;
use crate::error::{Error, Result, SyncError};
use crate::monitor::Monitor;
use crate::net::{Http, Secret};
use crate::read::Reader;

/// Below the megabyte that proxies tend to allow.
const BATCH_BYTES: usize = 900_000;
/// How often in a row the server may send a push back, or disown the cursor.
const MAX_SETBACKS: usize = 100;
/// A server that refuses more than this refuses everything.
const MAX_ASIDE: usize = 1_000;

/// A database's dealings with its remote.
pub struct Session {
    database: Database,
    pub(super) client: Client,
    outbox: Outbox,
    terms: Terms,
    report: SyncReport,
}

/// What the server lets this token do.
struct Terms {
    may_write: bool,
    max_bytes: usize,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SyncReport {
    pub sent: usize,
    pub received: usize,
    /// Whether the server had lost entries, as after a restore from a backup.
    pub has_recovered: bool,
    pub is_read_only: bool,
    /// A sentence for each change that the server refuses. They stay pending.
    pub set_aside: Vec<String>,
}

impl Remote {
    /// Fails unless the server accepts the token. Gives the first entry's id.
    async fn first_entry(&self, http: &Http, token: &Secret) -> Result<Option<Uuid>> {
        let client = Client { http: http.clone(), remote: self.clone(), token: token.clone() };
        http.try_again(&self.route(""));
        Ok(client
            .pull(&Cursor::default())
            .await?
            .map_err(refused)?
            .entries
            .first()
            .map(|entry| entry.id))
    }

    /// Fails unless the server can be reached and accepts the token.
    pub async fn check(&self, http: &Http, token: &Secret) -> Result<()> {
        self.first_entry(http, token).await.map(drop)
    }

    /// Fails too if linking `database` would mix it with another.
    pub async fn check_for(&self, database: &Database, http: &Http, token: &Secret) -> Result<()> {
        let Some(first) = self.first_entry(http, token).await? else { return Ok(()) };
        let is_linked = super::connection(database)?.is_some_and(|link| link.remote == *self);
        let is_free = is_linked
            || database.catalogue().tables.is_empty()
            || ledger::knows(&*database.reader().snapshot()?, first)?;
        if is_free { Ok(()) } else { Err(SyncError::Occupied(self.name().to_owned()).into()) }
    }
}

impl Session {
    /// The database has to be [linked](Database::link) to `remote`.
    pub fn new(database: Database, http: Http, remote: Remote, token: Secret) -> Self {
        let outbox = Outbox { max_bytes: BATCH_BYTES, aside: Default::default(), turn: 0 };
        let terms = Terms { may_write: true, max_bytes: usize::MAX };
        Self {
            database,
            client: Client { http, remote, token },
            outbox,
            terms,
            report: SyncReport::default(),
        }
    }

    /// `monitor` hears nothing if there is nothing to do.
    pub async fn sync(&mut self, monitor: &Monitor) -> Result<SyncReport> {
        // Anything else may have been edited to fit by now.
        self.outbox.aside.retain(|item, _| matches!(item, Item::Image(_)));
        let round = async {
            self.pull(monitor).await?;
            self.push(monitor).await
        };
        monitor.run(round).await?;
        Ok(std::mem::take(&mut self.report))
    }

    async fn pull(&mut self, monitor: &Monitor) -> Result<()> {
        let received_before = self.report.received;
        self.catch_up(monitor).await?;
        let catalogue = self.database.catalogue();
        let mut fields = catalogue.tables.iter().flat_map(|table| &table.fields);
        if self.report.received > received_before && fields.any(|field| field.link().is_some()) {
            self.database.plan(Origin::Sync, link_text).await?;
        }
        Ok(())
    }

    async fn catch_up(&mut self, monitor: &Monitor) -> Result<()> {
        for _ in 0..MAX_SETBACKS {
            let position =
                Position::within(&*self.database.reader().snapshot()?, &self.client.remote)?;
            match self.pull_from(position.cursor, monitor).await? {
                Ok(true) if position.forked_at.is_some() => self.end_recovery().await?,
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(Refusal { code: Code::Diverged, .. }) => self.start_over().await?,
                Err(refusal) => return Err(refused(refusal)),
            }
        }
        Err(SyncError::NoHeadway.into())
    }

    /// False if it has to go on from the cursor that is stored, as when another process has got in between.
    async fn pull_from(&mut self, mut after: Cursor, monitor: &Monitor) -> Result<Answer<bool>> {
        let (client, mut done) = (self.client.clone(), 0);
        let mut next = client.pull(&after).await?;
        loop {
            let Page { entries, remaining, may_write, max_bytes } = match next {
                Ok(page) => page,
                Err(refusal) => return Ok(Err(refusal)),
            };
            self.terms = Terms { may_write, max_bytes: max_bytes.min(self.terms.max_bytes) };
            let Some(last) = entries.last().map(|entry| entry.cursor.clone()) else {
                return Ok(Ok(true));
            };
            monitor.report(done, done + entries.len() as u64 + remaining);
            done += entries.len() as u64;

            let merging = async {
                self.merge(
                    after,
                    spawn_blocking(|| entries.into_iter().map(decode).collect::<Result<_>>())
                        .await??,
                )
                .await
            };
            let fetching =
                async { if remaining > 0 { client.pull(&last).await.map(Some) } else { Ok(None) } };
            let (is_merged, following) = tokio::join!(merging, fetching);
            match (is_merged?, following?) {
                (true, Some(page)) => (next, after) = (page, last),
                (is_merged, _) => return Ok(Ok(is_merged)),
            }
        }
    }

    async fn merge(&mut self, mut after: Cursor, mut entries: Vec<Incoming>) -> Result<bool> {
        while let Some(length) = entries.chunk_by(Incoming::can_join).next().map(<[_]>::len) {
            let (run, remote): (Vec<_>, _) =
                (entries.drain(..length).collect(), self.client.remote.clone());
            let from = std::mem::replace(&mut after, run[length - 1].cursor.clone());
            match self
                .database
                .plan(Origin::Sync, move |plan| take_in(plan, &remote, &from, run))
                .await?
            {
                Some(news) => self.report.received += news,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    async fn start_over(&mut self) -> Result<()> {
        self.report.has_recovered = true;
        self.database
            .plan(Origin::Sync, |plan| {
                recovery::begin(plan);
                Ok(())
            })
            .await
    }

    /// For a log that has ended before any entry that is not known.
    async fn end_recovery(&self) -> Result<()> {
        let remote = self.client.remote.clone();
        let ending = self.database.plan(Origin::Sync, move |plan| {
            let after = Position::within(&*plan.reader().snapshot()?, &remote)?.cursor;
            take_in(plan, &remote, &after, Vec::new()).map(drop)
        });
        ending.await
    }

    async fn push(&mut self, monitor: &Monitor) -> Result<()> {
        let (mut setbacks, mut done, mut total) = (0, 0, None);
        while self.terms.may_write
            && let Some((outgoing, id, push)) = self.next_push().await?
        {
            if total.is_none() && outgoing.items.len() > 1 {
                total = Some(self.database.read(super::counts).await?.pending);
            }
            monitor.report(done as u64, total.unwrap_or(0).max(done + 1) as u64);
            let (Outgoing { after, revision, batch, items }, bytes) = (outgoing, push.len());
            match self.send(push).await? {
                Ok(pushed) => {
                    (setbacks, done, self.outbox.turn) =
                        (0, done + batch.changes(), self.outbox.turn + 1);
                    self.report.sent += batch.changes();
                    let rows = items
                        .iter()
                        .filter_map(
                            |item| if let Item::Record(_, row) = item { Some(*row) } else { None },
                        )
                        .collect();
                    let own = vec![Incoming {
                        id,
                        cursor: pushed.cursor,
                        batch,
                        origin: Some((revision, rows)),
                    }];
                    if !pushed.is_next || !self.merge(after, own).await? {
                        self.pull(&monitor.silent()).await?;
                    }
                }
                Err(Refusal { code: Code::Behind | Code::Diverged, .. })
                    if setbacks < MAX_SETBACKS =>
                {
                    setbacks += 1;
                    self.pull(&monitor.silent()).await?;
                }
                Err(Refusal { code: Code::ReadOnly, .. }) => self.terms.may_write = false,
                Err(refusal @ Refusal { code: Code::TooLarge | Code::Malformed, .. })
                    if self.outbox.aside.len() < MAX_ASIDE =>
                {
                    self.narrow_down(&items, bytes, refusal);
                }
                Err(refusal) => return Err(refused(refusal)),
            }
        }
        (self.report.set_aside, self.report.is_read_only) =
            (self.describe_aside().await?, !self.terms.may_write);
        Ok(())
    }

    async fn next_push(&self) -> Result<Option<(Outgoing, Uuid, Vec<u8>)>> {
        let (outbox, remote, max_bytes) =
            (self.outbox.clone(), self.client.remote.clone(), self.terms.max_bytes);
        let building = self.database.plan(Origin::Sync, move |plan| {
            let Some(outgoing) = outbox.next(&plan.reader(), &remote)? else { return Ok(None) };
            let (id, body) = (Uuid::now_v7(), serde_json::value::to_raw_value(&outgoing.batch)?);
            let push = serde_json::to_vec(&Push {
                id,
                after: outgoing.after.clone(),
                touches: outgoing.batch.footprint(),
                body,
            })?;
            if push.len() <= max_bytes {
                // On disk first: if the reply is lost, a pull has to recognise the entry.
                ledger::note_sent(plan, id);
            }
            Ok(Some((outgoing, id, push)))
        });
        building.await
    }

    async fn send(&self, push: Vec<u8>) -> Result<Answer<kartei_protocol::Pushed>> {
        if push.len() > self.terms.max_bytes {
            let message = format!(
                "It has {} bytes, and the server takes at most {}.",
                push.len(),
                self.terms.max_bytes
            );
            return Ok(Err(Refusal { code: Code::TooLarge, message }));
        }
        self.client.push(push).await
    }

    /// Halves a refused batch until the one item to blame can be set aside.
    fn narrow_down(&mut self, items: &[Item], bytes: usize, refusal: Refusal) {
        if refusal.code == Code::TooLarge {
            self.terms.max_bytes = self.terms.max_bytes.min(bytes - 1);
        }
        if let [item] = items {
            self.outbox.aside.insert(*item, refusal.message);
            self.outbox.max_bytes = BATCH_BYTES.min(self.terms.max_bytes);
        } else {
            self.outbox.max_bytes = self.outbox.max_bytes.min(bytes) / 2;
        }
    }

    async fn describe_aside(&self) -> Result<Vec<String>> {
        let (aside, may_write) = (self.outbox.aside.clone(), self.terms.may_write);
        let describing = self.database.read(move |reader| {
            if !may_write && super::counts(reader)?.pending > 0 {
                return Ok(vec![
                    "This token may only read, so the changes made here stay here.".to_owned(),
                ]);
            }
            aside
                .into_iter()
                .map(|(item, reason)| {
                    Ok(format!("{} has not been sent. {reason}", item.describe(reader)?))
                })
                .collect()
        });
        describing.await
    }
}

impl Item {
    fn describe(self, reader: &Reader) -> Result<String> {
        Ok(match self {
            Self::Conflict(_) => "A conflict".to_owned(),
            Self::Definitions => "A change to tables, fields or views".to_owned(),
            Self::Image(_) => "An image".to_owned(),
            Self::Record(table, row) => match reader.catalogue().table(table) {
                Ok(table) => {
                    let record = reader.record(table, row)?;
                    let title: String = table.fields[0]
                        .format
                        .read(record.cell(0))
                        .shown()
                        .chars()
                        .take(40)
                        .collect();
                    format!("The record “{title}” of “{}”", table.name)
                }
                Err(_deleted) => "A record".to_owned(),
            },
        })
    }
}

fn decode(entry: kartei_protocol::Entry) -> Result<Incoming> {
    let batch = serde_json::from_str(entry.body.get())
        .map_err(|error| SyncError::Unreadable(error.to_string()))?;
    Ok(Incoming { id: entry.id, cursor: entry.cursor, batch, origin: None })
}

fn refused(refusal: Refusal) -> Error {
    SyncError::Refused(refusal.message).into()
}
