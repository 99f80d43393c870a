use std::io::Cursor;

use encoding_rs::UTF_8;

use crate::Result;
use crate::import::decode::Decoder;
use crate::import::row::Row;
use crate::import::{ImportOptions, header};

/// The later ones win a tie: commas turn up in ordinary text, the others hardly do.
const DELIMITERS: [u8; 4] = *b",|;\t";

#[derive(Clone, Copy)]
pub(in crate::import) struct Dialect {
    /// None in a file of one column.
    pub(in crate::import) delimiter: Option<u8>,
    /// Whether spaces follow each delimiter, as in `a, b, c`.
    pub(super) is_padded: bool,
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
            has_sep_line: declared.is_some(),
            may_have_guards: has_mark,
        };
        let given = options.delimiter.or(declared);
        let mut best = (plain, (0, false, 0));
        for delimiter in given.map_or(DELIMITERS.to_vec(), |given| vec![given]) {
            let mut dialect = Self { delimiter: Some(delimiter), ..plain };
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
        super::scan(Decoder::new(Cursor::new(sample.to_owned()), UTF_8), self, &mut |row| {
            rows.extend(
                (!row.is_blank() && row.line >= options.first_line.unwrap_or(0))
                    .then(|| row.clone()),
            );
            Ok(())
        })?;
        let is_detected = options.first_line.is_none() && !options.no_header;
        Ok(rows.split_off(if is_detected { header::title_rows(&rows) } else { 0 }))
    }
}

/// Excel's `sep=;` line.
fn declared_delimiter(sample: &str) -> Option<u8> {
    match sample.split(['\r', '\n']).next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}
