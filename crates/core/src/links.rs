//! Between the text in a link field and the records that it leads to.
//!
//! A link's cell has the record's id, so it outlasts any edit of that record. The label beside the
//! id is what was written; readers get the record's present key in its place.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use rusqlite::Connection;

use crate::storage::{read_cell_by_id, scan_live_cells};
use crate::value::Format;
use crate::{Catalogue, Field, FieldType, RecordId, Reference, Result, TableId, Value};

/// The records that one link field can lead to.
pub(crate) struct Targets<'a> {
    connection: &'a Connection,
    /// The table and its key, unless that table has been deleted.
    source: Option<(TableId, &'a Field)>,
    /// By their labels in lower case. Only text that has no id yet needs this scan.
    by_label: OnceCell<HashMap<String, Vec<(String, RecordId)>>>,
}

impl<'a> Targets<'a> {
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
        })
    }

    /// A stored cell as readers get it. A link to a deleted record is left as its label, a misfit.
    pub(crate) fn refresh<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let Some(reference) = Reference::parse(cell) else { return Ok(cell.into()) };
        Ok(match self.label(reference.record())? {
            Some((label, true)) if label == reference.label => cell.into(),
            Some((label, true)) => Reference::to_record(&label, reference.record()).into(),
            Some((label, false)) if !label.trim().is_empty() => label.into(),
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
            Some((label, true)) if self.find(&label)? == Some(record) => label.into(),
            _ => self.refresh(cell)?,
        })
    }

    /// A record's key as it is shown, and whether the record is still there.
    fn label(&self, record: RecordId) -> Result<Option<(String, bool)>> {
        let Some((table, key)) = self.source else { return Ok(None) };
        let found = read_cell_by_id(self.connection, table, key.id, record)?;
        Ok(found.map(|(cell, is_live)| (key.format.read(&cell).shown().into_owned(), is_live)))
    }

    /// The one record with this key. Case counts only between several that have it.
    fn find(&self, text: &str) -> Result<Option<RecordId>> {
        let Some((table, key)) = self.source else { return Ok(None) };
        if self.by_label.get().is_none() {
            let mut by_label = HashMap::<_, Vec<_>>::new();
            scan_live_cells(self.connection, table, key.id, |_, record, cell| {
                let label = label_to_match(key.format.read(cell));
                by_label.entry(label.to_lowercase()).or_default().push((label, record));
                Ok(())
            })?;
            self.by_label.get_or_init(|| by_label);
        }
        let label = label_to_match(key.format.read(&key.format.accept(text)));
        let alike = self.by_label.get().and_then(|by_label| by_label.get(&label.to_lowercase()));
        let alike = alike.filter(|_| !label.is_empty()).map_or(&[][..], Vec::as_slice);
        let mut matches = alike.iter().filter(|(other, _)| alike.len() == 1 || *other == label);
        Ok(matches.next().filter(|_| matches.next().is_none()).map(|&(_, record)| record))
    }
}

/// What to store in `field` for a cell of a file or source. `targets` are the field's own.
pub(crate) fn adopt<'c>(
    field: &Field,
    targets: Option<&Targets>,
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

/// Turns the cells of a field as it was into those of the field as it is to be. Only links and
/// renamed choices need that: any other change of type is in how cells are read.
pub(crate) struct Conversion<'a> {
    after: &'a Field,
    renamed_choices: &'a [(String, String)],
    unlinking: Option<Targets<'a>>,
    linking: Option<Targets<'a>>,
}

impl<'a> Conversion<'a> {
    pub(crate) fn new(
        before: &Field,
        after: &'a Field,
        renamed_choices: &'a [(String, String)],
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let table = |field: &Field| field.link().map(|link| link.table);
        let targets = |field| Targets::of(field, catalogue, connection);
        Self {
            after,
            renamed_choices: if after.kind().has_choices() { renamed_choices } else { &[] },
            unlinking: targets(before).filter(|_| table(before) != table(after)),
            // Also if it was a link already, since text that matched nothing may match by now.
            linking: targets(after),
        }
    }

    pub(crate) fn is_needed(&self) -> bool {
        self.unlinking.is_some() || self.linking.is_some() || !self.renamed_choices.is_empty()
    }

    pub(crate) fn convert(&self, cell: &str) -> Result<String> {
        let text =
            self.unlinking.as_ref().map_or(Ok(cell.into()), |targets| targets.unlink(cell))?;
        let text = self
            .linking
            .as_ref()
            .map_or(Ok(text.as_ref().into()), |targets| targets.link(&text))?;
        let renamed = |name: &str| {
            self.renamed_choices.iter().find(|(old, _)| old == name).map(|(_, new)| new.as_str())
        };
        Ok(self.after.respell_choices(&text, renamed).into_owned())
    }
}
