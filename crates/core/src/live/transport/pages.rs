//! HTTP: the whole list, perhaps page by page.

use std::collections::HashSet;

use async_trait::async_trait;
use reqwest::StatusCode;
use reqwest::header::{
    ACCEPT, CONTENT_TYPE, ETAG, HeaderMap, HeaderName, HeaderValue, IF_MODIFIED_SINCE,
    IF_NONE_MATCH, LAST_MODIFIED,
};
use tokio::sync::mpsc::Sender;

use super::next_page::{NextPage, find_next_page};
use super::{Bookmark, Delivery, SourceClient, Transport, send};
use crate::error::{Error, Result, SourceError};
use crate::net::is_event_stream;

const MAX_PAGE_BYTES: usize = 64 << 20;
const MAX_TOTAL_BYTES: usize = 256 << 20;
const MAX_PAGES: usize = 10_000;
const ACCEPTED_TYPES: &str = "application/json, text/csv;q=0.9, */*;q=0.1";

pub(super) struct HttpPages;

#[async_trait]
impl Transport for HttpPages {
    async fn deliver(&self, client: &SourceClient, queue: Sender<Delivery>) -> Result<()> {
        let mut url = client.url.clone();
        let mut visited = HashSet::new();
        let mut total_bytes = 0;
        loop {
            if !visited.insert(url.clone()) {
                return Err(SourceError::Loop.into());
            }
            let is_first_page = visited.len() == 1;
            let headers = if is_first_page {
                request_headers(&client.bookmark)
            } else {
                request_headers(&Bookmark::default())
            };
            let (page_url, reply) = client.fetch(url, &headers, MAX_PAGE_BYTES).await?;

            if is_event_stream(&reply.headers) {
                return Err(SourceError::IsStream.into());
            }
            if is_first_page && reply.status == StatusCode::NOT_MODIFIED {
                // Nothing is new, so there is nothing to deliver.
                return Ok(());
            }
            total_bytes += reply.body.len();
            if total_bytes > MAX_TOTAL_BYTES || visited.len() > MAX_PAGES {
                return Err(list_too_large());
            }

            let next_page = find_next_page(&reply, &client.source.next)?;
            if let NextPage::Unreachable { reason } = &next_page {
                send(&queue, Delivery::UnreachablePages { reason: reason.clone() }).await?;
            }
            let encoding = charset(&reply.headers);
            send(&queue, Delivery::Page { body: reply.body, encoding }).await?;

            let NextPage::At(address) = next_page else {
                // Only a single-page list gets a bookmark, because later pages may change while the
                // first page stays the same.
                let bookmark =
                    if is_first_page { bookmark_from(&reply.headers) } else { Bookmark::default() };
                return send(&queue, Delivery::EndOfList(bookmark)).await;
            };
            url = client.resolve(&page_url, &address)?;
        }
    }
}

/// With a bookmark, the headers ask for the list only if it has changed.
fn request_headers(bookmark: &Bookmark) -> HeaderMap {
    let mut headers = HeaderMap::new();
    let conditions =
        [(IF_NONE_MATCH, &bookmark.etag), (IF_MODIFIED_SINCE, &bookmark.last_modified)];
    for (name, text) in conditions {
        if let Some(text) = text
            && let Ok(value) = HeaderValue::from_str(text)
        {
            headers.insert(name, value);
        }
    }
    headers.insert(ACCEPT, HeaderValue::from_static(ACCEPTED_TYPES));
    headers
}

fn bookmark_from(headers: &HeaderMap) -> Bookmark {
    Bookmark {
        etag: header_text(headers, ETAG).map(str::to_owned),
        last_modified: header_text(headers, LAST_MODIFIED).map(str::to_owned),
        last_event: None,
    }
}

/// The encoding in a header such as `Content-Type: text/csv; charset="latin1"`, if it is a known
/// one.
fn charset(headers: &HeaderMap) -> Option<String> {
    let content_type = header_text(headers, CONTENT_TYPE)?.to_ascii_lowercase();
    let (_, rest) = content_type.split_once("charset=")?;
    let label = rest.split(';').next()?.trim_matches(['"', ' ']);
    let is_known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).is_some();
    if is_known { Some(label.to_owned()) } else { None }
}

fn header_text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn list_too_large() -> Error {
    let megabytes = MAX_TOTAL_BYTES >> 20;
    SourceError::TooMuch(format!("{megabytes} MB or {MAX_PAGES} pages")).into()
}
