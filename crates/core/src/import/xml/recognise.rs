//! Detects XML and its encoding from the start of a file.

use encoding_rs::Encoding;

use crate::import::ImportSource;
use crate::import::decode::trusted_declared_encoding;

/// Whether a file is markup, as opposed to delimited text that has markup in its first cell.
pub(in crate::import) fn is_markup(sample: &str, source: &ImportSource) -> bool {
    let sample = sample.trim_start();
    if !sample.starts_with('<') {
        return false;
    }
    let has_declaration = sample.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<?xml"));
    let has_elements =
        sample.contains("</") || sample.contains("/>") || source.has_extension(&["xml"]);
    has_declaration || (has_elements && !has_cells_after_markup(sample, source))
}

/// Whether a file has the extension `csv` or `tsv`, and a delimiter follows the last tag on its
/// first line.
pub(in crate::import) fn has_cells_after_markup(sample: &str, source: &ImportSource) -> bool {
    let first_line = sample.lines().next().unwrap_or_default();
    let after_last_tag = first_line.rsplit('>').next().unwrap_or_default();
    source.has_extension(&["csv", "tsv"]) && after_last_tag.contains([',', ';', '\t'])
}

/// Whether a file is an unzipped (flat) OpenDocument. It has its own table markup, so reading it as
/// generic XML would produce nonsense.
pub(in crate::import) fn is_flat_open_document(sample: &str) -> bool {
    let start: String = sample.chars().take(1_000).collect();
    start.contains("<office:document ")
}

/// The encoding in a declaration such as `<?xml version="1.0" encoding="ISO-8859-1"?>`, unless
/// [`trusted_declared_encoding`] rejects it.
pub(in crate::import) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let after_opening = start.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = String::from_utf8_lossy(after_opening.split(|&byte| byte == b'>').next()?);
    let (_, after_name) = declaration.split_once("encoding")?;
    let label = after_name.split(['"', '\'']).nth(1)?;
    trusted_declared_encoding(label, start)
}
