//! The search and the filters of a view.

use std::sync::Arc;

use kartei_core::{Condition, FieldId, Join, Query, Reader, Table};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::filter_row::FilterRow;
use crate::helpers::Callback;

/// Edits the search and the filters, which together decide which records are shown.
#[derive(ViewModel)]
pub(crate) struct FilterBuilder {
    #[observable(two_way, changed = edited)]
    search: String,
    #[observable]
    rows: Vec<Vm<FilterRow>>,
    /// Whether a record has to match all conditions, or any of them.
    #[observable(two_way, changed = edited)]
    join: Join,
    #[observable(two_way, changed = edited)]
    only_flagged: bool,
    /// Conditions whose fields have been deleted or retyped. They apply again if that is undone.
    inapplicable: Vec<Condition>,
    table: Arc<Table>,
    reader: Reader,
    changed: Callback,
    cx: Cx<Self>,
}

#[view_model]
impl FilterBuilder {
    pub(super) fn new(
        cx: &Cx<Self>,
        table: Arc<Table>,
        reader: Reader,
        query: &Query,
        changed: Callback,
    ) -> Self {
        let mut builder = Self {
            search: String::new(),
            rows: Vec::new(),
            join: Join::All,
            only_flagged: false,
            inapplicable: Vec::new(),
            table,
            reader,
            changed,
            cx: cx.clone(),
        };
        builder.load(query);
        builder
    }

    /// The number of active filters. `only_flagged` counts as one, and the search does not count.
    #[computed]
    fn active(&self) -> u32 {
        self.conditions().len() as u32 + u32::from(self.only_flagged)
    }

    #[command]
    fn add(&mut self, field: FieldId) -> Result<()> {
        let condition = FilterRow::first_condition_for(self.table.field(field)?);
        self.add_row(condition);
        (self.changed)();
        Ok(())
    }

    #[command]
    fn remove(&mut self, index: u32) {
        let index = index as usize;
        if index < self.rows.len() {
            self.rows.remove(index);
            (self.changed)();
        }
    }

    /// Clears the search and the filters.
    #[command]
    fn show_all(&mut self) {
        self.load(&Query::default());
        (self.changed)();
    }

    /// Adds `conditions` and switches to `Join::All`. Removes the existing rows that are incomplete
    /// or duplicate a new condition, or all existing rows if they are alternatives (`Join::Any`).
    pub(crate) fn narrow(&mut self, conditions: Vec<Condition>) {
        if self.has_alternatives() {
            self.rows.clear();
        }
        self.join = Join::All;

        self.rows.retain(|row| {
            let Some(existing) = row.read(FilterRow::condition) else { return false };
            // The new conditions identify a choice by name only, so compare without the id.
            let existing = Condition { choice: None, ..existing };
            !conditions.contains(&existing)
        });
        for condition in conditions {
            self.add_row(condition);
        }
        (self.changed)();
    }

    /// Returns the query that [`narrow`](Self::narrow) would add its conditions to. Alternatives
    /// (several conditions under `Join::Any`) cannot be narrowed, so they are left out.
    pub(crate) fn query_to_narrow(&self) -> Query {
        let mut query = Query::default();
        self.apply_to(&mut query);
        if self.has_alternatives() {
            query.conditions.clear();
        }
        query
    }

    /// Writes the search and the filters into a query.
    pub(super) fn apply_to(&self, query: &mut Query) {
        query.search = self.search.trim().to_owned();
        query.conditions = self.conditions();
        query.join = self.join;
        query.only_flagged = self.only_flagged;
    }

    /// Loads the search and the filters from `query`, replacing the current ones.
    pub(super) fn load(&mut self, query: &Query) {
        self.search = query.search.clone();
        self.join = query.join;
        self.only_flagged = query.only_flagged;

        self.rows.clear();
        self.inapplicable.clear();
        for mut condition in query.conditions.iter().cloned() {
            if condition.fit_to(&self.table) {
                self.add_row(condition);
            } else {
                self.inapplicable.push(condition);
            }
        }
    }

    pub(super) fn inapplicable(&self) -> &[Condition] {
        &self.inapplicable
    }

    /// Updates the table's definition. A filter moves to `inapplicable` if its field was deleted or
    /// the field's new type does not support its operator. It moves back once it applies again.
    pub(super) fn set_table(&mut self, table: Arc<Table>, reader: Reader) {
        self.table = table;
        self.reader = reader;
        let previously_inapplicable = std::mem::take(&mut self.inapplicable);

        for row in std::mem::take(&mut self.rows) {
            let old_condition = row.read(FilterRow::condition);
            row.update(|row| row.set_table(self.table.clone(), self.reader.clone()));
            if row.read(FilterRow::suits_table) {
                self.rows.push(row);
            } else if let Some(condition) = old_condition {
                self.inapplicable.push(condition);
            }
        }

        for mut condition in previously_inapplicable {
            let field = self.table.field(condition.field);
            let is_offered =
                field.is_ok_and(|field| FilterRow::is_offered(condition.operator, field));
            if is_offered && condition.fit_to(&self.table) {
                self.add_row(condition);
            } else {
                self.inapplicable.push(condition);
            }
        }
    }

    /// Whether there are several conditions and a record has to match only one of them.
    fn has_alternatives(&self) -> bool {
        self.join == Join::Any && self.conditions().len() > 1
    }

    /// The conditions of the rows that are complete and valid.
    fn conditions(&self) -> Vec<Condition> {
        self.rows.iter().filter_map(|row| row.read(FilterRow::condition)).collect()
    }

    fn add_row(&mut self, condition: Condition) {
        let row = FilterRow::new(
            self.table.clone(),
            self.reader.clone(),
            condition,
            self.changed.clone(),
        );
        self.rows.push(self.cx.create(|_| row));
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}
