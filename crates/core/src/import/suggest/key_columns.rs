//! The columns and fields that an imported column could link to.

use tokio::task::spawn_blocking;

use super::PreviewedTable;
use crate::database::Database;
use crate::error::{Error, Result};
use crate::import::LinkTarget;
use crate::import::infer::{DistinctValues, KeySearch, KeySet};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Field, Link, Table};
use crate::storage::scan_existing_cells;

/// A possible link target: a table's first column, or a column whose values are unique. The table
/// is either in the database or created by the same import.
#[derive(Clone)]
pub struct KeyColumn {
    pub target: LinkTarget,
    /// The name of the column's table.
    pub table: String,
    pub name: String,
    /// Whether this is the first column of its table.
    pub(super) is_first: bool,
    pub(super) values: KeySet,
}

impl KeyColumn {
    /// Returns the fields of the database's tables that could be link targets.
    pub async fn in_database(database: &Database, monitor: Monitor) -> Result<Vec<Self>> {
        let reader = database.reader();
        let find_all = move || {
            let mut keys = Vec::new();
            for table in &reader.catalogue().tables {
                keys.extend(Self::in_existing_table(&reader, table, &monitor)?);
            }
            Ok(keys)
        };
        spawn_blocking(find_all).await?
    }

    /// Whether some record has `cell` as its key, so that the cell could link to that record.
    pub fn has(&self, cell: &str) -> bool {
        self.values.contains(cell)
    }

    /// The key columns of a table that the import makes.
    pub(super) fn in_new_table(table: &PreviewedTable) -> Vec<Self> {
        let mut keys = Vec::new();
        for (position, plan) in table.plans().iter().enumerate() {
            if plan.is_left_out || !plan.format.kind.is_link_key_candidate() {
                continue;
            }
            let Some(values) = table.distinct_values(plan).and_then(DistinctValues::keys) else {
                continue;
            };
            keys.push(Self {
                target: LinkTarget::Imported { sheet: table.import.position, column: plan.column },
                table: table.import.sheet_or_file_name().to_owned(),
                name: plan.name.clone(),
                is_first: position == 0,
                values: values.clone(),
            });
        }
        keys
    }

    fn in_existing_table(reader: &Reader, table: &Table, monitor: &Monitor) -> Result<Vec<Self>> {
        let mut keys = Vec::new();
        for (position, field) in table.fields.iter().enumerate() {
            if !field.kind().is_link_key_candidate() {
                continue;
            }
            let key_search = KeySearch::for_column(position);
            let Some(values) = read_keys(reader, table, field, key_search, monitor)? else {
                continue;
            };
            keys.push(Self {
                target: LinkTarget::Existing(Link { table: table.id, key: field.id }),
                table: table.name.clone(),
                name: field.name.clone(),
                is_first: position == 0,
                values,
            });
        }
        Ok(keys)
    }
}

/// Reads the values of a field. Returns `None` if the field cannot be a key.
fn read_keys(
    reader: &Reader,
    table: &Table,
    field: &Field,
    key_search: KeySearch,
    monitor: &Monitor,
) -> Result<Option<KeySet>> {
    let mut distinct = DistinctValues::new(key_search);
    let scanned = scan_existing_cells(&*reader.snapshot()?, table.id, field.id, |_, _, cell| {
        let cell = cell.trim();
        if !cell.is_empty() {
            distinct.add(cell);
        }
        // Most fields have a duplicate within their first records. Only an error ends a scan early.
        if distinct.may_be_key() { monitor.check() } else { Err(Error::Cancelled) }
    });
    monitor.check()?;
    if !distinct.may_be_key() {
        return Ok(None);
    }
    scanned?;

    distinct.finish();
    Ok(distinct.keys().cloned())
}
