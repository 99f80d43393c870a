//! Links, unlinks and relabels the cells of one link field.

use std::borrow::Cow;
use std::cell::OnceCell;

use rusqlite::Connection;

use super::key_index::KeyIndex;
use super::labels::{Label, Labels};
use crate::error::Result;
use crate::id::{RecordId, TableId};
use crate::schema::{Catalogue, Field};
use crate::value::Reference;

/// What a link to a deleted record shows if it has no label at all.
const DELETED_LABEL: &str = "(deleted)";

/// The records that one link field can link to. The linked table is read lazily.
pub(crate) struct LinkTargets<'a> {
    connection: &'a Connection,
    /// `None` if the linked table has been deleted.
    key: Option<KeyField<'a>>,
    key_index: OnceCell<KeyIndex>,
    labels: Labels,
}

/// The field of the linked table that a link shows, and that text is matched with.
#[derive(Clone, Copy)]
pub(super) struct KeyField<'a> {
    pub(super) table: TableId,
    pub(super) field: &'a Field,
}

impl<'a> LinkTargets<'a> {
    /// Returns `None` unless `field` is a link.
    pub(crate) fn of(
        field: &Field,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Option<Self> {
        if !field.kind().is_link() {
            return None;
        }
        Some(Self {
            connection,
            key: KeyField::of(field, catalogue),
            key_index: OnceCell::new(),
            labels: Labels::default(),
        })
    }

    /// Returns the cell to store for `text`: a link if `text` is the key of exactly one record, and
    /// otherwise `text` unchanged.
    pub(crate) fn link<'c>(&self, text: &'c str) -> Result<Cow<'c, str>> {
        let is_link_already = Reference::parse(text).is_some();
        if is_link_already || text.trim().is_empty() {
            return Ok(text.into());
        }
        match self.record_with_key(text)? {
            Some(record) => Ok(Reference::to_record(text, record).into()),
            None => Ok(text.into()),
        }
    }

    /// Returns a stored cell as readers see it, with its record's current key as the label. A link
    /// to a deleted record is returned without its id, so it reads as a misfit.
    pub(crate) fn refresh<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let Some(link) = Reference::parse(cell) else {
            return Ok(cell.into());
        };
        let refreshed = match self.label_of(link.record())? {
            Some(Label { text, is_deleted: false }) if text == link.label => cell.into(),
            Some(Label { text, is_deleted: false }) => {
                Reference::to_record(&text, link.record()).into()
            }
            Some(Label { text, is_deleted: true }) if !text.trim().is_empty() => {
                text.into_owned().into()
            }
            // The record is unknown, or is deleted and has a blank key. Only the stored label is
            // left.
            _ if link.label.trim().is_empty() => DELETED_LABEL.into(),
            _ => link.label.into(),
        };
        Ok(refreshed)
    }

    /// The text that a link shows, without its id.
    pub(super) fn shown<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let refreshed = self.refresh(cell)?;
        match Reference::parse(&refreshed) {
            Some(link) => Ok(link.label.to_owned().into()),
            None => Ok(refreshed),
        }
    }

    /// Returns the cell to store when the field stops being a link. This is plain text that would
    /// link to the same record again. If there is no such text, the cell keeps its id.
    pub(super) fn unlink<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let Some(link) = Reference::parse(cell) else {
            return Ok(cell.into());
        };
        let record = link.record();
        if self.record_with_key(link.label)? == Some(record) {
            return Ok(link.label.into());
        }
        if let Some(current) = self.label_of(record)?
            && !current.is_deleted
            && self.record_with_key(&current.text)? == Some(record)
        {
            return Ok(current.text.into_owned().into());
        }
        self.refresh(cell)
    }

    fn label_of(&self, record: RecordId) -> Result<Option<Label<'_>>> {
        match self.key {
            Some(key) => self.labels.find(self.connection, key, record),
            None => Ok(None),
        }
    }

    /// Returns the record whose key is `text`, if there is exactly one.
    fn record_with_key(&self, text: &str) -> Result<Option<RecordId>> {
        let Some(key) = self.key else {
            return Ok(None);
        };
        let index = match self.key_index.get() {
            Some(index) => index,
            None => {
                let index = KeyIndex::read(self.connection, key)?;
                self.key_index.get_or_init(|| index)
            }
        };
        let format = key.field.format;
        Ok(index.find(format.read(&format.accept(text))))
    }
}

impl<'a> KeyField<'a> {
    fn of(link_field: &Field, catalogue: &'a Catalogue) -> Option<Self> {
        let link = link_field.link()?;
        let field = catalogue.table(link.table).ok()?.field(link.key).ok()?;
        Some(Self { table: link.table, field })
    }
}
