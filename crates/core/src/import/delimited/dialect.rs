use std::io::Cursor;

use super::tidy::{Escape, IrregularQuotes};
use crate::error::Result;
use crate::import::ImportOptions;
use crate::import::decode::{Charset, Decoder};
use crate::import::row::{Row, Visit};
use crate::import::tabular::preamble;

/// The later ones win a tie: commas turn up in ordinary text, the others hardly do.
const DELIMITERS: [u8; 4] = *b",|;\t";

#[derive(Clone, Copy)]
pub(in crate::import) struct Dialect {
    /// None in a file of one column.
    pub(in crate::import) delimiter: Option<u8>,
    /// Whether spaces follow each delimiter, as in `a, b, c`.
    pub(super) is_padded: bool,
    /// The ways in which a quoted cell is tried to be read, the likelier first.
    pub(super) escapes: &'static [Escape],
    pub(super) has_sep_line: bool,
    /// Whether it starts with a UTF-8 byte-order mark, as files that are meant for spreadsheets do.
    pub(super) may_have_guards: bool,
}

impl Dialect {
    pub(in crate::import) fn detect(
        sample: &str,
        has_mark: bool,
        options: &ImportOptions,
    ) -> Result<Self> {
        let declared = declared_delimiter(sample);
        let plain = Self {
            delimiter: None,
            is_padded: false,
            escapes: match options.has_backslash_escapes {
                None => &[Escape::Doubling, Escape::Backslash],
                Some(true) => &[Escape::Backslash],
                Some(false) => &[Escape::Doubling],
            },
            has_sep_line: declared.is_some(),
            may_have_guards: has_mark,
        };
        let given = options.delimiter.or(declared);
        let mut best = (plain, (0, false, 0));
        for delimiter in given.map_or_else(|| candidates(sample), |given| vec![given]) {
            let mut dialect = Self { delimiter: Some(delimiter), ..plain };
            if options.has_backslash_escapes.is_none() && dialect.needs_backslashes(sample)? {
                dialect.escapes = &[Escape::Backslash, Escape::Doubling];
            }
            let mut rows = dialect.table_in(sample, options)?;
            if rows.first().is_some_and(|header| {
                header.cells.len() > 1
                    && header.cells.iter().skip(1).all(|name| name.starts_with(' '))
            }) {
                dialect.is_padded = true;
                rows = dialect.table_in(sample, options)?;
            }
            let width = rows.first().map_or(0, |header| header.cells.len());
            let percent_regular = rows.iter().filter(|row| row.cells.len() == width).count() * 100
                / rows.len().max(1);
            // Decimal commas can be as regular as delimiters.
            let score = (percent_regular, delimiter != b',' && rows.len() > 1, width);
            if given.is_some() || (width > 1 && score >= best.1) {
                best = (dialect, score);
            }
        }
        Ok(best.0)
    }

    /// The rows from the header on.
    fn table_in(&self, sample: &str, options: &ImportOptions) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.scan(sample, &mut |row| {
            rows.extend(
                (!row.is_blank() && row.line >= options.first_line.unwrap_or(0))
                    .then(|| row.clone()),
            );
            Ok(())
        })?;
        let is_detected = options.first_line.is_none() && !options.no_header;
        Ok(rows.split_off(if is_detected { preamble::measure(&rows).rows() } else { 0 }))
    }

    /// Whether some cell can only be read with backslashes as escapes. A path that ends in one is no such cell.
    fn needs_backslashes(&self, sample: &str) -> Result<bool> {
        if !sample.contains("\\\"") {
            return Ok(false);
        }
        Ok(self.scan(sample, &mut |_| Ok(()))?.after_backslashes.any().is_some())
    }

    fn scan(&self, sample: &str, visit: Visit) -> Result<IrregularQuotes> {
        super::scan(Decoder::new(Cursor::new(sample), Charset::UTF_8), self, visit)
    }
}

/// Spaces are a delimiter only between quoted names, as R writes them.
fn candidates(sample: &str) -> Vec<u8> {
    let first_line = sample.lines().next().unwrap_or_default();
    let between_names: Vec<_> = first_line.split('"').step_by(2).collect();
    match &between_names[..] {
        ["", gaps @ .., ""] if !gaps.is_empty() && gaps.iter().all(|gap| *gap == " ") => vec![b' '],
        _ => DELIMITERS.to_vec(),
    }
}

/// Excel's `sep=;` line.
fn declared_delimiter(sample: &str) -> Option<u8> {
    match sample.split(['\r', '\n']).next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}
