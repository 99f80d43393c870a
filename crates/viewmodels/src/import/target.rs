//! The preview's choice of the table that an import's records go into.

use std::sync::Arc;

use kartei_core::{Catalogue, Destination, FieldId, Import, Table, TableId};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// Where an import's records go.
#[derive(ViewModel)]
pub(crate) struct ImportTarget {
    /// The existing table that the records are added to. Null for a new table.
    #[observable(two_way, changed = table_changed)]
    table: Option<TableId>,
    /// The new table's name.
    #[observable(two_way)]
    #[validate(custom = check_name)]
    name: String,
    /// The field used to match imported rows to the existing records that they update. Null to add
    /// every row as a new record.
    #[observable(two_way)]
    key: Option<FieldId>,
    /// Whether each sheet becomes a new table.
    #[observable(two_way, changed = all_sheets_changed)]
    pub(super) all_sheets: bool,
    /// The existing table's fields that the file has columns for.
    matched_fields: Vec<FieldId>,
    catalogue: Arc<Catalogue>,
    validation: Validation,
    /// Tells the dialog to plan the import again.
    on_change: Callback,
}

#[view_model]
impl ImportTarget {
    pub(super) fn new(catalogue: Arc<Catalogue>, import: &Import, on_change: Callback) -> Self {
        let detected = import.detected();
        Self {
            table: None,
            name: catalogue.free_table_name(import.name()),
            key: None,
            all_sheets: detected.is_collection,
            matched_fields: Vec::new(),
            catalogue,
            validation: Validation::default(),
            on_change,
        }
    }

    /// The choices for `table`.
    #[computed]
    fn tables(&self) -> Vec<Item<Option<TableId>>> {
        let mut items = vec![Item::new(None, "A new table")];
        for table in &self.catalogue.tables {
            items.push(Item::new(Some(table.id), &table.name));
        }
        items
    }

    /// The choices for `key`. Only a field that the file has a column for can be the key.
    #[computed]
    fn keys(&self) -> Vec<Item<Option<FieldId>>> {
        let mut items = vec![Item::new(None, "Add all as new")];
        let Some(table) = self.existing_table() else { return items };
        for field in &table.fields {
            if self.matched_fields.contains(&field.id) {
                items.push(Item::new(Some(field.id), format!("Update by {}", field.name)));
            }
        }
        items
    }

    /// None if the import makes a new table.
    pub(super) fn existing_table(&self) -> Option<&Arc<Table>> {
        self.catalogue.table(self.table?).ok()
    }

    pub(super) fn set_matched_fields(&mut self, fields: Vec<FieldId>) {
        if self.key.is_some_and(|key| !fields.contains(&key)) {
            self.key = None;
        }
        self.matched_fields = fields;
    }

    pub(super) fn destination(&self) -> Destination {
        match (self.table, self.key) {
            (None, _) => Destination::NewTable(self.name.clone()),
            (Some(table), None) => Destination::Append(table),
            (Some(table), Some(key)) => Destination::Update { table, key },
        }
    }

    /// Validates `name`, but only if the import creates a single new table. Otherwise it is unused.
    fn check_name(&self, name: &str) -> Result<(), String> {
        if self.table.is_some() || self.all_sheets {
            return Ok(());
        }
        self.catalogue.check_table_name(name, None).map_err(|error| error.to_string())
    }

    fn table_changed(&mut self, _: &Option<TableId>, _: &Option<TableId>, _: &Cx<Self>) {
        (self.on_change)();
    }

    fn all_sheets_changed(&mut self, _: &bool, _: &bool, _: &Cx<Self>) {
        self.table = None;
        (self.on_change)();
    }
}
