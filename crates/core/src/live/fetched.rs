//! Records that have come from a source, and are not in a table yet.

use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;

use serde_json::value::RawValue;
use tokio::sync::mpsc;
use tokio::task::spawn_blocking;
use tokio::time::{Instant, timeout_at};

use super::json;
use super::transport::{Bookmark, Call, Delivery};
use crate::error::{Error, ImportError, Result, SourceError};
use crate::import::{Gathering, ImportSource};
use crate::monitor::Monitor;
use crate::net::{Http, Secret};
use crate::schema::{Source, SourceKind};
use crate::value::FieldType;

/// How long a stream is listened to, from its first message on, when it is fetched once.
const LISTENING: Duration = Duration::from_secs(1);
const MAX_BATCH_BYTES: usize = 4 << 20;
const USUAL_KEYS: [&str; 4] = ["id", "key", "sku", "symbol"];
const SAMPLE_RECORDS: usize = 5;
const SAMPLE_CHARACTERS: usize = 200;
/// Keeps a stream that is read as fast as it comes from taking more memory than this many messages.
pub(super) const QUEUE: usize = 64;

pub struct Fetched {
    /// With the kind and list that were found.
    pub(super) source: Source,
    pub(super) gathering: Gathering,
    pub(super) extent: Extent,
    pub(super) pages: Vec<Page>,
    /// Whether some pages are known to be missing.
    pub(super) is_incomplete: bool,
    pub(super) bookmark: Bookmark,
    pub(super) remarks: Vec<String>,
    /// Messages that were no records.
    pub(super) skipped: usize,
}

pub(super) struct Page {
    pub(super) records: Range<usize>,
    /// None for an empty list, which names none.
    pub(super) columns: Option<Vec<String>>,
    /// Whether it is one JSON object, as an error often is.
    pub(super) is_lone_object: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Some,
    All,
}

impl Source {
    /// Reads all of a list, or listens to a stream for a moment. It writes nothing.
    pub async fn fetch(
        &self,
        secret: Option<&Secret>,
        http: &Http,
        monitor: &Monitor,
    ) -> Result<Fetched> {
        let call = |kind| {
            Call::new(Self { kind, ..self.clone() }, secret, http.clone(), Bookmark::default())
        };
        http.try_again(&self.address()?);
        let fetched = match Fetched::once(&call(self.kind)?, http, monitor).await {
            Err(Error::Source(SourceError::IsStream)) => {
                Fetched::once(&call(SourceKind::Events)?, http, monitor).await
            }
            fetched => fetched,
        }?;
        if fetched.records() == 0 { Err(SourceError::NoRecords.into()) } else { Ok(fetched) }
    }
}

impl Fetched {
    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn records(&self) -> usize {
        self.gathering.records().len()
    }

    /// Each with its type and its first few cells.
    pub fn columns(&self) -> impl Iterator<Item = (&str, FieldType, Vec<String>)> {
        self.gathering
            .names()
            .iter()
            .enumerate()
            .filter(|(column, _)| !self.gathering.is_bare_parent(*column, &[]))
            .map(|(column, name)| {
                let cells = self.gathering.records().take(SAMPLE_RECORDS).map(|record| {
                    record
                        .cell(column)
                        .unwrap_or_default()
                        .chars()
                        .take(SAMPLE_CHARACTERS)
                        .collect()
                });
                (name.as_str(), self.gathering.format(column, None).kind, cells.collect())
            })
    }

    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// A column named like an id, or else the first in which no value is repeated, or else the first.
    pub fn likely_key(&self) -> &str {
        let names = self.gathering.names();
        let is_distinct = |&column: &usize| {
            let mut seen = HashSet::new();
            self.gathering.records().all(|record| {
                record.cell(column).is_some_and(|cell| !cell.is_empty() && seen.insert(cell))
            })
        };
        let named = names
            .iter()
            .position(|name| USUAL_KEYS.iter().any(|usual| name.eq_ignore_ascii_case(usual)));
        names
            .get(named.or_else(|| (0..names.len()).find(is_distinct)).unwrap_or(0))
            .map_or("", String::as_str)
    }

    pub(super) fn new(source: Source, bookmark: Bookmark) -> Self {
        Self {
            source,
            bookmark,
            gathering: Gathering::default(),
            extent: Extent::Some,
            pages: Vec::new(),
            is_incomplete: false,
            remarks: Vec::new(),
            skipped: 0,
        }
    }

    pub(super) async fn once(call: &Call, http: &Http, monitor: &Monitor) -> Result<Self> {
        let (out, mut deliveries) = mpsc::channel(if call.source.is_stream() { QUEUE } else { 1 });
        let first_by = call.source.is_stream().then(|| Instant::now() + http.patience().silence);
        let gathering = async {
            let mut fetched = Self::new(call.source.clone(), call.bookmark.clone());
            // What a stream says first may only be a greeting.
            loop {
                fetched =
                    fetched.gather(&mut deliveries, first_by, LISTENING, monitor, || ()).await?;
                if fetched.records() > 0
                    || deliveries.is_closed()
                    || first_by.is_none_or(|deadline| Instant::now() >= deadline)
                {
                    return Ok::<_, Error>(fetched);
                }
            }
        };
        let (delivering, mut gathering) =
            (call.source.kind.transport().deliver(call, out), std::pin::pin!(gathering));
        let both = async {
            tokio::select! {
                // A failure has to count before the pages that came ahead of it.
                biased;
                delivered = delivering => match (delivered, gathering.await) {
                    (Err(error), Ok(mut heard)) if call.source.is_stream() && heard.records() > 0 => { heard.remarks.push(error.to_string()); Ok(heard) }
                    (delivered, gathered) => delivered.and(gathered),
                },
                gathered = &mut gathering => gathered,
            }
        };
        monitor.run(both).await
    }

