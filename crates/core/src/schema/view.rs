//! A table's display settings, and the views that are saved under a name.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};
use specta::Type;

use crate::id::{FieldId, TableId, ViewId};
use crate::schema::{Query, Table};

/// How a table is displayed: its query, layout and columns.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub query: Query,
    pub layout: Layout,
    /// Column widths in pixels.
    pub widths: BTreeMap<FieldId, u32>,
    pub hidden: BTreeSet<FieldId>,
    /// Whether the grid's first column scrolls with the others.
    pub is_unfrozen: bool,
    /// The number of records per page. Without a page size, the grid scrolls through all records.
    pub page_size: Option<NonZeroU32>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    #[default]
    Grid,
    List,
    Gallery,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedView {
    pub id: ViewId,
    pub table: TableId,
    pub name: String,
    pub view: View,
}

impl View {
    /// Removes the conditions, sort keys, grouping and totals whose field is deleted, or which do
    /// not suit the field's current type. If all fields are hidden, shows them again.
    pub fn fit_to(&mut self, table: &Table) {
        let exists = |field: FieldId| table.field(field).is_ok();
        let Query { conditions, sort, group, totals, .. } = &mut self.query;
        conditions.retain_mut(|condition| condition.fit_to(table));
        sort.retain(|key| exists(key.field));
        *group = group.filter(|key| exists(key.field));
        totals.retain(|total| {
            table.field(total.field).is_ok_and(|field| total.aggregate.suits(field.kind()))
        });

        let hides_all_fields = table.fields.iter().all(|field| self.hidden.contains(&field.id));
        if hides_all_fields {
            self.hidden.clear();
        }
    }
}

impl SavedView {
    pub fn new(table: TableId, name: String, view: View) -> Self {
        Self { id: ViewId::new(), table, name, view }
    }
}
