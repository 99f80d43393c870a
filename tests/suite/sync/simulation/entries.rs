//! Who has entered values where, by which the simulation tells a needless conflict.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use kartei_core::{ConflictKind, ConflictReport, FieldId, RecordId};

use crate::sync::device::Device;

/// The cells of all of a device's tables.
pub(super) type Cells = BTreeMap<(RecordId, FieldId), String>;

#[derive(Default)]
pub(super) struct Entries {
    /// The devices, by their numbers, that have entered a value in each cell.
    authors: BTreeMap<(RecordId, FieldId), BTreeSet<usize>>,
}

impl Entries {
    /// Notes the cells that `who` has changed by something other than a definition.
    pub(super) fn note(&mut self, who: usize, before: &Cells, after: &Cells) {
        for (place, cell) in after {
            if before.get(place).map_or("", String::as_str) != cell {
                self.authors.entry(*place).or_default().insert(who);
            }
        }
    }

    /// A copied file has the pending edits of its original.
    pub(super) fn note_copy(&mut self, original: usize, copy: usize) {
        for authors in self.authors.values_mut().filter(|authors| authors.contains(&original)) {
            authors.insert(copy);
        }
    }

    /// The conflicts between values that two devices have not both entered, and those about an edit that nobody has made.
    pub(super) fn needless_conflicts(&self, device: &Device) -> Result<Vec<ConflictReport>> {
        let mut needless = Vec::new();
        for conflict in device.conflicts()? {
            let (Some((table, record)), Some(name)) = (conflict.place, &conflict.field) else {
                continue;
            };
            let table = device.database.table(table)?;
            let Ok(field) = table.field_named(name) else { continue };
            let authors = self.authors.get(&(record, field.id)).map_or(0, BTreeSet::len);
            let least_authors = if conflict.category == ConflictKind::Value { 2 } else { 1 };
            if authors < least_authors {
                needless.push(conflict);
            }
        }
        Ok(needless)
    }
}

pub(super) async fn cells_on(device: &Device) -> Result<Cells> {
    let mut cells = Cells::new();
    for table in &device.database.catalogue().tables {
        for record in device.records(table).await? {
            for (index, field) in table.fields.iter().enumerate() {
                cells.insert((record.id, field.id), record.cell(index).to_owned());
            }
        }
    }
    Ok(cells)
}
