//! Merges incoming tables and views.
//!
//! A merge can leave the schema inconsistent, such as two tables with the same name. Each repair
//! made here differs from the ledger, and so is pushed like any other change.

use std::collections::{BTreeMap, HashMap, HashSet};

use rusqlite::Connection;

use super::conversions::convert_pending_cells;
use crate::error::{Result, SyncError};
use crate::history::Change;
use crate::id::{FieldId, RecordId, TableId, ViewId};
use crate::links::is_misread;
use crate::schema::merge::{Outcome, Overruled, Versions, make_distinct};
use crate::schema::{Catalogue, SavedView, Table};
use crate::sync::batch::Definitions;
use crate::sync::conflict::{Conflict, LosingChange};
use crate::sync::{ledger, pending};
use crate::write::Plan;

/// The merge of one table's definition.
struct DefinitionMerge<'a> {
    id: TableId,
    versions: Versions<'a, Table>,
    /// For each field, the records whose pending edits the incoming definition would harm. An edit
    /// is harmed if its field is deleted, or is retyped so that the value is misread. Fields
    /// without such edits are left out.
    edits_at_risk: BTreeMap<FieldId, Vec<RecordId>>,
    conflicts: &'a mut Vec<Conflict>,
}

/// Merges `incoming` into the file's definitions, and returns the conflicts. Does not update the
/// ledger.
pub(super) fn merge(
    plan: &mut Plan,
    connection: &Connection,
    incoming: &Definitions,
) -> Result<Vec<Conflict>> {
    let reader = plan.reader();
    let mut conflicts = Vec::new();
    merge_tables(plan, connection, reader.catalogue(), incoming, &mut conflicts)?;
    merge_views(plan, connection, reader.catalogue(), incoming, &mut conflicts)?;
    Ok(conflicts)
}

fn merge_tables(
    plan: &mut Plan,
    connection: &Connection,
    catalogue: &Catalogue,
    incoming: &Definitions,
    conflicts: &mut Vec<Conflict>,
) -> Result<()> {
    let mut shared_tables = ledger::tables(connection)?;
    let mut merged_tables = Vec::new();
    for (id, theirs) in &incoming.tables {
        let id = *id;
        let theirs = theirs.as_ref().map(|table| &table.known);
        if theirs.is_some_and(|table| table.id != id || table.fields.is_empty()) {
            return Err(SyncError::Unreadable("a table is malformed".to_owned()).into());
        }

        let base = shared_tables.remove(&id);
        let mine = catalogue.table(id).ok().map(|table| &**table);
        let versions = Versions { base: base.as_ref(), mine, theirs };
        let edits_at_risk = find_edits_at_risk(connection, &versions)?;
        let merge = DefinitionMerge { id, versions, edits_at_risk, conflicts };
        merged_tables.push((id, merge.run(connection)?));

        if let Some(theirs) = theirs {
            shared_tables.insert(id, theirs.clone());
        }
    }

    for (_, table) in &merged_tables {
        if let Some(table) = table {
            convert_pending_cells(plan, connection, table)?;
        }
    }
    redefine_tables(plan, &shared_tables, merged_tables);
    Ok(())
}

