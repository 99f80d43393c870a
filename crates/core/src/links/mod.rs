//! Between the text in a link field and the records that it leads to.
//!
//! A link's cell has the record's id, so it outlasts any edit of that record. The label beside the
//! id is what was written; readers get the record's present key in its place.

mod conversion;

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

use foldhash::HashMap;
use rusqlite::Connection;

pub(crate) use self::conversion::{Conversion, is_misread};
use crate::error::Result;
use crate::id::{RecordId, TableId};
use crate::schema::{Catalogue, Field};
use crate::storage::{
    has_id_index, last_row, read_cell_by_id, scan_all_cells, scan_existing_cells,
};
use crate::value::{FieldType, Format, Reference, Value};

/// Looking a record up by its id costs about as much as reading this many in a scan.
const ROWS_PER_LOOKUP: usize = 8;
/// A screenful of links is always looked up one by one.
const MIN_LOOKUPS: usize = 1_000;

/// The records that one link field can lead to.
pub(crate) struct LinkTargets<'a> {
    connection: &'a Connection,
    /// The table and its key, unless that table has been deleted.
    source: Option<(TableId, &'a Field)>,
    /// Only text that has no id yet needs this scan.
    by_label: OnceCell<LabelIndex>,
    /// Filled by one scan once `lookups_left` have been used up.
    by_id: OnceCell<HashMap<RecordId, Label>>,
    /// None until the first lookup.
    lookups_left: Cell<Option<usize>>,
}

#[derive(Clone)]
struct Label {
    /// The record's key as it is shown.
    text: String,
    is_live: bool,
}

/// The live records by their keys. A key that several records have leads to None.
#[derive(Default)]
struct LabelIndex {
    lowercase: HashMap<String, Option<RecordId>>,
    /// Only the keys that are not unique in lower case.
    exact: HashMap<String, Option<RecordId>>,
}

impl<'a> LinkTargets<'a> {
    /// `None` unless `field` is a link.
    pub(crate) fn of(
        field: &Field,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Option<Self> {
        let source = field.link().and_then(|link| {
            Some((link.table, catalogue.table(link.table).ok()?.field(link.key).ok()?))
        });
        (field.kind() == FieldType::Link).then(|| Self {
            connection,
            source,
            by_label: OnceCell::new(),
            by_id: OnceCell::new(),
            lookups_left: Cell::new(None),
        })
    }

    /// A stored cell as readers get it. A link to a deleted record is left as its label, a misfit.
    pub(crate) fn refresh<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let Some(reference) = Reference::parse(cell) else { return Ok(cell.into()) };
        Ok(match self.label(reference.record())? {
            Some(Label { text, is_live: true }) if text == reference.label => cell.into(),
            Some(Label { text, is_live: true }) => {
                Reference::to_record(&text, reference.record()).into()
            }
            Some(Label { text, is_live: false }) if !text.trim().is_empty() => text.into(),
            _ if reference.label.trim().is_empty() => "(deleted)".into(),
            _ => reference.label.into(),
        })
    }

