use std::sync::Arc;

use kartei_core::{Affected, RecordId, Table, TableId, View, ViewId};
use kartei_mvvm::{Cx, Page, Result, Subscription, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::services::TableServices;
use crate::arrangement::{Arrangement, ViewKeeper};
use crate::field::FieldCommands;
use crate::grid::{CellSaver, Editor, Grid, GridCallbacks, RangeCommands};
use crate::helpers::{Callback, monitor};
use crate::live::SourceBar;
use crate::query::QueryResult;
use crate::record::{RecordCommands, RecordPane};
use crate::routes::DatabaseRoute;
use crate::window::{DataChanged, DatabaseScope};

/// One table or saved view. It runs the query that its arrangement asks for, and hands the answer
/// to the grid and the record pane.
#[derive(ViewModel)]
pub(crate) struct TablePage {
    #[observable]
    pub(crate) name: String,
    #[observable]
    pub(crate) arrangement: Vm<Arrangement>,
    #[observable]
    pub(crate) keeper: Vm<ViewKeeper>,
    #[observable]
    pub(crate) grid: Vm<Grid>,
    #[observable]
    pub(crate) pane: Vm<RecordPane>,
    #[observable]
    pub(crate) fields: Vm<FieldCommands>,
    #[observable]
    pub(crate) records: Vm<RecordCommands>,
    #[observable]
    pub(crate) range: Vm<RangeCommands>,
    #[observable]
    pub(crate) source: Vm<SourceBar>,
    /// None until the first answer.
    #[observable]
    counts: Option<Counts>,
    table: TableId,
    saved: Option<ViewId>,
    /// Has the query run again once the present run has ended.
    is_stale: Arc<tokio::sync::Notify>,
    scope: DatabaseScope,
    _data_changes: Subscription,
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
        scope: DatabaseScope,
        services: TableServices,
        table: Arc<Table>,
        saved: Option<ViewId>,
        view: View,
    ) -> Self {
        let TableServices { inputs, clipboard, external, followers, network } = services;
        let notify = |command| -> Callback {
            let page = cx.clone();
            Arc::new(move || drop(page.execute(command, ())))
        };
        let arrangement = cx.create(|cx| {
            Arrangement::new(
                cx,
                table.clone(),
                scope.database.reader(),
                view.clone(),
                notify(Self::ARRANGED),
            )
        });
        let empty = QueryResult::empty(scope.database.reader(), table.clone());
        let calls = GridCallbacks {
            record_chosen: notify(Self::RECORD_CHOSEN),
            needs_query: notify(Self::REFRESH),
            needs_record: notify(Self::ADD_AWAITED_RECORD),
        };
        let grid = cx.create(|cx| Grid::new(cx, &scope, inputs.clone(), empty, calls));
        let pane = cx.create(|_| RecordPane::new(scope.clone(), inputs, grid.clone()));
        let is_stale = Arc::<tokio::sync::Notify>::default();
        let wakes = is_stale.clone();
        cx.spawn(async move |cx| {
            loop {
                wakes.notified().await;
                cx.execute(Self::REFRESH, ()).await;
            }
        });
        Self {
            name: table.name.clone(),
            source: cx.create(|cx| SourceBar::new(cx, scope.clone(), followers, network, table.id)),
            is_stale,
            keeper: cx.create(|_| {
                ViewKeeper::new(scope.clone(), table.id, saved, view, arrangement.clone())
            }),
            fields: cx.create(|_| FieldCommands {
                scope: scope.clone(),
                arrangement: arrangement.clone(),
            }),
            records: cx.create(|_| RecordCommands {
                scope: scope.clone(),
                external,
                grid: grid.clone(),
                pane: pane.clone(),
            }),
            range: cx.create(|_| RangeCommands {
                scope: scope.clone(),
                clipboard,
                grid: grid.clone(),
            }),
            arrangement,
            grid,
            pane,
            counts: None,
            table: table.id,
            saved,
            _data_changes: scope
                .window
                .messenger
                .subscribe(cx, |page: &mut Self, change: &DataChanged, cx| {
                    page.catch_up(cx, change.is_background)
                }),
            scope,
        }
    }

    /// Runs the query again.
    #[command(latest)]
    async fn refresh(cx: Cx<Self>) -> Result<()> {
        let monitor = monitor(&cx);
        let finding = cx.read(|page| {
            let (table, view) = (page.table, page.arrangement.read(Arrangement::view));
            let keep = page.grid.read(Grid::kept_record);
            page.scope
                .database
                .read(move |reader| QueryResult::find(reader, table, view, keep, &monitor))
        })?;
        let found = finding.await;
        if found.is_err() {
            cx.read(|page| page.grid.update(Grid::stop_waiting))?;
        }
        match found {
            // The workspace is about to leave a table that has been deleted.
            Err(kartei_core::Error::Deleted("table")) => Ok(()),
            query_result => cx.update(|page| page.show(query_result?))?,
        }
    }

    /// Gives up a slow query, and goes back to the one whose records are shown.
    #[command]
    fn stop(&self, cx: &Cx<Self>) {
        cx.cancel(Self::REFRESH);
        self.grid.update(Grid::stop_waiting);
        let query = self.grid.read(Grid::query_result).query.clone().unwrap_or_default();
        self.arrangement
            .update(|arrangement| arrangement.set_view(View { query, ..arrangement.view() }));
    }

    #[command(internal)]
    fn arranged(&mut self, cx: &Cx<Self>) {
        let view = self.arrangement.read(Arrangement::view);
        self.pane.execute(RecordPane::SET_LAYOUT, view.layout);
        if self.grid.read(|grid| grid.is_other_search(&view)) {
            self.scope.window.activity.record();
        }
        if self.grid.update(|grid| grid.arrange(view)) {
            cx.execute(Self::REFRESH, ());
        }
        self.keeper.execute(ViewKeeper::REMEMBER_SOON, ());
    }

    #[command(internal)]
    fn record_chosen(&self) {
        self.pane.execute(RecordPane::FOLLOW, ());
    }

    #[command(internal)]
    pub(crate) fn open_record(&self, record: RecordId) -> Result<()> {
        DatabaseRoute::Record { table: self.table, record }.check(&self.scope.database)?;
        let row = self.scope.database.reader().row_of(self.table, record)?;
        self.grid.update(|grid| grid.go_to(row, None));
        self.pane.execute(RecordPane::OPEN, ());
        Ok(())
    }

    #[command(internal)]
    fn add_awaited_record(&self) {
        self.records.execute(RecordCommands::ADD_AWAITED, ());
    }

    /// Puts the cursor on what an undo or redo has changed, unless it is on a part of that.
    #[command(internal)]
    pub(crate) fn reveal(&self, affected: Affected) -> Result<()> {
        let (row, field) = self.grid.read(|grid| (grid.current(), grid.current_field()));
        let row =
            row.filter(|row| affected.rows.is_empty() || affected.rows.binary_search(row).is_ok());
        let field =
            field.filter(|field| affected.fields.is_empty() || affected.fields.contains_key(field));
        if row.is_some() && field.is_some() {
            return Ok(());
        }
        let table = self.scope.database.table(self.table)?;
        let first_field = table
            .fields
            .iter()
            .map(|field| field.id)
            .find(|field| affected.fields.contains_key(field));
        let Some(row) = row.or(affected.rows.first().copied()) else { return Ok(()) };
        if !self.scope.database.reader().record(&table, row)?.is_deleted {
            self.grid.update(|grid| grid.go_to(row, field.or(first_field)));
        }
        Ok(())
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        DatabaseRoute::to(self.table, self.saved)
    }

    /// Takes up the table as it is now. Writes in the background could otherwise cancel every query in turn.
    fn catch_up(&mut self, cx: &Cx<Self>, can_wait: bool) {
        let Ok(table) = self.scope.database.table(self.table) else { return };
        self.name.clone_from(&table.name);
        self.arrangement
            .update(|arrangement| arrangement.set_table(table, self.scope.database.reader()));
        // Their properties are computed from the database.
        self.keeper.update(|_| ());
        self.source.update(|_| ());
        cx.execute(Self::ARRANGED, ());
        if can_wait {
            self.is_stale.notify_one();
        } else {
            cx.execute(Self::REFRESH, ());
        }
    }

    fn show(&mut self, query_result: QueryResult) -> Result<()> {
        let (shown, total) =
            (query_result.selection.rows.len() as u32, query_result.selection.total as u32);
        self.counts = Some(Counts { shown, total });
        let view = self.arrangement.update(|arrangement| arrangement.fit_columns(&query_result))?;
        let is_form_shown = self.pane.read(RecordPane::is_shown);
        self.grid.update(|grid| grid.show(query_result, view, is_form_shown))?;
        self.record_chosen();
        Ok(())
    }
}