impl DefinitionMerge<'_> {
    /// The merged table, or None if it is deleted.
    fn run(mut self, connection: &Connection) -> Result<Option<Table>> {
        let is_in_use = self.is_deleted_while_in_use(connection)?;
        match self.versions.outcome(is_in_use) {
            Outcome::Settled(table) => Ok(table.cloned()),
            Outcome::Rescued(table) => {
                self.add_conflicts(None, LosingChange::DeleteTable);
                Ok(Some(table.clone()))
            }
            Outcome::Both(mine, theirs) => Ok(Some(self.merge_parts(mine, theirs))),
        }
    }

    /// Whether the other side has deleted the table while records were being edited or added here.
    fn is_deleted_while_in_use(&self, connection: &Connection) -> Result<bool> {
        let (Some(mine), None) = (self.versions.mine, self.versions.theirs) else {
            return Ok(false);
        };
        if !self.edits_at_risk.is_empty() {
            return Ok(true);
        }
        // New records count only if a user added them, and not a live table's source.
        Ok(mine.source.is_none() && pending::has_new_records(connection, self.id)?)
    }

    /// Merges two versions of a table that exists on both sides, and adds the conflicts.
    fn merge_parts(&mut self, mine: &Table, theirs: &Table) -> Table {
        let fields_in_use: HashSet<FieldId> = self.edits_at_risk.keys().copied().collect();
        let (merged, overruled) = Table::merged(self.versions.base, mine, theirs, &fields_in_use);

        for change in overruled {
            match change {
                Overruled::Name(name) => self.add_conflicts(None, LosingChange::TableName(name)),
                Overruled::Field(field) => {
                    self.add_conflicts(Some(field.id), LosingChange::Field(field));
                }
                Overruled::Deletion(field) => {
                    self.add_conflicts(Some(field), LosingChange::DeleteField);
                }
            }
        }
        for field in mine.fields.iter().filter(|field| fields_in_use.contains(&field.id)) {
            let is_retyped = merged.field(field.id).is_ok_and(|new| new.format != field.format);
            if is_retyped {
                self.add_conflicts(Some(field.id), LosingChange::Format(field.format));
            }
        }
        merged
    }

    /// Adds conflicts for a losing change to `field`, or to the whole table if `field` is None.
    /// Adds one for each pending edit that the change conflicts with, or a single one if there is
    /// no such edit.
    fn add_conflicts(&mut self, field: Option<FieldId>, losing: LosingChange) {
        let link = field.and_then(|field| self.versions.mine?.field(field).ok()?.link());
        let conflict_at = |record, field| Conflict {
            link,
            ..Conflict::new(self.id, record, field, losing.clone())
        };

        let mut conflicts = Vec::new();
        if losing.can_conflict_with_many_edits() {
            for (&edited_field, records) in &self.edits_at_risk {
                if field.is_none() || field == Some(edited_field) {
                    for &record in records {
                        conflicts.push(conflict_at(Some(record), Some(edited_field)));
                    }
                }
            }
        }
        if conflicts.is_empty() {
            conflicts.push(conflict_at(None, field));
        }
        self.conflicts.extend(conflicts);
    }
}

/// See [`DefinitionMerge::edits_at_risk`].
fn find_edits_at_risk(
    connection: &Connection,
    versions: &Versions<Table>,
) -> Result<BTreeMap<FieldId, Vec<RecordId>>> {
    let mut edits = BTreeMap::new();
    let (Some(base), Some(mine)) = (versions.base, versions.mine) else { return Ok(edits) };

    for base_field in &base.fields {
        let Ok(my_field) = mine.field(base_field.id) else { continue };
        let their_field = versions.theirs.and_then(|theirs| theirs.field(base_field.id).ok());
        if their_field.is_some_and(|theirs| theirs.format == base_field.format) {
            continue;
        }

        let is_at_risk = |cell: &str| match their_field {
            Some(retyped) => is_misread(cell, my_field, retyped),
            None => true,
        };
        let records = pending::records_edited_in(connection, mine, base_field.id, is_at_risk)?;
        if !records.is_empty() {
            edits.insert(base_field.id, records);
        }
    }
    Ok(edits)
}

/// Adds, replaces or deletes the `changed` tables, then repairs duplicate names and references to
/// deleted fields. If two tables have the same name, the table that has this name in
/// `shared_tables` keeps it.
pub(super) fn redefine_tables(
    plan: &mut Plan,
    shared_tables: &BTreeMap<TableId, Table>,
    changed: Vec<(TableId, Option<Table>)>,
) {
    let reader = plan.reader();
    let mut tables: Vec<Table> =
        reader.catalogue().tables.iter().map(|table| Table::clone(table)).collect();
    for (id, new_table) in changed {
        let index = tables.iter().position(|table| table.id == id);
        match (index, new_table) {
            (Some(index), Some(new_table)) => tables[index] = new_table,
            (None, Some(new_table)) => tables.push(new_table),
            (_, None) => tables.retain(|table| table.id != id),
        }
    }

    let has_shared_name = |table: &Table| {
        shared_tables.get(&table.id).is_some_and(|shared| shared.name == table.name)
    };
    make_distinct(&mut tables, |table| &mut table.name, has_shared_name);
    repair_references_to_fields(&mut tables);
    plan.replace_tables(tables);
}

