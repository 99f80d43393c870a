//! Keeps undo and redo from taking back what others have done since.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::{Change, history};
use crate::conversion::Conversion;
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::reader::Reader;
use crate::schema::{Catalogue, Table};

/// What other devices have touched in one table.
#[derive(Default)]
struct Touched {
    /// The cells in which values were entered.
    cells: HashMap<FieldId, FixedBitSet>,
    /// The cells that only followed their field's definition.
    converted: HashMap<FieldId, FixedBitSet>,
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
    let Some(mut changes) = fitted.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut conversions = Vec::new();
    for change in &changes {
        if let Change::Table { table, before: Some(before), after: Some(after) } = change {
            conversions.extend(touched[table].convert(reader, before, after)?);
        }
    }
    changes.extend(conversions);
    Ok(Some(changes))
}

impl Touched {
    fn note(&mut self, change: &Change) {
        match change {
            Change::Cells { field, cells, is_conversion, .. } => {
                let by_field = if *is_conversion { &mut self.converted } else { &mut self.cells };
                by_field.entry(*field).or_default().extend(cells.iter().map(|cell| cell.0.index()));
            }
            Change::Records { rows, live, .. } => {
                self.records.union_with(&rows.to_bits(0));
                self.has_new_records |= live;
            }
            Change::Table { .. } => self.is_redefined = true,
            Change::View { .. } => {}
        }
    }

    /// The rows in which a field's cell may no longer be what this device last knew.
    fn rows_in(&self, field: FieldId) -> FixedBitSet {
        let mut rows = self.records.clone();
        for cells in [self.cells.get(&field), self.converted.get(&field)].into_iter().flatten() {
            rows.union_with(cells);
        }
        rows
    }

    /// Converts the cells that others have touched, which the step itself knows nothing of.
    fn convert(&self, reader: &Reader, before: &Table, after: &Table) -> Result<Vec<Change>> {
        let snapshot = reader.snapshot()?;
        let mut changes = Vec::new();
        for new in &after.fields {
            let Ok(old) = before.field(new.id) else { continue };
            let conversion = Conversion::between(old, new, reader.catalogue(), &snapshot);
            if conversion.is_needed() {
                let rows: Vec<_> = RowId::all_in(&self.rows_in(new.id)).collect();
                let cells = conversion.of_rows(&snapshot, after.id, &rows)?;
                if !cells.is_empty() {
                    changes.push(Change::Cells {
                        table: after.id,
                        field: new.id,
                        cells,
                        is_conversion: true,
                    });
                }
            }
        }
        Ok(changes)
    }

    fn fit(&self, catalogue: &Catalogue, mut change: Change) -> Option<Change> {
        // Those cells are converted afresh, from what they hold now.
        if let Change::Cells { field, cells, is_conversion: true, .. } = &mut change {
            let touched = self.rows_in(*field);
            cells.retain(|cell| !touched.contains(cell.0.index()));
        }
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
                let touched = self.rows_in(*field);
                let is_gone =
                    self.is_redefined && now.is_none_or(|table| table.field(*field).is_err());
                !is_gone && !cells.iter().any(|cell| touched.contains(cell.0.index()))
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
