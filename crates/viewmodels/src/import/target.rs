use std::sync::Arc;

use kartei_core::{Catalogue, Destination, FieldId, Import, Table, TableId};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// Where an import's records go.
#[derive(ViewModel)]
pub(crate) struct ImportTarget {
    /// Null for a new one.
    #[observable(two_way, changed = table_changed)]
    table: Option<TableId>,
    #[observable(two_way)]
    #[validate(custom = is_free)]
    name: String,
    /// The field by which rows update records. Null to add them all.
    #[observable(two_way)]
    key: Option<FieldId>,
    /// Makes a new table of each sheet.
    #[observable(two_way, changed = all_sheets_changed)]
    pub(super) all_sheets: bool,
    /// The table's fields that the file has columns for.
    matched: Vec<FieldId>,
    catalogue: Arc<Catalogue>,
    validation: Validation,
    changed: Callback,
}

#[view_model]
impl ImportTarget {
    pub(super) fn new(catalogue: Arc<Catalogue>, import: &Import, changed: Callback) -> Self {
        let detected = import.detected();
        Self {
            table: None,
            name: catalogue.free_table_name(import.name()),
            key: None,
            all_sheets: detected.is_collection,
            matched: Vec::new(),
            catalogue,
            validation: Validation::default(),
            changed,
        }
    }

    #[computed]
    fn tables(&self) -> Vec<Item<Option<TableId>>> {
        let tables =
            self.catalogue.tables.iter().map(|table| Item::new(Some(table.id), &table.name));
        [Item::new(None, "A new table")].into_iter().chain(tables).collect()
    }

    #[computed]
    fn keys(&self) -> Vec<Item<Option<FieldId>>> {
        let fields = self
            .existing()
            .into_iter()
            .flat_map(|table| &table.fields)
            .filter(|field| self.matched.contains(&field.id));
        let keys =
            fields.map(|field| Item::new(Some(field.id), format!("Update by {}", field.name)));
        [Item::new(None, "Add all as new")].into_iter().chain(keys).collect()
    }

    pub(super) fn existing(&self) -> Option<&Arc<Table>> {
        self.catalogue.table(self.table?).ok()
    }

    pub(super) fn set_matched(&mut self, matched: Vec<FieldId>) {
        self.key.take_if(|key| !matched.contains(key));
        self.matched = matched;
    }

    pub(super) fn destination(&self) -> Destination {
        match (self.table, self.key) {
            (None, _) => Destination::NewTable(self.name.clone()),
            (Some(table), None) => Destination::Append(table),
            (Some(table), Some(key)) => Destination::Update { table, key },
        }
    }

    fn is_free(&self, name: &str) -> Result<(), String> {
        let is_used = self.table.is_none() && !self.all_sheets;
        self.catalogue
            .check_table_name(name, None)
            .err()
            .filter(|_| is_used)
            .map_or(Ok(()), |error| Err(error.to_string()))
    }

    fn table_changed(&mut self, _: &Option<TableId>, _: &Option<TableId>, _: &Cx<Self>) {
        (self.changed)();
    }

    fn all_sheets_changed(&mut self, _: &bool, _: &bool, _: &Cx<Self>) {
        self.table = None;
        (self.changed)();
    }
}
