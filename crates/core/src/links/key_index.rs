//! Finds a record of a linked table by its key.

use rusqlite::Connection;

use super::targets::KeyField;
use crate::error::Result;
use crate::id::RecordId;
use crate::storage::scan_existing_cells;
use crate::text::TextSet;
use crate::value::Value;

/// Maps keys to the records of a table, without the deleted records. Lookups ignore case, except
/// between keys that differ only in case.
#[derive(Default)]
pub(super) struct KeyIndex {
    lowercase: RecordsByText,
    /// Only the keys that are not unique in lower case.
    exact: RecordsByText,
}

/// A map from text to a record. An entry takes about 45 bytes plus its text.
#[derive(Default)]
struct RecordsByText {
    texts: TextSet,
    /// Indexed by the text's number in `texts`.
    matches: Vec<Match>,
}

#[derive(Clone, Copy, PartialEq)]
enum Match {
    One(RecordId),
    Several,
}

impl KeyIndex {
    /// Scans the key's column once, and a second time if some keys are not unique in lower case.
    pub(super) fn read(connection: &Connection, key: KeyField) -> Result<Self> {
        let format = key.field.format;
        let mut index = Self::default();
        scan_existing_cells(connection, key.table, key.field.id, |_, record, cell| {
            let text = text_to_match(format.read(cell));
            index.lowercase.insert(&text.to_lowercase(), record);
            Ok(())
        })?;
        if !index.lowercase.matches.contains(&Match::Several) {
            return Ok(index);
        }

        scan_existing_cells(connection, key.table, key.field.id, |_, record, cell| {
            let text = text_to_match(format.read(cell));
            if index.lowercase.find(&text.to_lowercase()) == Some(Match::Several) {
                index.exact.insert(&text, record);
            }
            Ok(())
        })?;
        Ok(index)
    }

    /// Returns `None` if no record has this key, or if several records do.
    pub(super) fn find(&self, key: Value) -> Option<RecordId> {
        let text = text_to_match(key);
        if let Match::One(record) = self.lowercase.find(&text.to_lowercase())? {
            return Some(record);
        }
        match self.exact.find(&text)? {
            Match::One(record) => Some(record),
            Match::Several => None,
        }
    }
}

impl RecordsByText {
    /// Ignores a blank key, since a link cannot match it.
    fn insert(&mut self, text: &str, record: RecordId) {
        if text.is_empty() {
            return;
        }
        let number = self.texts.insert(text);
        match self.matches.get_mut(number) {
            Some(earlier) => *earlier = Match::Several,
            None => self.matches.push(Match::One(record)),
        }
    }

    fn find(&self, text: &str) -> Option<Match> {
        let number = self.texts.find(text)?;
        Some(self.matches[number])
    }
}

/// Normalises a key, so that all spellings of the same value give the same text.
fn text_to_match(key: Value) -> String {
    key.identity().unwrap_or_default().trim().to_owned()
}
