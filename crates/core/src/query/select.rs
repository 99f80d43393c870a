//! Running a query.

use std::collections::HashMap;
use std::sync::Arc;

use super::columns::with_columns;
use super::filter::{fields_to_filter, matching_rows};
use super::groups::{Group, Groups};
use super::totals::{prepare_totals, totals_of_all};
use super::unique::repeated_rows;
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Query;

/// The fraction of a query's progress that is assigned to loading its columns.
const LOADING_SHARE: f32 = 0.8;

/// The result of a [`Query`].
#[derive(Debug, Clone, Default)]
pub struct Selection {
    /// The rows that were found, in order. Not an `Arc<[RowId]>`, because creating that would copy
    /// the rows.
    pub rows: Arc<Vec<RowId>>,
    /// Empty unless the query groups.
    pub groups: Vec<Group>,
    /// How many records the whole table has.
    pub total: usize,
    /// Each of the query's totals over all of `rows`, as text. A total that has no value is empty.
    pub totals: Vec<String>,
    /// For each unique field, the rows whose value is repeated, in ascending order.
    repeated_rows: HashMap<FieldId, Arc<[RowId]>>,
}

impl Selection {
    /// Whether the cell breaks its field's unique rule.
    pub fn is_repeated(&self, field: FieldId, row: RowId) -> bool {
        self.repeated_rows.get(&field).is_some_and(|rows| rows.binary_search(&row).is_ok())
    }
}

/// Finds and orders the records that `query` asks for.
pub fn select(
    reader: &Reader,
    table: TableId,
    query: &Query,
    monitor: &Monitor,
) -> Result<Selection> {
    let table = reader.catalogue().table(table)?;
    let unique_fields: Vec<_> = table
        .fields
        .iter()
        .filter(|field| field.settings.rules.unique)
        .map(|field| field.id)
        .collect();

    let mut sort_keys = query.sort.clone();
    if let Some(group_key) = query.group {
        sort_keys.insert(0, group_key);
    }

    let mut fields = fields_to_filter(query, table)?;
    fields.extend(sort_keys.iter().map(|key| key.field));
    fields.extend(query.totals.iter().map(|total| total.field));
    fields.extend(&unique_fields);

    with_columns(reader, table, &fields, &monitor.step(0.0, LOADING_SHARE), |cache| {
        let matches = matching_rows(query, table, cache, reader.notation(), monitor)?;
        let mut selection = Selection {
            rows: cache.sort(&matches, &sort_keys, monitor)?,
            total: cache.existing.count_ones(..),
            ..Selection::default()
        };

        for field in unique_fields {
            selection.repeated_rows.insert(field, repeated_rows(cache, field, monitor)?);
        }

        prepare_totals(cache, &query.totals, monitor)?;
        if let Some(group_key) = query.group {
            let groups = Groups::find(&selection.rows, cache.column(group_key.field)?);
            let totals = groups.totals(cache, &query.totals, &matches)?;
            selection.groups = groups.with_totals(totals.of_groups);
            selection.totals = totals.of_all;
        } else {
            selection.totals = totals_of_all(cache, &query.totals, &matches)?;
        }
        Ok(selection)
    })
}
