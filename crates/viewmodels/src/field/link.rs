//! The part of the field dialog that picks a link's table and key.

use std::sync::Arc;

use kartei_core::{Catalogue, Field, FieldId, Link, Table, TableId};
use kartei_mvvm::{Cx, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// Edits the target table and key of a link field.
#[derive(ViewModel)]
pub(crate) struct LinkEditor {
    #[observable(two_way, changed = table_changed)]
    table: TableId,
    #[observable(two_way, changed = key_changed)]
    key: FieldId,
    field_name: String,
    catalogue: Arc<Catalogue>,
    changed: Callback,
}

#[view_model]
impl LinkEditor {
    /// If the field has no valid link yet, the target table is guessed from the field's name.
    pub(super) fn new(
        catalogue: Arc<Catalogue>,
        own_table: &Table,
        field: &Field,
        changed: Callback,
    ) -> Self {
        let exists = |link: &Link| {
            catalogue.table(link.table).is_ok_and(|table| table.field(link.key).is_ok())
        };
        let Link { table, key } = match field.settings.link.filter(exists) {
            Some(link) => link,
            None => likely_link(&catalogue, own_table, &field.name),
        };
        Self { table, key, field_name: field.name.clone(), catalogue, changed }
    }

    #[computed]
    fn tables(&self) -> Vec<Item<TableId>> {
        self.catalogue.tables.iter().map(|table| Item::new(table.id, &table.name)).collect()
    }

    /// The fields that can be the key. A link or an image is listed only if it is the key already.
    #[computed]
    fn keys(&self) -> Vec<Item<FieldId>> {
        let Ok(table) = self.catalogue.table(self.table) else {
            return Vec::new();
        };
        table
            .fields
            .iter()
            .filter(|field| !field.kind().is_reference() || field.id == self.key)
            .map(|field| Item::new(field.id, &field.name))
            .collect()
    }

    /// Returns `None` if the key is not a field of the target table.
    pub(super) fn link(&self) -> Option<Link> {
        let key = self.catalogue.table(self.table).ok()?.field(self.key).ok()?;
        Some(Link { table: self.table, key: key.id })
    }

    fn table_changed(&mut self, _: &TableId, &table: &TableId, _: &Cx<Self>) {
        if let Ok(table) = self.catalogue.table(table) {
            self.key = likely_key(table, &self.field_name);
        }
    }

    fn key_changed(&mut self, _: &FieldId, _: &FieldId, _: &Cx<Self>) {
        (self.changed)();
    }
}

/// Guesses the link target of a field called `name`. Prefers tables that have a field of that name,
/// the further left the better, and then tables whose own name starts with `name`. Falls back to
/// `own_table` only if there is no other table.
fn likely_link(catalogue: &Catalogue, own_table: &Table, name: &str) -> Link {
    let other_tables = catalogue.tables.iter().filter(|table| table.id != own_table.id);
    let best = other_tables.min_by_key(|table| {
        let position = table.field_named(name).and_then(|field| table.position(field.id));
        let is_named_alike = table.name.to_lowercase().starts_with(&name.to_lowercase());
        (position.unwrap_or(usize::MAX), !is_named_alike)
    });
    let table = best.map_or(own_table, Arc::as_ref);
    Link { table: table.id, key: likely_key(table, name) }
}

/// Returns the field of `table` called `name`, or the first field if there is none or it is a link.
fn likely_key(table: &Table, name: &str) -> FieldId {
    match table.field_named(name) {
        Ok(field) if !field.kind().is_link() => field.id,
        _ => table.fields[0].id,
    }
}