/// Removes each rule that compares with a deleted field. If a link's key field is deleted, the
/// first field of the target table becomes the key.
fn repair_references_to_fields(tables: &mut [Table]) {
    let fields_by_table: HashMap<TableId, Vec<FieldId>> =
        tables.iter().map(|table| (table.id, table.field_ids().collect())).collect();

    for table in tables {
        let own_fields = &fields_by_table[&table.id];
        for field in &mut table.fields {
            let settings = &mut field.settings;
            if let Some(comparison) = settings.rules.comparison
                && !own_fields.contains(&comparison.field)
            {
                settings.rules.comparison = None;
            }
            if let Some(link) = &mut settings.link
                && let Some(target_fields) = fields_by_table.get(&link.table)
                && !target_fields.contains(&link.key)
            {
                link.key = target_fields[0];
            }
        }
    }
}

fn merge_views(
    plan: &mut Plan,
    connection: &Connection,
    catalogue: &Catalogue,
    incoming: &Definitions,
    conflicts: &mut Vec<Conflict>,
) -> Result<()> {
    let mut shared_views = ledger::views(connection)?;
    let mut views = catalogue.views.clone();
    for (id, theirs) in &incoming.views {
        let id = *id;
        let theirs = theirs.as_ref().map(|view| &view.known);
        let base = shared_views.remove(&id);
        let versions = Versions { base: base.as_ref(), mine: catalogue.view(id).ok(), theirs };

        views.retain(|view| view.id != id);
        if let Some(merged) = merge_view(&versions, conflicts) {
            views.push(merged);
        }
        if let Some(theirs) = theirs {
            shared_views.insert(id, theirs.clone());
        }
    }

    make_view_names_distinct(&mut views, &shared_views);
    replace_views(plan, catalogue, views);
    Ok(())
}

/// The merged view, or None if it is deleted.
fn merge_view(versions: &Versions<SavedView>, conflicts: &mut Vec<Conflict>) -> Option<SavedView> {
    // Unlike a table, a view has no records whose edits could outweigh its deletion.
    let is_in_use = false;
    match versions.outcome(is_in_use) {
        Outcome::Settled(view) => view.cloned(),
        Outcome::Rescued(view) => {
            let losing = LosingChange::DeleteView(view.id);
            conflicts.push(Conflict::new(view.table, None, None, losing));
            Some(view.clone())
        }
        Outcome::Both(mine, theirs) => {
            let merged = SavedView::merged(versions.base, mine, theirs);
            let if_theirs_had_won = SavedView::merged(versions.base, theirs, mine);
            if merged != if_theirs_had_won {
                let losing = LosingChange::View(Box::new(if_theirs_had_won));
                conflicts.push(Conflict::new(merged.table, None, None, losing));
            }
            Some(merged)
        }
    }
}

/// Renames views of one table that have the same name. The view that has this name on the server
/// keeps it.
fn make_view_names_distinct(views: &mut [SavedView], shared_views: &BTreeMap<ViewId, SavedView>) {
    let has_shared_name = |view: &SavedView| {
        shared_views.get(&view.id).is_some_and(|shared| shared.name == view.name)
    };
    views.sort_by_key(|view| view.table);
    for views_of_table in views.chunk_by_mut(|a, b| a.table == b.table) {
        make_distinct(views_of_table, |view| &mut view.name, has_shared_name);
    }
}

/// Replaces all views with `views`, writing only the differences.
fn replace_views(plan: &mut Plan, catalogue: &Catalogue, views: Vec<SavedView>) {
    for old in &catalogue.views {
        if views.iter().all(|new| new.id != old.id) {
            plan.change(Change::view(old.table, Some(old.clone()), None));
        }
    }
    for new in views {
        let old = catalogue.view(new.id).ok();
        if old != Some(&new) {
            plan.change(Change::view(new.table, old.cloned(), Some(new)));
        }
    }
}