impl Page for TablePage {
    type Route = DatabaseRoute;

    fn entered(&mut self, route: &DatabaseRoute, cx: &Cx<Self>) {
        self.catch_up(cx, false);
        if let DatabaseRoute::Table { record: Some(record), .. } = *route {
            cx.execute(Self::OPEN_RECORD, record);
        }
    }

    /// Saves the cell that is being typed, and asks about refused values and a changed form.
    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        if cx.read(|page| page.scope.database.table(page.table).is_err())? {
            return Ok(true);
        }
        let (grid, pane) = cx.read(|page| (page.grid.clone(), page.pane.clone()))?;
        let editor = grid.read(Grid::editor);
        Editor::wait_for_typed_ahead(&editor).await;
        // Keys and pastes are meant for the next page from here on.
        grid.update(|grid| grid.set_leaving(true));
        Editor::finish(&editor).await;
        grid.update(|grid| grid.set_leaving(false));
        Ok(CellSaver::confirm_discard(&grid.read(Grid::saver)).await
            && RecordPane::ask_to_save(&pane.cx()).await?)
    }

    /// The next page does not wait for this write, which may be queued behind a long one.
    async fn left(cx: Cx<Self>) -> Result<()> {
        cx.read(|page| drop(page.keeper.update(ViewKeeper::remember)))?;
        Ok(())
    }
}
