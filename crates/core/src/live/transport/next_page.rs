//! Finding the address of a list's next page, in a reply's headers or in its JSON.

use reqwest::header::{HeaderMap, LINK};

use crate::error::Result;
use crate::live::json;
use crate::net::Reply;

/// The paths at which services usually put the next page's address.
const ADDRESS_PATHS: [&str; 16] = [
    "next.href",
    "next",
    "next_url",
    "nextUrl",
    "next_page_url",
    "next_page",
    "nextPage",
    "nextLink",
    "@odata.nextLink",
    "links.next.href",
    "links.next",
    "_links.next.href",
    "paging.next",
    "pagination.next",
    "meta.next",
    "info.next",
];

/// The paths at which services signal a next page without giving its address.
const HINT_PATHS: [&str; 7] = [
    "has_more",
    "hasMore",
    "next_cursor",
    "nextCursor",
    "nextPageToken",
    "next_page_token",
    "next_token",
];

pub(super) enum NextPage {
    /// This page is the last.
    None,
    /// The address of the next page, which may be relative.
    At(String),
    /// There is a next page, but the reply does not say where.
    Unreachable { reason: String },
}

/// Looks for the next page in the `Link` header, and then in the body. `configured_path` is the
/// JSON path of the address as set by the user, or empty.
pub(super) fn find_next_page(reply: &Reply, configured_path: &str) -> Result<NextPage> {
    match next_in_headers(&reply.headers) {
        Some(address) => Ok(NextPage::At(address.to_owned())),
        None => next_in_body(&reply.body, configured_path),
    }
}

/// Reads `Link` headers as RFC 8288 defines them: `<url>; rel="prev next", <url>; …`
fn next_in_headers(headers: &HeaderMap) -> Option<&str> {
    for header in headers.get_all(LINK) {
        let Ok(header) = str::from_utf8(header.as_bytes()) else { continue };
        for entry in header.split('<').skip(1) {
            if let Some((address, parameters)) = entry.split_once('>')
                && has_next_relation(parameters)
            {
                return Some(address);
            }
        }
    }
    None
}

fn has_next_relation(parameters: &str) -> bool {
    for parameter in parameters.split(';') {
        if let Some((name, value)) = parameter.split_once('=')
            && name.trim().eq_ignore_ascii_case("rel")
        {
            let mut relations = value.split([' ', '"', ',']);
            return relations.any(|relation| relation.eq_ignore_ascii_case("next"));
        }
    }
    false
}

fn next_in_body(body: &[u8], configured_path: &str) -> Result<NextPage> {
    let Some(document) = json::parse(body) else { return Ok(NextPage::None) };
    // Drop the arrays, so that the records are not parsed again for each path.
    let outline = json::without_arrays(document)?;

    let paths = [configured_path].into_iter().chain(ADDRESS_PATHS).chain(HINT_PATHS);
    let Some(found) = json::first_non_empty(&outline, paths) else { return Ok(NextPage::None) };

    if let Ok(text) = serde_json::from_str::<String>(found.value.get()) {
        // A member such as `next` may hold a cursor or a page number instead of an address.
        let looks_like_address =
            !HINT_PATHS.contains(&found.path) && text.contains(['/', '?', '.']);
        if found.path == configured_path || looks_like_address {
            return Ok(NextPage::At(text));
        }
    }
    let reason = format!(
        "“{}” tells of further pages but is not an address, so those have not been read.",
        found.path
    );
    Ok(NextPage::Unreachable { reason })
}
