//! Finds the pages within a web page that was saved as one file (MHTML), which is a MIME message.

use std::cmp::Reverse;
use std::io::Read;

use mailparse::ParsedMail;
use memchr::memmem;

use super::{damaged, is_description};
use crate::error::{ImportError, Result};
use crate::import::ImportSource;
use crate::import::decode::trusted_declared_encoding;
use crate::import::report::unreadable;
use crate::limits::MAX_HELD_BYTES;
use crate::monitor::Monitor;

const BYTE_ORDER_MARK: &str = "\u{feff}";

struct Page {
    name: String,
    html: Vec<u8>,
}

/// Whether a file's `start` has the headers of a MIME message.
pub(super) fn is_message(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start).to_ascii_lowercase();
    let message = start.trim_start_matches(BYTE_ORDER_MARK).trim_start();
    let headers: Vec<_> = message.lines().take_while(|line| !line.is_empty()).collect();
    let has_header = |name| headers.iter().any(|line| line.starts_with(name));
    has_header("mime-version:") && has_header("content-type:")
}

/// The message's web pages, the largest first.
pub(super) fn unpack_pages(source: &ImportSource, monitor: &Monitor) -> Result<Vec<ImportSource>> {
    let mut content = source.open(monitor)?;
    if content.get_ref().size > MAX_HELD_BYTES {
        return Err(ImportError::WorkbookTooLarge.into());
    }
    let mut bytes = Vec::new();
    content.read_to_end(&mut bytes).map_err(unreadable)?;
    let without_mark = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(&bytes);
    let message = mailparse::parse_mail(without_mark.trim_ascii_start()).map_err(damaged)?;

    let mut pages = Vec::new();
    for part in message.parts().filter(|part| part.ctype.mimetype == "text/html") {
        let name = file_name(part).unwrap_or_else(|| format!("Page {}.html", pages.len() + 1));
        if !is_description(&name) {
            pages.push(Page { name, html: page_html(part)? });
        }
    }

    // Excel adds a frameset page around its sheets. It is dropped without a warning.
    pages.retain(|page| memmem::find(&page.html, b"<frameset").is_none());
    pages.sort_by_key(|page| Reverse(page.html.len()));
    Ok(pages.into_iter().map(|page| ImportSource::in_memory(&page.name, page.html)).collect())
}

/// The last segment of the part's `Content-Location`.
fn file_name(part: &ParsedMail) -> Option<String> {
    let mut headers = part.headers.iter();
    let header =
        headers.find(|header| header.get_key().eq_ignore_ascii_case("content-location"))?;
    let location = header.get_value();
    let name = location.rsplit(['/', '\\']).next()?;
    if name.is_empty() { None } else { Some(name.to_owned()) }
}

/// Returns the part's body. If the part declares an encoding, the body is converted to UTF-8 with a
/// byte-order mark, which overrides the page's own `<meta>`.
fn page_html(part: &ParsedMail) -> Result<Vec<u8>> {
    let body = part.get_body_raw().map_err(damaged)?;
    let label = &part.ctype.charset;
    // `mailparse` reports `us-ascii` for a part that names no encoding.
    if label != "us-ascii"
        && let Some(encoding) = trusted_declared_encoding(label, &body)
        && let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&body)
    {
        return Ok(format!("{BYTE_ORDER_MARK}{text}").into_bytes());
    }
    Ok(body)
}
