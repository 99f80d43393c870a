//! Sends what is pending, a batch at a time, and deals with the server's refusals.

use kartei_protocol::{Code, Push, Pushed, Refusal};
use uuid::Uuid;

use super::pull::Progress;
use super::{BATCH_BYTES, MAX_ATTEMPTS, Session};
use crate::action::Origin;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::sync::client::{Answer, refusal_error};
use crate::sync::merge::{IncomingEntry, OwnPush};
use crate::sync::outbox::{Item, Outbox, Outgoing};
use crate::sync::unknown_keys::store::KeptKeys;
use crate::sync::{Remote, body, counts, ledger};
use crate::write::Plan;

/// The most items to set aside. Past this limit, the server is assumed to refuse everything.
const MAX_SET_ASIDE: usize = 1_000;
/// The most characters of a record's first value that a message quotes.
const MAX_TITLE_CHARACTERS: usize = 40;

/// A batch that is ready to be sent.
struct PreparedPush {
    entry_id: Uuid,
    outgoing: Outgoing,
    /// The request body: a serialised [`Push`].
    json: Vec<u8>,
}

enum Preparation {
    Ready(Box<PreparedPush>),
    NothingToSend,
    /// The plan had to change the file first. A plan does not see its own writes, so a new plan has
    /// to prepare the push.
    TryAgain,
}

impl Session {
    pub(super) async fn push(&mut self, monitor: &Monitor) -> Result<()> {
        let mut failed_attempts = 0;
        let mut changes_sent = 0;
        let mut changes_to_send = None;

        while self.limits.may_write
            && let Some(PreparedPush { entry_id, outgoing, json }) = self.prepare_push().await?
        {
            // Counting the pending changes is slow, so skip it while a batch has only one item.
            if changes_to_send.is_none() && outgoing.items.len() > 1 {
                changes_to_send = Some(self.database.read(counts).await?.pending);
            }
            let total = changes_to_send.unwrap_or(0).max(changes_sent + 1);
            monitor.report(changes_sent as u64, total as u64);

            let push_bytes = json.len();
            let refusal = match self.send(json).await? {
                Ok(pushed) => {
                    failed_attempts = 0;
                    changes_sent += outgoing.batch.change_count();
                    self.confirm_push(entry_id, outgoing, pushed, monitor).await?;
                    continue;
                }
                Err(refusal) => refusal,
            };
            match refusal.code {
                Code::Behind | Code::Diverged if failed_attempts < MAX_ATTEMPTS => {
                    failed_attempts += 1;
                    self.pull(&monitor.silent()).await?;
                }
                Code::ReadOnly => self.limits.may_write = false,
                Code::TooLarge | Code::Malformed if self.outbox.set_aside.len() < MAX_SET_ASIDE => {
                    self.narrow_down_refusal(&outgoing.items, push_bytes, refusal);
                }
                _ => return Err(refusal_error(refusal)),
            }
        }

        self.report.set_aside = self.describe_unsent().await?;
        self.report.is_read_only = !self.limits.may_write;
        Ok(())
    }

    /// None if there is nothing left to send.
    async fn prepare_push(&self) -> Result<Option<PreparedPush>> {
        loop {
            let outbox = self.outbox.clone();
            let remote = self.client.remote.clone();
            let max_push_bytes = self.limits.max_push_bytes;
            let preparing = self
                .database
                .plan(Origin::Sync, move |plan| prepare(plan, &outbox, &remote, max_push_bytes));
            match preparing.await? {
                Preparation::Ready(push) => return Ok(Some(*push)),
                Preparation::NothingToSend => return Ok(None),
                Preparation::TryAgain => {}
            }
        }
    }

    /// Sends a push. A push that exceeds the known size limit is refused without a request.
    async fn send(&self, json: Vec<u8>) -> Result<Answer<Pushed>> {
        let bytes = json.len();
        let max_bytes = self.limits.max_push_bytes;
        if bytes > max_bytes {
            let message =
                format!("It has {bytes} bytes, and the server takes at most {max_bytes}.");
            return Ok(Err(Refusal { code: Code::TooLarge, message }));
        }
        self.client.push(json).await
    }

