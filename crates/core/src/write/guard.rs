//! Keeps undo and redo from taking back what others have done since.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::{Change, history};
use crate::error::Result;
use crate::id::{FieldId, TableId};
use crate::reader::Reader;
use crate::schema::{Catalogue, Table};

/// What other devices have touched in one table.
#[derive(Default)]
struct Touched {
    cells: HashMap<FieldId, FixedBitSet>,
    /// The rows that were added, deleted or restored.
    records: FixedBitSet,
    has_new_records: bool,
    is_redefined: bool,
}

/// The changes of a step, fitted to the definitions as they are now. None if they would revert
/// anything that has been synced in since `revision`.
pub(super) fn fit(
    reader: &Reader,
    revision: i64,
    changes: Vec<Change>,
) -> Result<Option<Vec<Change>>> {
    let mut touched = HashMap::<TableId, Touched>::new();
    history::visit_synced_since(&*reader.snapshot()?, revision, |change| {
        if changes.iter().any(|own| own.table() == change.table()) {
            touched.entry(change.table()).or_default().note(&change);
        }
    })?;
    let fitted = changes
        .into_iter()
        .map(|change| touched.entry(change.table()).or_default().fit(reader.catalogue(), change));
    Ok(fitted.collect())
}

impl Touched {
    fn note(&mut self, change: &Change) {
        match change {
            Change::Cells { field, cells, .. } => self
                .cells
                .entry(*field)
                .or_default()
                .extend(cells.iter().map(|cell| cell.0.index())),
            Change::Records { rows, live, .. } => {
                self.records.union_with(&rows.to_bits(0));
                self.has_new_records |= live;
            }
            Change::Table { .. } => self.is_redefined = true,
            Change::View { .. } => {}
        }
    }

    fn fit(&self, catalogue: &Catalogue, change: Change) -> Option<Change> {
        let now = catalogue.table(change.table()).ok().map(|table| &**table);
        let is_safe = match &change {
            Change::Table { table, before, after } => {
                let after = self.redefinition(before.as_ref(), now, after.as_ref())?;
                let has_free_name = after.as_ref().is_none_or(|after| {
                    catalogue.check_table_name(&after.name, Some(*table)).is_ok()
                });
                return has_free_name.then_some(Change::Table {
                    table: *table,
                    before: now.cloned(),
                    after,
                });
            }
            Change::View { table, before, after } => {
                let id = before.as_ref().or(after.as_ref())?.id;
                catalogue.view(id).ok() == before.as_deref()
                    && after.as_ref().is_none_or(|after| {
                        catalogue.check_view_name(&after.name, *table, Some(id)).is_ok()
                    })
            }
            Change::Cells { field, cells, .. } => {
                let is_touched = |row| {
                    self.records.contains(row)
                        || self.cells.get(field).is_some_and(|rows| rows.contains(row))
                };
                let is_gone =
                    self.is_redefined && now.is_none_or(|table| table.field(*field).is_err());
                !is_gone && !cells.iter().any(|cell| is_touched(cell.0.index()))
            }
            Change::Records { rows, .. } => {
                let rows = rows.to_bits(0);
                !(self.is_redefined && now.is_none())
                    && self
                        .cells
                        .values()
                        .chain([&self.records])
                        .all(|touched| touched.is_disjoint(&rows))
            }
        };
        is_safe.then_some(change)
    }

    /// What the table is to become. Sync or a source may have made it other than `before`.
    fn redefinition(
        &self,
        before: Option<&Table>,
        now: Option<&Table>,
        after: Option<&Table>,
    ) -> Option<Option<Table>> {
        let after = match (before, now, after) {
            _ if before == now => after.cloned(),
            (Some(before), Some(now), Some(after)) => {
                let (merged, overruled) = Table::merged(Some(before), now, after, &HashSet::new());
                Some(overruled.is_empty().then_some(merged)?)
            }
            (Some(_), Some(_), None) if !self.is_redefined => None,
            _ => return None,
        };
        let mut lost = now
            .iter()
            .flat_map(|now| now.field_ids())
            .filter(|&field| after.as_ref().is_none_or(|after| after.field(field).is_err()));
        (!lost.any(|field| self.has_new_records || self.cells.contains_key(&field)))
            .then_some(after)
    }
}
