//! How a file is written: its encoding, its delimiter, and what stands above its header.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8};

use super::decode::{self, Decoder};
use super::reader::{Row, Rows};
use super::{ImportError, ImportOptions, ImportSource, Warning};
use crate::Result;

/// In order of preference: commas turn up in ordinary text, the others hardly do.
const DELIMITERS: [u8; 4] = *b"\t;|,";
/// For a file of one column: ASCII's unit separator, which text does not have.
const NO_DELIMITER: u8 = 0x1f;
const SAMPLE_BYTES: usize = 1 << 16;
const MAX_TITLE_ROWS: usize = 10;

const SIGNATURES: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a workbook or ZIP archive"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"GIF8", "an image"),
    (b"\x1f\x8b", "a compressed archive"),
    (b"SQLite format 3\0", "a database"),
];

pub(super) struct Dialect {
    pub(super) encoding: &'static Encoding,
    pub(super) delimiter: u8,
    /// How many non-blank rows come before the header.
    pub(super) preamble: usize,
    pub(super) warnings: Vec<Warning>,
}

impl Dialect {
    pub(super) fn detect(source: &ImportSource, options: &ImportOptions) -> Result<Self> {
        let unreadable = |cause| source.unreadable(cause);
        let mut start = Vec::new();
        source.open()?.0.take(SAMPLE_BYTES as u64).read_to_end(&mut start).map_err(unreadable)?;
        if let Some((_, format)) =
            SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature))
        {
            return Err(source.refuse(ImportError::OtherFormat(format)));
        }

        let mut warnings = Vec::new();
        let encoding = match (&options.encoding, decode::marked_encoding(&start)) {
            (Some(label), _) => Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| source.refuse(ImportError::UnknownEncoding(label.clone())))?,
            (None, Some(marked)) => marked,
            (None, None) => {
                let guess = decode::guess_encoding(source.open()?.0).map_err(unreadable)?;
                warnings.extend((guess != UTF_8).then(|| Warning::GuessedEncoding(guess.name())));
                guess
            }
        };
        let (sample, _) = encoding.decode_with_bom_removal(&start);
        if let Some(format) = other_format(&sample) {
            return Err(source.refuse(ImportError::OtherFormat(format)));
        }

        let declared = declared_delimiter(&sample);
        let layout = |delimiter| {
            Layout::of(&sample, delimiter, usize::from(declared.is_some()), options)
                .map_err(unreadable)
        };
        let layout = match options.delimiter.or(declared) {
            Some(delimiter) => layout(delimiter)?,
            None => {
                let layouts =
                    DELIMITERS.into_iter().rev().map(layout).collect::<Result<Vec<_>>>()?;
                let best = layouts
                    .into_iter()
                    .filter(|layout| layout.width > 1)
                    .max_by_key(|layout| (layout.percent_regular, layout.width));
                best.map_or_else(|| layout(NO_DELIMITER), Ok)?
            }
        };
        if layout.width == 0 && start.len() < SAMPLE_BYTES {
            return Err(source.refuse(ImportError::Empty));
        }
        let preamble = usize::from(declared.is_some()) + layout.titles.len();
        warnings.extend(layout.titles);
        Ok(Self { encoding, delimiter: layout.delimiter, preamble, warnings })
    }
}

/// How the start of a file looks when split at one delimiter.
struct Layout {
    delimiter: u8,
    titles: Vec<Warning>,
    /// Of the header.
    width: usize,
    /// The share of rows that are as wide as the header.
    percent_regular: usize,
}

impl Layout {
    fn of(sample: &str, delimiter: u8, skip: usize, options: &ImportOptions) -> io::Result<Self> {
        let mut reader =
            Rows::new(Decoder::new(Box::new(Cursor::new(sample.to_owned())), UTF_8), delimiter);
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while reader.read(&mut row)? {
            rows.push(row.clone());
        }
        let rows = rows.get(skip..).unwrap_or_default();
        let (titles, table) = rows.split_at(if options.no_header { 0 } else { title_rows(rows) });
        let width = table.first().map_or(0, |header| header.cells.len());
        let regular = table.iter().filter(|row| row.cells.len() == width).count();
        let titles = titles.iter().map(|row| Warning::Title {
            line: row.line,
            text: row.cells.as_slice().trim().to_owned(),
        });
        Ok(Self {
            delimiter,
            titles: titles.collect(),
            width,
            percent_regular: regular * 100 / table.len().max(1),
        })
    }
}

/// A title fills one cell, and is followed by a gap or by what can only be a header.
fn title_rows(rows: &[Row]) -> usize {
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let Some(count @ 1..=MAX_TITLE_ROWS) = rows.iter().position(|row| filled(row) > 1) else {
        return 0;
    };
    let (title, header) = (&rows[count - 1], &rows[count]);
    let is_named = header.cells.iter().all(|cell| {
        cell.chars().next().is_none_or(|first| !first.is_ascii_digit() && first != ' ')
    });
    let heads_a_table = filled(header) > 2
        && rows.get(count + 1).is_some_and(|next| next.cells.len() == header.cells.len());
    if is_named && (header.line > title.line + 1 || heads_a_table) { count } else { 0 }
}

/// Excel's `sep=;` line.
fn declared_delimiter(sample: &str) -> Option<u8> {
    match sample.lines().next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}

fn other_format(sample: &str) -> Option<&'static str> {
    let controls =
        sample.chars().filter(|c| c.is_ascii_control() && !c.is_ascii_whitespace()).count();
    let start: String =
        sample.chars().filter(|c| !c.is_whitespace()).take(9).collect::<String>().to_lowercase();
    let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| start.starts_with(prefix));
    if controls > 2 && controls * 20 > sample.len() || controls > 0 && controls == sample.len() {
        Some("binary data")
    } else if starts_with(&["[{", "[[", "[]", "{\""]) {
        Some("JSON")
    } else if starts_with(&["<?xml", "<!doctype", "<html"])
        || (start.starts_with('<') && sample.contains("</"))
    {
        Some("XML or HTML")
    } else {
        None
    }
}
