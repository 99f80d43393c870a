//! Detects how a file separates and quotes its cells, by reading a sample with each delimiter.

use std::io::Cursor;

use super::rows;
use super::strict_csv::{Escape, IrregularQuotes};
use crate::error::Result;
use crate::import::ImportOptions;
use crate::import::decode::{Charset, Decoder};
use crate::import::row::{Row, Visit};
use crate::import::tabular::Preamble;

/// A later delimiter wins a tie: commas are common in ordinary text, and the other delimiters are
/// rare.
const DELIMITERS: [u8; 4] = *b",|;\t";

/// How a file separates and quotes its cells.
#[derive(Clone, Copy)]
pub(in crate::import) struct Dialect {
    /// `None` in a file of one column.
    pub(in crate::import) delimiter: Option<u8>,
    /// Whether spaces follow each delimiter, as in `a, b, c`.
    pub(super) is_padded: bool,
    /// The escape styles to try on a quoted cell, most likely first.
    pub(super) escapes: &'static [Escape],
    /// Whether the first line only names the delimiter, as Excel's `sep=;` does.
    pub(super) has_sep_line: bool,
    /// Whether cells may start with a `'` that keeps a spreadsheet from running them as formulas.
    /// True if the file has a UTF-8 byte-order mark, which shows that it is meant for spreadsheets.
    pub(super) may_have_guards: bool,
}

impl Dialect {
    /// Chooses the dialect in which `sample` makes the most regular table.
    pub(in crate::import) fn detect(
        sample: &str,
        has_byte_order_mark: bool,
        options: &ImportOptions,
    ) -> Result<Self> {
        let declared_delimiter = delimiter_in_sep_line(sample);
        let single_column = Self {
            delimiter: None,
            is_padded: false,
            escapes: match options.has_backslash_escapes {
                None => &[Escape::Doubling, Escape::Backslash],
                Some(true) => &[Escape::Backslash],
                Some(false) => &[Escape::Doubling],
            },
            has_sep_line: declared_delimiter.is_some(),
            may_have_guards: has_byte_order_mark,
        };
        if let Some(delimiter) = options.delimiter.or(declared_delimiter) {
            return Ok(single_column.try_delimiter(delimiter, sample, options)?.dialect);
        }

        let mut best = ScoredDialect { dialect: single_column, score: Score::default() };
        for &delimiter in candidate_delimiters(sample) {
            let candidate = single_column.try_delimiter(delimiter, sample, options)?;
            if candidate.score.width > 1 && candidate.score >= best.score {
                best = candidate;
            }
        }
        Ok(best.dialect)
    }

    /// Parses the sample with `delimiter`, detects the matching escapes and padding, and scores the
    /// result.
    fn try_delimiter(
        self,
        delimiter: u8,
        sample: &str,
        options: &ImportOptions,
    ) -> Result<ScoredDialect> {
        let mut dialect = Self { delimiter: Some(delimiter), ..self };
        if options.has_backslash_escapes.is_none() && dialect.needs_backslash_escapes(sample)? {
            dialect.escapes = &[Escape::Backslash, Escape::Doubling];
        }

        let mut rows = dialect.rows_from_header(sample, options)?;
        if rows.first().is_some_and(has_space_after_each_delimiter) {
            dialect.is_padded = true;
            rows = dialect.rows_from_header(sample, options)?;
        }
        Ok(ScoredDialect { dialect, score: Score::of(&rows, delimiter) })
    }

    /// The sample's rows that are not blank, without the comments and titles above the header.
    fn rows_from_header(&self, sample: &str, options: &ImportOptions) -> Result<Vec<Row>> {
        let first_line = options.first_line.unwrap_or(0);
        let mut rows = Vec::new();
        self.visit_sample(sample, &mut |row| {
            if !row.is_blank() && row.line >= first_line {
                rows.push(row.clone());
            }
            Ok(())
        })?;

        let detects_header = options.first_line.is_none() && !options.no_header;
        if detects_header {
            let preamble = Preamble::measure(&rows);
            rows.drain(..preamble.row_count());
        }
        Ok(rows)
    }

    /// Whether some cell can only be read with backslashes as escapes. A quoted path that ends in a
    /// backslash, such as `"C:\"`, does not count.
    fn needs_backslash_escapes(&self, sample: &str) -> Result<bool> {
        if !sample.contains("\\\"") {
            return Ok(false);
        }
        let irregular_quotes = self.visit_sample(sample, &mut |_| Ok(()))?;
        Ok(irregular_quotes.after_backslashes.non_empty().is_some())
    }

    fn visit_sample(&self, sample: &str, visit: Visit) -> Result<IrregularQuotes> {
        let text = Decoder::new(Cursor::new(sample), Charset::UTF_8);
        rows::visit_rows(text, self, visit)
    }
}

/// A dialect, and how well it reads the sample.
struct ScoredDialect {
    dialect: Dialect,
    score: Score,
}

/// A greater score is better. The fields are compared in their order.
#[derive(Default, PartialEq, PartialOrd)]
struct Score {
    /// The share of the rows that are as wide as the header.
    percent_regular: usize,
    /// True if there are records and the delimiter is not a comma. Such a delimiter is preferred,
    /// because decimal commas can split rows as regularly as a real delimiter.
    outranks_commas: bool,
    /// How many cells the header has.
    width: usize,
}

impl Score {
    /// `rows` start with the header.
    fn of(rows: &[Row], delimiter: u8) -> Self {
        let Some(header) = rows.first() else { return Self::default() };
        let width = header.cells.len();
        let regular_rows = rows.iter().filter(|row| row.cells.len() == width).count();
        Self {
            percent_regular: regular_rows * 100 / rows.len(),
            outranks_commas: delimiter != b',' && rows.len() > 1,
            width,
        }
    }
}

fn has_space_after_each_delimiter(header: &Row) -> bool {
    header.cells.len() > 1 && header.cells.iter().skip(1).all(|name| name.starts_with(' '))
}

/// The delimiters that are worth trying. A space is a delimiter only between quoted names, as R
/// writes them: `"town" "size"`.
fn candidate_delimiters(sample: &str) -> &'static [u8] {
    let first_line = sample.lines().next().unwrap_or_default();
    let outside_quotes: Vec<_> = first_line.split('"').step_by(2).collect();
    match &outside_quotes[..] {
        ["", gaps @ .., ""] if !gaps.is_empty() && gaps.iter().all(|gap| *gap == " ") => b" ",
        _ => &DELIMITERS,
    }
}

/// The delimiter that a first line such as `sep=;` names for Excel.
fn delimiter_in_sep_line(sample: &str) -> Option<u8> {
    let first_line = sample.split(['\r', '\n']).next()?;
    match first_line.trim_matches('"').as_bytes() {
        [prefix @ .., delimiter] if prefix.eq_ignore_ascii_case(b"sep=") => Some(*delimiter),
        _ => None,
    }
}
