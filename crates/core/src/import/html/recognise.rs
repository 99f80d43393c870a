//! Detects a web page and its encoding from the start of a file.

use encoding_rs::Encoding;

use crate::import::decode::trusted_declared_encoding;
use crate::import::{ImportSource, xml};

/// Elements that may start an HTML fragment, which has no enclosing `<html>`.
const FIRST_ELEMENTS: [&str; 22] = [
    "table", "head", "meta", "style", "link", "title", "script", "body", "div", "span", "p", "br",
    "b", "font", "center", "form", "h1", "h2", "h3", "h4", "img", "strong",
];
/// How much of a page's start is searched for its encoding.
const HEAD_BYTES: usize = 4_096;

/// Whether a file that starts with `sample` is a web page, or an HTML fragment with a table.
pub(in crate::import) fn is_html(sample: &str, source: &ImportSource) -> bool {
    let sample = sample.trim_start().to_ascii_lowercase();
    let tags = start_tag_names(&sample);
    let has_table = tags.contains(&"table") && tags.contains(&"tr");

    if !sample.starts_with('<') {
        // A title may precede the first tag. But if that text contains a delimiter, the file is
        // delimited text with markup in a cell.
        let before_markup = sample.split('<').next().unwrap_or_default();
        return has_table
            && source.has_extension(&["xls", "htm", "html"])
            && !before_markup.contains(['\t', ',', ';']);
    }

    let first_tag = tags.first().copied().unwrap_or_default();
    if first_tag == "html" || sample.starts_with("<!doctype html") {
        return true;
    }
    let has_cells = tags.contains(&"td") || tags.contains(&"th");
    has_table
        && has_cells
        && FIRST_ELEMENTS.contains(&first_tag)
        && !xml::has_cells_after_markup(&sample, source)
}

fn start_tag_names(sample: &str) -> Vec<&str> {
    sample
        .split('<')
        .skip(1)
        .filter_map(|tag| tag.split([' ', '>', '/', '\t', '\r', '\n']).next())
        .filter(|name| name.starts_with(char::is_alphabetic))
        .collect()
}

/// The encoding that a `<meta>` element declares, unless [`trusted_declared_encoding`] rejects it.
pub(in crate::import) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&start[..start.len().min(HEAD_BYTES)]).to_ascii_lowercase();
    if !head.trim_start().starts_with('<') {
        return None;
    }
    let (_, after_meta) = head.split_once("<meta")?;
    let (_, after_charset) = after_meta.split_once("charset=")?;
    let unquoted = after_charset.trim_start_matches(['"', '\'', ' ']);
    let label = unquoted.split(['"', '\'', ' ', '>', '/', ';']).next()?;
    trusted_declared_encoding(label, start)
}
