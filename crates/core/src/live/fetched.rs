//! Records that were received from a source, and are not in a table yet.

use std::collections::HashSet;
use std::ops::Range;

use super::transport::Bookmark;
use crate::import::CollectedRecords;
use crate::schema::Source;
use crate::value::FieldType;

/// Column names that suggest a key.
pub(super) const USUAL_KEYS: [&str; 4] = ["id", "key", "sku", "symbol"];
const SAMPLE_RECORDS: usize = 5;
const MAX_SAMPLE_CHARACTERS: usize = 200;

/// The records of one refresh, or of one batch of a stream's messages.
pub struct Fetched {
    /// The requested source, updated with the detected kind and list path.
    pub(super) source: Source,
    pub(super) collected: CollectedRecords,
    /// Whether the records are a web service's list. False for a stream's messages, and when the
    /// service answered that nothing has changed.
    pub(super) is_list: bool,
    pub(super) pages: Vec<Page>,
    /// Whether the list has further pages that could not be reached.
    pub(super) has_unreachable_pages: bool,
    pub(super) bookmark: Bookmark,
    /// Warnings for the user, such as that some pages could not be reached.
    pub(super) remarks: Vec<String>,
    /// How many messages held no readable record.
    pub(super) skipped_messages: usize,
}

/// One reply of a web service.
pub(super) struct Page {
    /// The index range of this page's records within all fetched records.
    pub(super) records: Range<usize>,
    /// The names of the page's columns. None for an empty JSON list, which names none.
    pub(super) columns: Option<Vec<String>>,
    /// Whether the page is one JSON object, as an error message often is.
    pub(super) is_single_object: bool,
}

impl Fetched {
    pub(super) fn new(source: Source, bookmark: Bookmark) -> Self {
        Self {
            source,
            collected: CollectedRecords::default(),
            is_list: false,
            pages: Vec::new(),
            has_unreachable_pages: false,
            bookmark,
            remarks: Vec::new(),
            skipped_messages: 0,
        }
    }

    /// The source, updated with the detected kind and list path.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The number of fetched records.
    pub fn records(&self) -> usize {
        self.collected.records().len()
    }

    /// Each column's name, its type and its first few cells.
    pub fn columns(&self) -> impl Iterator<Item = (&str, FieldType, Vec<String>)> {
        let names = self.collected.names();
        let columns =
            (0..names.len()).filter(|&column| !self.collected.is_empty_parent_column(column, &[]));
        columns.map(|column| {
            let kind = self.collected.format(column, None).kind;
            (names[column].as_str(), kind, self.sample_cells(column))
        })
    }

    /// Warnings for the user, such as that some pages could not be reached.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The column to suggest as the key. Prefers a column with a usual key name such as `id`, then
    /// the first column without blank or repeated values, then the first column.
    pub fn likely_key(&self) -> &str {
        let names = self.collected.names();
        for name in names {
            if USUAL_KEYS.iter().any(|usual| name.eq_ignore_ascii_case(usual)) {
                return name;
            }
        }
        for (column, name) in names.iter().enumerate() {
            if self.is_unique(column) {
                return name;
            }
        }
        names.first().map_or("", String::as_str)
    }

    /// Whether this is the source's complete list, so that any missing record is gone from the
    /// source.
    pub(super) fn has_every_record(&self) -> bool {
        self.is_list && !self.has_unreachable_pages
    }

    fn sample_cells(&self, column: usize) -> Vec<String> {
        let mut cells = Vec::new();
        for record in self.collected.records().take(SAMPLE_RECORDS) {
            let cell = record.cell(column).unwrap_or_default();
            cells.push(cell.chars().take(MAX_SAMPLE_CHARACTERS).collect());
        }
        cells
    }

    fn is_unique(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        for record in self.collected.records() {
            let cell = record.cell(column).unwrap_or_default();
            if cell.is_empty() || !seen.insert(cell) {
                return false;
            }
        }
        true
    }
}