    /// What to store for text: a link if it is the key of one record, or else the text itself.
    pub(crate) fn link<'c>(&self, text: &'c str) -> Result<Cow<'c, str>> {
        if text.trim().is_empty() || Reference::parse(text).is_some() {
            return Ok(text.into());
        }
        Ok(self.find(text)?.map_or(text.into(), |record| Reference::to_record(text, record).into()))
    }

    /// What to store when the field stops being a link: text that would link to the same record
    /// again. Where no text alone would, the id stays.
    pub(crate) fn unlink<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let Some(reference) = Reference::parse(cell) else { return Ok(cell.into()) };
        let record = reference.record();
        if self.find(reference.label)? == Some(record) {
            return Ok(reference.label.into());
        }
        Ok(match self.label(record)? {
            Some(Label { text, is_live: true }) if self.find(&text)? == Some(record) => text.into(),
            _ => self.refresh(cell)?,
        })
    }

    /// The text that a link shows, without its id.
    pub(crate) fn shown<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let refreshed = self.refresh(cell)?;
        let label = Reference::parse(&refreshed).map(|reference| reference.label.to_owned());
        Ok(label.map_or(refreshed, Cow::from))
    }

    fn label(&self, record: RecordId) -> Result<Option<Label>> {
        let Some((table, key)) = self.source else { return Ok(None) };
        let label = |cell: &str, is_live| Label {
            text: key.format.read(cell).shown().into_owned(),
            is_live,
        };
        if self.take_lookup(table)? {
            let found = read_cell_by_id(self.connection, table, key.id, record)?;
            return Ok(found.map(|(cell, is_live)| label(&cell, is_live)));
        }
        if self.by_id.get().is_none() {
            let mut by_id = HashMap::default();
            scan_all_cells(self.connection, table, key.id, |_, record, is_live, cell| {
                by_id.insert(record, label(cell, is_live));
                Ok(())
            })?;
            self.by_id.get_or_init(|| by_id);
        }
        Ok(self.by_id.get().and_then(|by_id| by_id.get(&record)).cloned())
    }

    /// Whether one more lookup is cheaper than reading all keys. A table that no link leads to yet
    /// has no index, so that each lookup would read all of it.
    fn take_lookup(&self, table: TableId) -> Result<bool> {
        let left = match self.lookups_left.get() {
            Some(left) => left,
            None if has_id_index(self.connection, table)? => {
                MIN_LOOKUPS.max(last_row(self.connection, table)? as usize / ROWS_PER_LOOKUP)
            }
            None => 0,
        };
        self.lookups_left.set(Some(left.saturating_sub(1)));
        Ok(left > 0)
    }

    /// The one record with this key. Case counts only between several that have it.
    fn find(&self, text: &str) -> Result<Option<RecordId>> {
        let Some((table, key)) = self.source else { return Ok(None) };
        if self.by_label.get().is_none() {
            let by_label = LabelIndex::read(self.connection, table, key)?;
            self.by_label.get_or_init(|| by_label);
        }
        let label = label_to_match(key.format.read(&key.format.accept(text)));
        Ok(self.by_label.get().and_then(|by_label| by_label.find(&label)))
    }
}

impl LabelIndex {
    fn read(connection: &Connection, table: TableId, key: &Field) -> Result<Self> {
        let mut index = Self::default();
        let add = |map: &mut HashMap<String, Option<RecordId>>, label: String, record| {
            if !label.is_empty() {
                map.entry(label).and_modify(|only| *only = None).or_insert(Some(record));
            }
        };
        scan_existing_cells(connection, table, key.id, |_, record, cell| {
            let label = label_to_match(key.format.read(cell));
            add(&mut index.lowercase, label.to_lowercase(), record);
            Ok(())
        })?;
        if index.lowercase.values().any(Option::is_none) {
            scan_existing_cells(connection, table, key.id, |_, record, cell| {
                let label = label_to_match(key.format.read(cell));
                if index.lowercase.get(&label.to_lowercase()) == Some(&None) {
                    add(&mut index.exact, label, record);
                }
                Ok(())
            })?;
        }
        Ok(index)
    }

    fn find(&self, label: &str) -> Option<RecordId> {
        let in_any_case = *self.lowercase.get(&label.to_lowercase())?;
        in_any_case.or_else(|| *self.exact.get(label)?)
    }
}

/// What to store in `field` for a cell of a file or source. `targets` are the field's own.
pub(crate) fn adopt<'c>(
    field: &Field,
    targets: Option<&LinkTargets>,
    cell: &'c str,
    written_in: Format,
) -> Result<Cow<'c, str>> {
    Ok(match targets {
        Some(targets) => targets.link(cell)?,
        None if field.kind().has_choices() => field.accept(cell),
        None => field.format.adopt(cell, written_in),
    })
}

fn label_to_match(value: Value) -> String {
    value.identity().unwrap_or_default().trim().to_owned()
}
