use std::sync::Arc;

use kartei_core::{
    Condition, Database, Direction, FieldId, Monitor, Origin, Query, Selection, SortKey, Table,
    TableId, View,
};
use kartei_mvvm::{Cx, Dialogs, Page, Question, Result, Subscription, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::columns::{Column, WIDTHS, fit_widths};
use super::filter::FilterRow;
use super::grid::Grid;
use crate::routes::DatabaseRoute;
use crate::services::WindowServices;
use crate::workspace::DataChanged;

const RECORDS_TO_MEASURE: usize = 200;

/// One table: what is asked of it, and the grid that shows the answer.
#[derive(ViewModel)]
pub(crate) struct TablePage {
    #[observable(two_way, changed = search_changed)]
    search: String,
    #[observable]
    filters: Vec<Vm<FilterRow>>,
    #[observable]
    grid: Vm<Grid>,
    /// None until the first answer.
    #[observable]
    counts: Option<Counts>,
    table: Arc<Table>,
    view: View,
    saved_view: View,
    /// The query that the grid is showing.
    shown: Option<Query>,
    dialogs: Vm<Dialogs>,
    _data_changes: Subscription,
    database: Database,
}

#[derive(Serialize, Type)]
struct Counts {
    shown: u32,
    total: u32,
}

#[view_model]
impl TablePage {
    pub(crate) fn new(
        cx: &Cx<Self>,
        database: Database,
        table: Arc<Table>,
        view: View,
        window: &WindowServices,
    ) -> Self {
        Self {
            search: view.query.search.clone(),
            filters: view
                .query
                .conditions
                .iter()
                .map(|condition| filter_row(cx, &table, condition.clone()))
                .collect(),
            grid: cx.create(|_| Grid::new(database.clone(), table.clone())),
            counts: None,
            table,
            saved_view: view.clone(),
            view,
            shown: None,
            dialogs: window.dialogs.clone(),
            _data_changes: window.messenger.subscribe(cx, Self::data_changed),
            database,
        }
    }

    #[computed]
    fn name(&self) -> &str {
        &self.table.name
    }

    #[computed]
    fn columns(&self) -> Vec<Column> {
        self.table.fields.iter().map(|field| Column::new(field, &self.view)).collect()
    }

    #[computed]
    fn active_filters(&self) -> u32 {
        self.view.query.conditions.len() as u32
    }

    /// Goes from ascending to descending to unsorted. With `add`, the other sort fields stay.
    #[command]
    fn toggle_sort(&mut self, cx: &Cx<Self>, field: FieldId, add: bool) -> Result<()> {
        self.table.field(field)?;
        let sort = &mut self.view.query.sort;
        sort.retain(|key| add || key.field == field);
        match sort.iter_mut().find(|key| key.field == field) {
            None => sort.push(SortKey { field, direction: Direction::Ascending }),
            Some(key) if key.direction == Direction::Ascending => {
                key.direction = Direction::Descending
            }
            Some(_) => sort.retain(|key| key.field != field),
        }
        self.query_changed(cx);
        Ok(())
    }

    #[command(can_execute = is_sorted)]
    fn clear_sort(&mut self, cx: &Cx<Self>) {
        self.view.query.sort.clear();
        self.query_changed(cx);
    }

    #[command]
    fn resize_column(&mut self, cx: &Cx<Self>, field: FieldId, width: u32) -> Result<()> {
        self.view
            .widths
            .insert(self.table.field(field)?.id, width.clamp(*WIDTHS.start(), *WIDTHS.end()));
        cx.execute(Self::SAVE_VIEW_SOON, ());
        Ok(())
    }

    /// Adds a filter on the field that the cursor is in.
    #[command]
    fn add_filter(&mut self, cx: &Cx<Self>) {
        if let Some(field) = self.table.fields.get(self.grid.read(Grid::cursor_column)) {
            self.filters.push(filter_row(cx, &self.table, FilterRow::blank(field)));
            self.query_changed(cx);
        }
    }

    #[command]
    fn remove_filter(&mut self, cx: &Cx<Self>, index: u32) {
        if (index as usize) < self.filters.len() {
            self.filters.remove(index as usize);
            self.query_changed(cx);
        }
    }

    /// Drops the search and the filters.
    #[command]
    fn show_all(&mut self, cx: &Cx<Self>) {
        self.search.clear();
        self.filters.clear();
        self.query_changed(cx);
    }

    #[command(parallel, label = "New record", icon = "plus", shortcut = "Mod+Enter")]
    async fn add_record(cx: Cx<Self>) -> Result<()> {
        let grid = cx.read(|page| page.grid.clone())?;
        grid.update(|model| model.commit(&grid.cx()));
        let record =
            cx.read(|page| page.database.add_record(Origin::Window, page.table.id))?.await?;
        grid.update(|grid| grid.await_record(record));
        cx.execute(Self::REFRESH, ()).await;
        Ok(())
    }

    #[command(can_execute = has_selection, label = "Delete", icon = "trash", shortcut = "Mod+Delete")]
    async fn delete_records(cx: Cx<Self>) -> Result<()> {
        let (dialogs, rows) = cx.read(|page| {
            (page.dialogs.clone(), page.grid.read(|grid| grid.selected_records().to_vec()))
        })?;
        let title = if rows.len() == 1 {
            "Delete this record?".to_owned()
        } else {
            format!("Delete {} records?", rows.len())
        };
        if dialogs
            .confirm(
                &cx,
                Question::new(title)
                    .message("You can undo this afterwards.")
                    .accept("Delete")
                    .destructive(),
            )
            .await
        {
            cx.read(|page| page.database.delete_records(Origin::Window, page.table.id, rows))?
                .await?;
        }
        Ok(())
    }

    /// Runs the query again.
    #[command(internal, latest)]
    async fn refresh(cx: Cx<Self>) -> Result<()> {
        let (database, id, query) =
            cx.read(|page| (page.database.clone(), page.table.id, page.next_query()))?;
        let progress = cx.clone();
        let selection = database
            .select(
                id,
                query,
                Monitor::new(cx.cancellation(), move |fraction| progress.set_progress(fraction)),
            )
            .await?;
        cx.update(|page| page.show(selection))?
    }

    /// Runs the query again after it has failed.
    #[command]
    fn retry(&self, cx: &Cx<Self>) {
        cx.execute(Self::REFRESH, ());
    }

    #[command(internal, debounce_ms = 500)]
    async fn save_view_soon(cx: Cx<Self>) -> Result<()> {
        Self::save_view(&cx).await
    }

    async fn save_view(cx: &Cx<Self>) -> Result<()> {
        let saving = cx.update(|page| {
            let has_changed =
                std::mem::replace(&mut page.saved_view, page.view.clone()) != page.view;
            has_changed.then(|| page.database.save_last_view(page.table.id, page.view.clone()))
        })?;
        if let Some(saving) = saving {
            saving.await?;
        }
        Ok(())
    }

    pub(crate) fn table_id(&self) -> TableId {
        self.table.id
    }

    fn data_changed(&mut self, DataChanged(tables): &DataChanged, cx: &Cx<Self>) {
        if tables.as_ref().is_none_or(|tables| tables.contains(&self.table.id)) {
            self.catch_up(cx);
        }
    }

    /// Takes up the table as it is defined now, dropping the sorts and filters of fields that have gone.
    fn catch_up(&mut self, cx: &Cx<Self>) {
        // The workspace leaves a table that has been deleted.
        let Ok(table) = self.database.table(self.table.id) else { return cx.cancel(Self::REFRESH) };
        let Query { sort, conditions, .. } = &mut self.view.query;
        sort.retain(|key| table.field(key.field).is_ok());
        let count = conditions.len();
        conditions.retain(|condition| {
            table.field(condition.field).and_then(|field| condition.check(field)).is_ok()
        });
        if table != self.table || conditions.len() != count {
            self.filters = conditions
                .iter()
                .map(|condition| filter_row(cx, &table, condition.clone()))
                .collect();
        }
        self.table = table;
        cx.execute(Self::REFRESH, ());
    }

    fn next_query(&self) -> Query {
        let keep = self.grid.read(Grid::kept_record).filter(|_| !self.is_new_query());
        Query { keep, ..self.view.query.clone() }
    }

    fn show(&mut self, Selection { rows, total, .. }: Selection) -> Result<()> {
        if self.table.fields.iter().any(|field| !self.view.widths.contains_key(&field.id)) {
            let step = rows.len().div_ceil(RECORDS_TO_MEASURE).max(1);
            let sample: Vec<_> = rows.iter().rev().step_by(step).copied().collect();
            fit_widths(&self.table, &self.database.records(&self.table, &sample)?, &mut self.view);
        }
        self.counts = Some(Counts { shown: rows.len() as u32, total: total as u32 });
        self.grid.update(|grid| grid.show(self.table.clone(), rows, self.is_new_query()));
        self.shown = Some(self.view.query.clone());
        Ok(())
    }

    fn is_new_query(&self) -> bool {
        self.shown.as_ref() != Some(&self.view.query)
    }

    fn is_sorted(&self) -> bool {
        !self.view.query.sort.is_empty()
    }

    fn has_selection(&self) -> bool {
        self.grid.read(|grid| !grid.selected_records().is_empty())
    }

    fn search_changed(&mut self, _: &str, _: &str, cx: &Cx<Self>) {
        self.query_changed(cx);
    }

    #[command(internal)]
    fn query_changed(&mut self, cx: &Cx<Self>) {
        self.view.query.search = self.search.trim().to_owned();
        self.view.query.conditions =
            self.filters.iter().filter_map(|row| row.read(FilterRow::condition)).collect();
        self.grid.update(|grid| grid.is_outdated = self.is_new_query());
        cx.execute(Self::REFRESH, ());
        cx.execute(Self::SAVE_VIEW_SOON, ());
    }
}

impl Page for TablePage {
    type Route = DatabaseRoute;

    fn entered(&mut self, _: &DatabaseRoute, cx: &Cx<Self>) {
        self.catch_up(cx);
    }

    /// Saves what is being typed. If that fails, the text is back in the editor and the page stays.
    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        Ok(Grid::finish(&cx.read(|page| page.grid.clone())?).await)
    }

    async fn left(cx: Cx<Self>) -> Result<()> {
        Self::save_view(&cx).await
    }
}

fn filter_row(cx: &Cx<TablePage>, table: &Arc<Table>, condition: Condition) -> Vm<FilterRow> {
    let page = cx.clone();
    cx.create(|_| {
        FilterRow::new(table.clone(), condition, move || {
            _ = page.execute(TablePage::QUERY_CHANGED, ())
        })
    })
}