    /// Takes pages until they end, or messages until `window` after the first.
    pub(super) async fn gather(
        mut self,
        deliveries: &mut mpsc::Receiver<Delivery>,
        mut deadline: Option<Instant>,
        window: Duration,
        monitor: &Monitor,
        on_connected: impl Fn(),
    ) -> Result<Self> {
        let (mut messages, mut bytes) = (Vec::new(), 0);
        while bytes < MAX_BATCH_BYTES && deadline.is_none_or(|deadline| Instant::now() < deadline) {
            let delivery = match deadline {
                Some(deadline) => timeout_at(deadline, deliveries.recv()).await.ok().flatten(),
                None => deliveries.recv().await,
            };
            match delivery {
                Some(Delivery::Page { body, encoding }) => {
                    let silent = monitor.silent();
                    self = spawn_blocking(move || {
                        self.add_page(body, encoding, &silent).map(|()| self)
                    })
                    .await??;
                    // A source does not say how many there are.
                    monitor.report(self.pages.len() as u64, self.pages.len() as u64 + 3);
                }
                Some(Delivery::Message { body, bookmark }) => {
                    deadline = messages.is_empty().then(|| Instant::now() + window).or(deadline);
                    (self.bookmark, bytes) =
                        (bookmark.unwrap_or(self.bookmark), bytes + body.len());
                    messages.push(body);
                }
                Some(Delivery::Complete(bookmark)) => {
                    (self.extent, self.bookmark) = (Extent::All, bookmark)
                }

                Some(Delivery::Incomplete(reason)) => {
                    self.remarks.push(reason);
                    self.is_incomplete = true;
                }
                Some(Delivery::Connected) => on_connected(),
                None => break,
            }
        }
        Ok(spawn_blocking(move || self.with_messages(&messages)).await?)
    }

    fn add_page(
        &mut self,
        body: Vec<u8>,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<()> {
        let start = self.records();
        let list = json::document(&body).map(|document| self.list_in(document)).transpose()?;
        if list.and_then(json::items).is_some_and(|items| items.is_empty()) {
            self.pages.push(Page { records: start..start, columns: None, is_lone_object: false });
            return Ok(());
        }
        let is_object = list.is_some_and(json::is_object);
        let (document, encoding) = match list {
            Some(list) => (
                ImportSource::in_memory("reply.json", list.get().to_owned()),
                Some("utf-8".to_owned()),
            ),
            None => (ImportSource::in_memory("reply", body), encoding),
        };
        let columns =
            self.gathering.add(document, encoding, monitor).map_err(|error| match error {
                Error::Import { cause: ImportError::Empty, .. } => SourceError::NoRecords.into(),
                Error::Import { cause: ImportError::OtherFormat(what), .. }
                    if what.contains("web page") =>
                {
                    SourceError::WebPage.into()
                }
                Error::Import { cause, .. } => SourceError::Unreadable(cause).into(),
                other => other,
            })?;
        let records = start..self.records();
        self.pages.push(Page {
            is_lone_object: is_object && records.len() == 1,
            records,
            columns: Some(columns),
        });
        Ok(())
    }

    fn list_in<'a>(&mut self, document: &'a RawValue) -> Result<&'a RawValue> {
        if let Some((_, report)) = json::first_set(document, ["error", "errors"]) {
            return Err(SourceError::Reported(
                report.get().chars().take(SAMPLE_CHARACTERS).collect(),
            )
            .into());
        } else if self.source.list.is_empty() && self.pages.is_empty() {
            self.source.list = json::find_list(document, &self.source.key).unwrap_or_default();
        }
        let list = json::at(document, &self.source.list)
            .ok_or_else(|| SourceError::NoList(self.source.list.clone()))?;
        if list.get().starts_with(['[', '{']) {
            Ok(list)
        } else {
            Err(SourceError::NotAList.into())
        }
    }

    /// One bad message does not cost the others.
    fn with_messages(mut self, messages: &[String]) -> Self {
        let mut records = Vec::new();
        for message in messages {
            let content = json::document(message.as_bytes()).and_then(|message| {
                match (self.source.list.as_str(), self.source.key.as_str()) {
                    ("", "") => Some(json::unwrapped(message, &USUAL_KEYS)),
                    ("", key) => Some(json::unwrapped(message, &[key])),
                    (path, _) => json::at(message, path),
                }
            });
            let before = records.len();
            records.extend(
                content
                    .into_iter()
                    .flat_map(|content| json::items(content).unwrap_or(vec![content]))
                    .filter(|item| json::is_object(item))
                    .map(RawValue::get),
            );
            self.skipped += usize::from(records.len() == before);
        }
        let mut add = |records: &[&str]| {
            let document =
                ImportSource::in_memory("messages.jsonl", records.join("\n").into_bytes());
            self.gathering.add(document, Some("utf-8".to_owned()), &Monitor::default()).is_ok()
        };
        if !records.is_empty() && !add(&records) {
            self.skipped += records.iter().filter(|record| !add(&[record])).count();
        }
        self
    }
}
