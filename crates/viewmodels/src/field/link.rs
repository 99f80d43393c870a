use std::sync::Arc;

use kartei_core::{Catalogue, Field, FieldId, FieldType, Link, Table, TableId};
use kartei_mvvm::{Cx, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// Where a link field that is being defined leads.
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
    /// A field that has no link yet starts with the table that its name suggests.
    pub(super) fn new(
        catalogue: Arc<Catalogue>,
        own: &Table,
        field: &Field,
        changed: Callback,
    ) -> Self {
        let exists = |link: &Link| {
            catalogue.table(link.table).is_ok_and(|table| table.field(link.key).is_ok())
        };
        let Link { table, key } = field.settings.link.filter(exists).unwrap_or_else(|| {
            let others = catalogue.tables.iter().filter(|other| other.id != own.id);
            let table = others
                .min_by_key(|other| unlikeness(other, &field.name))
                .map_or(own, |other| other);
            Link { table: table.id, key: likely_key(table, &field.name) }
        });
        Self { table, key, field_name: field.name.clone(), catalogue, changed }
    }

    #[computed]
    fn tables(&self) -> Vec<Item<TableId>> {
        self.catalogue.tables.iter().map(|table| Item::new(table.id, &table.name)).collect()
    }

    #[computed]
    fn keys(&self) -> Vec<Item<FieldId>> {
        let fields = self.catalogue.table(self.table).into_iter().flat_map(|table| &table.fields);
        fields
            .filter(|field| !field.kind().is_reference() || field.id == self.key)
            .map(|field| Item::new(field.id, &field.name))
            .collect()
    }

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

/// Least for a table whose first field has the name, then one with any such field, or called so.
fn unlikeness(table: &Table, name: &str) -> (usize, bool) {
    let place =
        table.field_named(name).and_then(|field| table.position(field.id)).unwrap_or(usize::MAX);
    (place, !table.name.to_lowercase().starts_with(&name.to_lowercase()))
}

fn likely_key(table: &Table, name: &str) -> FieldId {
    let namesake = table.field_named(name).ok().filter(|field| field.kind() != FieldType::Link);
    namesake.unwrap_or(&table.fields[0]).id
}
