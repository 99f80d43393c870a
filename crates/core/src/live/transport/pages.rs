//! HTTP: the whole list, perhaps page by page.

use std::collections::HashSet;

use async_trait::async_trait;
use reqwest::StatusCode;
use reqwest::header::{
    ACCEPT, CONTENT_TYPE, ETAG, HeaderMap, HeaderName, HeaderValue, IF_MODIFIED_SINCE,
    IF_NONE_MATCH, LAST_MODIFIED, LINK,
};
use tokio::sync::mpsc::Sender;

use super::{Bookmark, Call, Delivery, Transport, send};
use crate::error::{Result, SourceError};
use crate::live::json;
use crate::net::{Reply, Request, is_event_stream};

const MAX_PAGE_BYTES: usize = 64 << 20;
const MAX_TOTAL_BYTES: usize = 256 << 20;
const MAX_PAGES: usize = 10_000;

/// Where services are wont to put the next page's URL.
const USUAL_NEXT: &str = "next.href next next_url nextUrl next_page_url next_page nextPage nextLink @odata.nextLink \
    links.next.href links.next _links.next.href paging.next pagination.next meta.next info.next";
/// Other signs that there is one.
const USUAL_MORE: &str =
    "has_more hasMore next_cursor nextCursor nextPageToken next_page_token next_token";

pub(super) struct Pages;

#[async_trait]
impl Transport for Pages {
    async fn deliver(&self, call: &Call, out: Sender<Delivery>) -> Result<()> {
        let (mut url, mut seen, mut bytes) = (call.url.clone(), HashSet::new(), 0);
        while seen.insert(url.clone()) {
            let is_first = seen.len() == 1;
            let fetch = |request: Request| async move {
                call.http
                    .fetch(&request, MAX_PAGE_BYTES)
                    .await
                    .map(|reply| (reply.status, reply.headers.clone(), reply))
            };
            let (here, reply) =
                call.reach(url, &headers(is_first.then_some(&call.bookmark)), fetch).await?;
            bytes += reply.body.len();
            if is_event_stream(&reply.headers) {
                return Err(SourceError::IsStream.into());
            } else if reply.status == StatusCode::NOT_MODIFIED && is_first {
                // Nothing is new, so there is nothing to deliver.
                return Ok(());
            } else if bytes > MAX_TOTAL_BYTES || seen.len() > MAX_PAGES {
                return Err(SourceError::TooMuch(format!(
                    "{} MB or {MAX_PAGES} pages",
                    MAX_TOTAL_BYTES >> 20
                ))
                .into());
            }

            let next = match next_in_headers(&reply.headers) {
                None => next_in_body(&reply.body, &call.source.next, &out).await?,
                linked => linked,
            };
            let Reply { headers, body, .. } = reply;
            send(&out, Delivery::Page { body, encoding: charset(&headers) }).await?;
            let Some(next) = next else {
                // That the first page is unchanged says nothing of the others.
                let validator = |name| text(&headers, name).filter(|_| is_first).map(str::to_owned);
                let bookmark = Bookmark {
                    etag: validator(ETAG),
                    last_modified: validator(LAST_MODIFIED),
                    last_event: None,
                };
                return send(&out, Delivery::Complete(bookmark)).await;
            };
            url = call.follow(&here, &next)?;
        }
        Err(SourceError::Loop.into())
    }
}

fn headers(bookmark: Option<&Bookmark>) -> HeaderMap {
    let conditions = bookmark.into_iter().flat_map(|bookmark| {
        [(IF_NONE_MATCH, &bookmark.etag), (IF_MODIFIED_SINCE, &bookmark.last_modified)]
    });
    let conditions =
        conditions.filter_map(|(name, value)| Some((name, value.as_ref()?.parse().ok()?)));
    conditions
        .chain([(ACCEPT, HeaderValue::from_static("application/json, text/csv;q=0.9, */*;q=0.1"))])
        .collect()
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn charset(headers: &HeaderMap) -> Option<String> {
    let label = text(headers, CONTENT_TYPE)?
        .to_ascii_lowercase()
        .split_once("charset=")?
        .1
        .split(';')
        .next()?
        .trim_matches(['"', ' '])
        .to_owned();
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(|_| label)
}

/// By RFC 8288: `<url>; rel="prev next", <url>; …`
fn next_in_headers(headers: &HeaderMap) -> Option<String> {
    let values =
        headers.get_all(LINK).iter().filter_map(|value| str::from_utf8(value.as_bytes()).ok());
    values.flat_map(|value| value.split('<').skip(1)).find_map(|link| {
        let (url, parameters) = link.split_once('>')?;
        let (_, relations) = parameters
            .split(';')
            .filter_map(|parameter| parameter.split_once('='))
            .find(|(name, _)| name.trim().eq_ignore_ascii_case("rel"))?;
        relations
            .split([' ', '"', ','])
            .any(|relation| relation.eq_ignore_ascii_case("next"))
            .then(|| url.to_owned())
    })
}

async fn next_in_body(body: &[u8], path: &str, out: &Sender<Delivery>) -> Result<Option<String>> {
    let Some(document) = json::document(body) else { return Ok(None) };
    // Only what is small is searched, and not the records again for each name.
    let outline = json::without_lists(document)?;
    let paths =
        [path].into_iter().chain(USUAL_NEXT.split_whitespace()).chain(USUAL_MORE.split(' '));
    let Some((found, value)) = json::first_set(&outline, paths) else { return Ok(None) };
    let is_address = |text: &String| {
        found == path
            || (!USUAL_MORE.split(' ').any(|name| name == found) && text.contains(['/', '?', '.']))
    };
    let url = serde_json::from_str::<String>(value.get()).ok().filter(is_address);
    if url.is_none() {
        send(out, Delivery::Incomplete(format!("“{found}” tells of further pages but is not an address, so those have not been read."))).await?;
    }
    Ok(url)
}
