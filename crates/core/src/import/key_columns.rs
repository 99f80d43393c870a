//! The columns and fields that an imported column could link to.

use tokio::task::spawn_blocking;

use super::profile::{KeySet, Profile};
use super::{ColumnPlan, Import, ImportPreview, LinkTarget};
use crate::database::Database;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Field, Link, Table};
use crate::storage::scan_existing_cells;
use crate::value::FieldType;

/// A table's first column, or one whose values are all different.
#[derive(Clone)]
pub struct KeyColumn {
    pub target: LinkTarget,
    pub table: String,
    pub name: String,
    pub(super) is_first: bool,
    pub(super) values: KeySet,
}

impl KeyColumn {
    /// The fields of the database's tables that links could lead to.
    pub async fn in_database(database: &Database, monitor: Monitor) -> Result<Vec<Self>> {
        let reader = database.reader();
        let find_all = move || {
            let mut keys = Vec::new();
            for table in &reader.catalogue().tables {
                for field in table.fields.iter().filter(|field| can_be_key(field.kind())) {
                    keys.extend(Self::of_field(&reader, table, field, &monitor)?);
                }
            }
            Ok(keys)
        };
        spawn_blocking(find_all).await?
    }

    /// Whether a link could be made of `cell`.
    pub fn has(&self, cell: &str) -> bool {
        self.values.contains(cell)
    }

    pub(super) fn of_column(
        import: &Import,
        preview: &ImportPreview,
        plan: &ColumnPlan,
    ) -> Option<Self> {
        if plan.is_left_out || plan.target.is_some() || !can_be_key(plan.format.kind) {
            return None;
        }
        Some(Self {
            target: LinkTarget::Imported { sheet: import.part, column: plan.column },
            table: import.sheet_or_file_name().to_owned(),
            name: plan.name.clone(),
            is_first: preview
                .reading
                .columns()
                .next()
                .is_some_and(|(first, _)| first == plan.column),
            values: preview.survey.profile(plan.column)?.keys()?.clone(),
        })
    }

    fn of_field(
        reader: &Reader,
        table: &Table,
        field: &Field,
        monitor: &Monitor,
    ) -> Result<Option<Self>> {
        let is_first = table.fields[0].id == field.id;
        let mut profile = Profile::new(true, is_first);
        let scanned =
            scan_existing_cells(&*reader.snapshot()?, table.id, field.id, |_, _, cell| {
                if !cell.trim().is_empty() {
                    profile.add(cell.trim());
                }
                // Most fields show a repeat within their first records, and any error ends the scan.
                if profile.may_be_key() { monitor.check() } else { Err(Error::Cancelled) }
            });
        monitor.check()?;
        if !profile.may_be_key() {
            return Ok(None);
        }
        scanned?;
        profile.finish();
        Ok(profile.keys().map(|values| Self {
            target: LinkTarget::Existing(Link { table: table.id, key: field.id }),
            table: table.name.clone(),
            name: field.name.clone(),
            is_first,
            values: values.clone(),
        }))
    }
}

/// Values of the other types can be spelt in several ways, or are no names for records.
fn can_be_key(kind: FieldType) -> bool {
    matches!(
        kind,
        FieldType::Text
            | FieldType::Integer
            | FieldType::Email
            | FieldType::Url
            | FieldType::Choice
    )
}