    /// Updates the ledger with an entry that the server has just accepted.
    async fn confirm_push(
        &mut self,
        entry_id: Uuid,
        outgoing: Outgoing,
        pushed: Pushed,
        monitor: &Monitor,
    ) -> Result<()> {
        self.outbox.turn += 1;
        self.report.sent += outgoing.batch.change_count();

        // If no other entry was appended in between, merge the entry without fetching it again.
        if pushed.is_next {
            let mut rows = Vec::new();
            for item in outgoing.items {
                if let Item::Record(_, row) = item {
                    rows.push(row);
                }
            }
            let entry = IncomingEntry {
                id: entry_id,
                cursor: pushed.cursor,
                batch: outgoing.batch,
                own_push: Some(OwnPush { revision: outgoing.revision, rows }),
            };
            if self.merge(outgoing.after, vec![entry]).await? == Progress::Complete {
                return Ok(());
            }
        }
        self.pull(&monitor.silent()).await
    }

    /// Bisects a refused batch: halves the size limit for the next batch, until the offending item
    /// is sent alone. Then sets that item aside and restores the limit.
    fn narrow_down_refusal(&mut self, items: &[Item], push_bytes: usize, refusal: Refusal) {
        if refusal.code == Code::TooLarge {
            self.limits.max_push_bytes = self.limits.max_push_bytes.min(push_bytes - 1);
        }
        if let [item] = items {
            self.outbox.set_aside.insert(*item, refusal.message);
            self.outbox.max_bytes = BATCH_BYTES.min(self.limits.max_push_bytes);
        } else {
            self.outbox.max_bytes = self.outbox.max_bytes.min(push_bytes) / 2;
        }
    }

    /// Returns messages that tell the user which changes have not been sent, and why.
    async fn describe_unsent(&self) -> Result<Vec<String>> {
        let set_aside = self.outbox.set_aside.clone();
        let may_write = self.limits.may_write;
        let describing = self.database.read(move |reader| {
            if !may_write && counts(reader)?.pending > 0 {
                let sentence = "This token may only read, so the changes made here stay here.";
                return Ok(vec![sentence.to_owned()]);
            }
            let mut sentences = Vec::new();
            for (item, reason) in set_aside {
                let subject = describe_item(item, reader)?;
                sentences.push(format!("{subject} has not been sent. {reason}"));
            }
            Ok(sentences)
        });
        describing.await
    }
}

fn prepare(
    plan: &mut Plan,
    outbox: &Outbox,
    remote: &Remote,
    max_push_bytes: usize,
) -> Result<Preparation> {
    let reader = plan.reader();
    let kept_keys = KeptKeys::read(&*reader.snapshot()?)?;
    if kept_keys.adopt_known_keys(plan)? {
        return Ok(Preparation::TryAgain);
    }
    let Some(outgoing) = outbox.next(&reader, remote)? else {
        return Ok(Preparation::NothingToSend);
    };

    let entry_id = Uuid::now_v7();
    let body = body::write(&outgoing.batch, reader.catalogue())?;
    let json = serde_json::to_vec(&Push {
        id: entry_id,
        after: outgoing.after.clone(),
        touches: body.footprint,
        body: body.json,
    })?;
    if json.len() <= max_push_bytes {
        // Store the id before sending. If the reply is lost, the next pull has to recognise the
        // entry as this file's own.
        ledger::note_sent(plan, entry_id);
    }
    Ok(Preparation::Ready(Box::new(PreparedPush { entry_id, outgoing, json })))
}

/// Names an item, as the subject of a sentence.
fn describe_item(item: Item, reader: &Reader) -> Result<String> {
    Ok(match item {
        Item::Conflict(_) => "A conflict".to_owned(),
        Item::Definitions => "A change to tables, fields or views".to_owned(),
        Item::Image(_) => "An image".to_owned(),
        Item::Record(table, row) => match reader.catalogue().table(table) {
            Ok(table) => {
                let record = reader.record(table, row)?;
                let first_value = table.fields[0].format.read(record.cell(0)).shown();
                let title: String = first_value.chars().take(MAX_TITLE_CHARACTERS).collect();
                format!("The record “{title}” of “{}”", table.name)
            }
            Err(_deleted) => "A record".to_owned(),
        },
    })
}
