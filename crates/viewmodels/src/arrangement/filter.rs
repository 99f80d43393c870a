use std::sync::Arc;

use kartei_core::{Condition, FieldId, Join, Query, Reader, Table};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::filter_row::FilterRow;
use crate::helpers::Callback;

/// All that decides which records are shown: the search, and the filters.
#[derive(ViewModel)]
pub(crate) struct FilterBuilder {
    #[observable(two_way, changed = edited)]
    search: String,
    #[observable]
    rows: Vec<Vm<FilterRow>>,
    #[observable(two_way, changed = edited)]
    join: Join,
    #[observable(two_way, changed = edited)]
    only_flagged: bool,
    /// The conditions whose fields have been deleted or retyped. They return if that is undone.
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

    /// How many filters apply.
    #[computed]
    fn active(&self) -> u32 {
        self.conditions().len() as u32 + u32::from(self.only_flagged)
    }

    #[command]
    fn add(&mut self, field: FieldId) -> Result<()> {
        self.push(FilterRow::blank(self.table.field(field)?));
        (self.changed)();
        Ok(())
    }

    #[command]
    fn remove(&mut self, index: u32) {
        if (index as usize) < self.rows.len() {
            self.rows.remove(index as usize);
            (self.changed)();
        }
    }

    /// Drops the search and the filters.
    #[command]
    fn show_all(&mut self) {
        self.load(&Query::default());
        (self.changed)();
    }

    /// Adds conditions that must all hold.
    pub(crate) fn narrow(&mut self, conditions: Vec<Condition>) {
        if self.is_either_or() {
            self.rows.clear();
        }
        self.join = Join::All;
        self.rows.retain(|row| {
            row.read(FilterRow::condition)
                .is_some_and(|own| !conditions.contains(&Condition { choice: None, ..own }))
        });
        conditions.into_iter().for_each(|condition| self.push(condition));
        (self.changed)();
    }

    /// What [`narrow`](Self::narrow) starts from. Alternatives cannot be narrowed, so they give way.
    pub(crate) fn narrowable(&self) -> Query {
        let mut query = Query::default();
        self.apply_to(&mut query);
        query.conditions.retain(|_| !self.is_either_or());
        query
    }

    pub(super) fn apply_to(&self, query: &mut Query) {
        (query.search, query.conditions) = (self.search.trim().to_owned(), self.conditions());
        (query.join, query.only_flagged) = (self.join, self.only_flagged);
    }

    pub(super) fn load(&mut self, query: &Query) {
        (self.search, self.join, self.only_flagged) =
            (query.search.clone(), query.join, query.only_flagged);
        self.rows.clear();
        self.inapplicable.clear();
        for mut condition in query.conditions.iter().cloned() {
            if condition.fit_to(&self.table) {
                self.push(condition);
            } else {
                self.inapplicable.push(condition);
            }
        }
    }

    pub(super) fn inapplicable(&self) -> &[Condition] {
        &self.inapplicable
    }

    /// Filters on fields that have gone, or that their new types cannot have, are set aside.
    pub(super) fn set_table(&mut self, table: Arc<Table>, reader: Reader) {
        let earlier = std::mem::take(&mut self.inapplicable);
        self.rows.retain(|row| {
            let condition = row.read(FilterRow::condition);
            let makes_sense = row.update(|row| row.set_table(table.clone(), reader.clone()));
            self.inapplicable.extend(condition.filter(|_| !makes_sense));
            makes_sense
        });
        self.table = table;
        self.reader = reader;
        for mut condition in earlier {
            let field = self.table.field(condition.field);
            let is_offered =
                field.is_ok_and(|field| FilterRow::is_offered(condition.operator, field));
            if is_offered && condition.fit_to(&self.table) {
                self.push(condition);
            } else {
                self.inapplicable.push(condition);
            }
        }
    }

    fn is_either_or(&self) -> bool {
        self.join == Join::Any && self.conditions().len() > 1
    }

    fn conditions(&self) -> Vec<Condition> {
        self.rows.iter().filter_map(|row| row.read(FilterRow::condition)).collect()
    }

    fn push(&mut self, condition: Condition) {
        self.rows.push(self.cx.create(|_| {
            FilterRow::new(self.table.clone(), self.reader.clone(), condition, self.changed.clone())
        }));
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}
