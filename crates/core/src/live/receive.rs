//! Collecting what a transport delivers into a [`Fetched`].
//!
//! The transport and the receiver run concurrently, connected by a short queue.

use std::pin::pin;
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::task::spawn_blocking;
use tokio::time::{Instant, timeout_at};

use super::fetched::Fetched;
use super::transport::{Bookmark, Delivery, SourceClient};
use crate::error::{Error, Result, SourceError};
use crate::monitor::Monitor;
use crate::net::{Http, Secret};
use crate::schema::{Source, SourceKind};

/// How many of a stream's messages may wait to be read. It limits the memory that a fast stream
/// takes.
pub(super) const MAX_QUEUED_MESSAGES: usize = 64;
/// Pages are large, so only one is fetched ahead.
const MAX_QUEUED_PAGES: usize = 1;
/// How long a one-off fetch keeps listening to a stream after the first message.
const SAMPLE_TIME: Duration = Duration::from_secs(1);
/// A batch of messages ends early once it is this large.
const MAX_BATCH_BYTES: usize = 4 << 20;
/// A source does not say how many pages it has, so progress is shown as if this many were still to
/// come.
const ASSUMED_PAGES_LEFT: u64 = 3;

/// When to stop receiving a stream's messages.
#[derive(Clone, Copy)]
pub(super) struct BatchTiming {
    /// The deadline for the first message. With `None`, the wait lasts until the transport ends.
    pub(super) first_message_by: Option<Instant>,
    /// How long to keep receiving after the first message.
    pub(super) duration: Duration,
}

impl Source {
    /// Reads all of a list, or listens to a stream for a moment. It writes nothing.
    pub async fn fetch(
        &self,
        secret: Option<&Secret>,
        http: &Http,
        monitor: &Monitor,
    ) -> Result<Fetched> {
        http.reset_breaker(&self.address()?);
        let fetch_as = async |kind| {
            let source = Self { kind, ..self.clone() };
            let client = SourceClient::new(source, secret, http.clone(), Bookmark::default())?;
            fetch_once(&client, monitor).await
        };

        let fetched = match fetch_as(self.kind).await {
            // Only the reply shows that an HTTP address serves Server-Sent Events and not a list.
            Err(Error::Source(SourceError::IsStream)) => fetch_as(SourceKind::Events).await?,
            result => result?,
        };
        if fetched.records() == 0 {
            return Err(SourceError::NoRecords.into());
        }
        Ok(fetched)
    }
}

/// Reads all pages of a list, or the first few records of a stream.
pub(super) async fn fetch_once(client: &SourceClient, monitor: &Monitor) -> Result<Fetched> {
    let is_stream = client.source.is_stream();
    let queue_length = if is_stream { MAX_QUEUED_MESSAGES } else { MAX_QUEUED_PAGES };
    let (sender, deliveries) = mpsc::channel(queue_length);

    let mut receiving = pin!(receive_first_records(client, deliveries, monitor));
    let fetching = async {
        let delivered = tokio::select! {
            // Poll the transport first, so that its error takes priority over the pages that it
            // delivered before failing.
            biased;
            delivered = client.deliver(sender) => delivered,
            received = &mut receiving => return received,
        };

        let received = receiving.await;
        let Err(error) = delivered else { return received };
        match received {
            // A partial list is useless, but the messages received before a stream failed are kept.
            Ok(mut fetched) if is_stream && fetched.records() > 0 => {
                fetched.remarks.push(error.to_string());
                Ok(fetched)
            }
            _ => Err(error),
        }
    };
    monitor.run(fetching).await
}

async fn receive_first_records(
    client: &SourceClient,
    mut deliveries: mpsc::Receiver<Delivery>,
    monitor: &Monitor,
) -> Result<Fetched> {
    let mut timing = BatchTiming { first_message_by: None, duration: SAMPLE_TIME };
    if client.source.is_stream() {
        timing.first_message_by = Some(Instant::now() + client.max_silence());
    }

    let mut fetched = Fetched::new(client.source.clone(), client.bookmark.clone());
    loop {
        fetched = fetched.receive(&mut deliveries, timing, monitor, || ()).await?;
        // A stream's first message may be only a greeting, so the wait goes on until there is a
        // record.
        let has_time_left = timing.first_message_by.is_some_and(|time| Instant::now() < time);
        if fetched.records() > 0 || deliveries.is_closed() || !has_time_left {
            return Ok(fetched);
        }
    }
}

impl Fetched {
    /// Receives all pages of a list, or one batch of a stream's messages. Calls `on_connected` when
    /// a stream has opened.
    pub(super) async fn receive(
        mut self,
        deliveries: &mut mpsc::Receiver<Delivery>,
        timing: BatchTiming,
        monitor: &Monitor,
        on_connected: impl Fn(),
    ) -> Result<Self> {
        let mut deadline = timing.first_message_by;
        let mut messages = Vec::new();
        let mut message_bytes = 0;

        while message_bytes < MAX_BATCH_BYTES
            && let Some(delivery) = next_delivery(deliveries, deadline).await
        {
            match delivery {
                Delivery::Page { body, encoding } => {
                    self = self.with_page(body, encoding, monitor).await?;
                }
                Delivery::EndOfList(bookmark) => {
                    self.is_list = true;
                    self.bookmark = bookmark;
                }
                Delivery::UnreachablePages { reason } => {
                    self.has_unreachable_pages = true;
                    self.remarks.push(reason);
                }
                Delivery::Connected => on_connected(),
                Delivery::Message { body, bookmark } => {
                    if messages.is_empty() {
                        deadline = Some(Instant::now() + timing.duration);
                    }
                    if let Some(bookmark) = bookmark {
                        self.bookmark = bookmark;
                    }
                    message_bytes += body.len();
                    messages.push(body);
                }
            }
        }

        let reading = spawn_blocking(move || {
            self.add_messages(&messages);
            self
        });
        Ok(reading.await?)
    }

    /// Parses a page on a blocking thread, adds its records, and reports progress.
    async fn with_page(
        mut self,
        body: Vec<u8>,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let silent_monitor = monitor.silent();
        let reading = spawn_blocking(move || -> Result<Self> {
            self.add_page(body, encoding, &silent_monitor)?;
            Ok(self)
        });
        let fetched = reading.await??;

        let page_count = fetched.pages.len() as u64;
        monitor.report(page_count, page_count + ASSUMED_PAGES_LEFT);
        Ok(fetched)
    }
}

/// Waits for the next delivery. Returns `None` if the transport has ended or `deadline` has passed.
async fn next_delivery(
    deliveries: &mut mpsc::Receiver<Delivery>,
    deadline: Option<Instant>,
) -> Option<Delivery> {
    let Some(deadline) = deadline else { return deliveries.recv().await };
    // A timeout alone would never end a batch while messages are waiting.
    if Instant::now() >= deadline {
        return None;
    }
    timeout_at(deadline, deliveries.recv()).await.unwrap_or(None)
}
