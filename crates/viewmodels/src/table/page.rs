//! The view-model of a table's page.

use std::sync::Arc;

use kartei_core::{Affected, Layout, Query, RecordId, Table, TableId, View, ViewId};
use kartei_mvvm::{Command, Cx, Page, Result, Subscription, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;
use tokio::sync::Notify;

use super::changes::Reaction;
use super::layouts::{LayoutInfo, LayoutModel, LayoutParts};
use super::services::TableServices;
use crate::arrangement::{Arrangement, ViewSaver};
use crate::cells::CellSaver;
use crate::field::FieldCommands;
use crate::grid::{Grid, RangeCommands};
use crate::helpers::{Callback, monitor};
use crate::live::SourceBar;
use crate::query::QueryResult;
use crate::record::{RecordCommands, RecordPane};
use crate::routes::DatabaseRoute;
use crate::selection::{RecordSelection, SelectionCallbacks};
use crate::window::{DataChanged, DatabaseScope};

/// One table or saved view. It runs the query that its arrangement asks for, and hands the result
/// to the selection, from which the layout and the record pane draw it.
#[derive(ViewModel)]
pub(crate) struct TablePage {
    #[observable]
    pub(crate) name: String,
    #[observable]
    pub(crate) arrangement: Vm<Arrangement>,
    #[observable]
    pub(crate) view_saver: Vm<ViewSaver>,
    #[observable]
    pub(crate) selection: Vm<RecordSelection>,
    /// The layout that is shown.
    #[observable]
    layout: LayoutModel,
    /// The grid. It is empty while another layout is shown.
    #[observable]
    pub(crate) grid: Vm<Grid>,
    #[observable]
    pub(crate) saver: Vm<CellSaver>,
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
    /// Null until the first query has run.
    #[observable]
    counts: Option<Counts>,
    /// The layout that was last passed to the selection. `None` until the page is entered.
    shown_layout: Option<Layout>,
    /// Whether the last query has failed or was stopped, so that the records may be out of date.
    was_query_interrupted: bool,
    /// Notify this to run the query again without cancelling a run that was queued the same way.
    queued_refresh: Arc<Notify>,
    table: TableId,
    saved_view: Option<ViewId>,
    scope: DatabaseScope,
    _data_changes: Subscription,
}

/// How many records match, and how many the table has.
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
        saved_view: Option<ViewId>,
        view: View,
    ) -> Self {
        let TableServices { inputs, clipboard, external, followers, network } = services;
        let reader = scope.database.reader();

        let on_view_changed = callback(cx, Self::APPLY_VIEW);
        let arrangement = cx.create(|cx| {
            Arrangement::new(cx, table.clone(), reader.clone(), view.clone(), on_view_changed)
        });
        let view_saver = cx.create(|_| {
            ViewSaver::new(scope.clone(), table.id, saved_view, view.clone(), arrangement.clone())
        });

        let callbacks = SelectionCallbacks {
            current_changed: callback(cx, Self::UPDATE_PANE),
            needs_query: callback(cx, Self::REFRESH),
        };
        let empty = QueryResult::empty(reader, table.clone());
        let selection = cx.create(|_| RecordSelection::new(empty, view, callbacks));
        let on_unsaved_changed = callback(cx, Self::RELOAD_LAYOUT);
        let saver = cx.create(|cx| CellSaver::new(cx, scope.clone(), on_unsaved_changed));
        let grid = cx.create(|cx| {
            Grid::new(cx, scope.clone(), inputs.clone(), selection.clone(), saver.clone())
        });
        let pane = cx.create(|_| RecordPane::new(scope.clone(), inputs, selection.clone()));

        let fields = FieldCommands { scope: scope.clone(), arrangement: arrangement.clone() };
        let records = RecordCommands {
            scope: scope.clone(),
            external,
            selection: selection.clone(),
            saver: saver.clone(),
            pane: pane.clone(),
        };
        let range = RangeCommands {
            scope: scope.clone(),
            clipboard,
            selection: selection.clone(),
            saver: saver.clone(),
            grid: grid.clone(),
        };

        Self {
            name: table.name.clone(),
            arrangement,
            view_saver,
            selection,
            layout: LayoutModel::Grid(grid.clone()),
            grid,
            saver,
            pane,
            fields: cx.create(|_| fields),
            records: cx.create(|_| records),
            range: cx.create(|_| range),
            source: cx.create(|cx| SourceBar::new(cx, scope.clone(), followers, network, table.id)),
            counts: None,
            shown_layout: None,
            was_query_interrupted: false,
            queued_refresh: Self::serve_queued_refreshes(cx),
            table: table.id,
            saved_view,
            _data_changes: scope.window.messenger.subscribe(cx, Self::data_changed),
            scope,
        }
    }

    /// Whether the layout draws groups, so that the menus offer grouping.
    #[computed]
    fn can_group(&self) -> bool {
        self.shown_layout.is_some_and(|layout| LayoutInfo::of(layout).can_group)
    }

    /// Runs the query again.
    #[command(latest)]
    async fn refresh(cx: Cx<Self>) -> Result<()> {
        let monitor = monitor(&cx);
        let finding = cx.read(|page| {
            let table = page.table;
            let query = page.selection.read(|selection| selection.wanted_query().clone());
            let keep = page.selection.read(RecordSelection::record_to_keep);
            let database = &page.scope.database;
            database.read(move |reader| QueryResult::find(reader, table, query, keep, &monitor))
        })?;

        match finding.await {
            Ok(query_result) => cx.update(|page| page.show(query_result))?,
            Err(error) => {
                cx.update(Self::mark_query_interrupted)?;
                // The workspace is about to leave a table that has been deleted.
                if cx.read(Self::is_table_deleted)? { Ok(()) } else { Err(error.into()) }
            }
        }
    }

    /// Cancels a slow query, and reverts the view to the query whose records are shown.
    #[command]
    fn stop(&mut self, cx: &Cx<Self>) {
        cx.cancel(Self::REFRESH);
        self.mark_query_interrupted();

        let shown = self.selection.read(RecordSelection::query_result);
        let query = shown.query.clone().unwrap_or_default();
        let view = View { query, ..self.arrangement.read(Arrangement::view) };
        self.arrangement.update(|arrangement| arrangement.set_view(view));
    }

    /// Passes the arrangement's view on to the layout, and runs the query if that is needed.
    #[command(internal)]
    fn apply_view(&mut self, cx: &Cx<Self>) -> Result<()> {
        let view = self.arrangement.read(Arrangement::view);
        if self.selection.read(|selection| filters_differ(&selection.view().query, &view.query)) {
            self.scope.window.activity.record();
        }
        if self.shown_layout != Some(view.layout) {
            self.switch_layout(cx, view.layout)?;
        }
        if RecordSelection::set_view(&self.selection, view) {
            cx.execute(Self::REFRESH, ());
        }
        self.view_saver.execute(ViewSaver::REMEMBER_SOON, ());
        Ok(())
    }

    #[command(internal)]
    async fn apply_view_after_typing(cx: Cx<Self>) -> Result<()> {
        let selection = cx.read(|page| page.selection.clone())?;
        RecordSelection::finish_typing(&selection).await;
        cx.execute(Self::APPLY_VIEW, ());
        Ok(())
    }

    #[command(internal)]
    fn update_pane(&self) {
        self.pane.execute(RecordPane::FOLLOW, ());
    }

    #[command(internal)]
    fn reload_layout(&self) -> Result<()> {
        let layout = self.selection.read(RecordSelection::layout);
        layout.update(|layout| layout.reload()).unwrap_or(Ok(()))
    }

    #[command(internal)]
    pub(crate) fn open_record(&self, record: RecordId) -> Result<()> {
        DatabaseRoute::Record { table: self.table, record }.check(&self.scope.database)?;
        let row = self.scope.database.reader().row_of(self.table, record)?;
        RecordSelection::go_to(&self.selection, row, None);
        self.pane.execute(RecordPane::OPEN, ());
        Ok(())
    }

    /// Moves the cursor to the cells that an undo or redo has changed, unless it is already on one
    /// of them.
    #[command(internal)]
    pub(crate) fn reveal(&self, affected: Affected) -> Result<()> {
        let Affected { rows, fields, .. } = &affected;
        // An empty `rows` or `fields` means that the change is not limited to any rows or fields.
        let is_affected_row = |row: &_| rows.is_empty() || rows.binary_search(row).is_ok();
        let is_affected_field = |field: &_| fields.is_empty() || fields.contains_key(field);
        let current_row = self.selection.read(RecordSelection::current).filter(is_affected_row);
        let current_field = self.selection.read(RecordSelection::current_field);

        let is_cursor_on_change = self.selection.read(RecordSelection::has_visible_cursor)
            && current_row.is_some()
            && current_field.as_ref().is_none_or(is_affected_field);
        if is_cursor_on_change {
            return Ok(());
        }

        let table = self.scope.database.table(self.table)?;
        let Some(row) = current_row.or(rows.first().copied()) else { return Ok(()) };
        if self.scope.database.reader().record(&table, row)?.is_deleted {
            return Ok(());
        }
        let first_field =
            table.fields.iter().map(|field| field.id).find(|id| fields.contains_key(id));
        let field = current_field.filter(is_affected_field).or(first_field);
        RecordSelection::go_to(&self.selection, row, field);
        Ok(())
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        DatabaseRoute::to(self.table, self.saved_view)
    }

    /// Spawns a task that runs the query whenever the returned `Notify` is notified. Any number of
    /// notifications during a run cause only one more run.
    fn serve_queued_refreshes(cx: &Cx<Self>) -> Arc<Notify> {
        let queued_refresh = Arc::new(Notify::new());
        let requests = queued_refresh.clone();
        cx.spawn(async move |cx| {
            loop {
                requests.notified().await;
                cx.execute(Self::REFRESH, ()).await;
            }
        });
        queued_refresh
    }

    fn data_changed(&mut self, message: &DataChanged, cx: &Cx<Self>) {
        let catalogue = self.scope.database.catalogue();
        let Ok(table) = catalogue.table(self.table) else { return };
        if message.affects_catalogue() {
            self.reload_definitions(cx);
        }
        self.pane.read(|pane| pane.data_changed(message));

        let reaction = if self.was_query_interrupted {
            Reaction::RunQuery
        } else {
            self.selection.read(|selection| Reaction::to(message, table, selection))
        };
        match reaction {
            // Queue the refresh. Background writes can be so frequent that each refresh would
            // cancel the previous one.
            Reaction::RunQuery if message.is_background => self.queued_refresh.notify_one(),
            Reaction::RunQuery => {
                cx.execute(Self::REFRESH, ());
            }
            Reaction::ReloadRecords => {
                cx.execute(Self::RELOAD_LAYOUT, ());
                self.update_pane();
            }
            Reaction::Nothing => {}
        }
    }

    /// Reloads the table's definition and the saved view from the database.
    fn reload_definitions(&mut self, cx: &Cx<Self>) {
        let Ok(table) = self.scope.database.table(self.table) else { return };
        let reader = self.scope.database.reader();
        self.name.clone_from(&table.name);
        self.arrangement.update(|arrangement| arrangement.set_table(table, reader));
        self.view_saver.update(ViewSaver::reload_saved_view);
        self.source.update(SourceBar::reload_source);
        cx.execute(Self::APPLY_VIEW, ());
    }

    fn switch_layout(&mut self, cx: &Cx<Self>, layout: Layout) -> Result<()> {
        // Only the current layout can replay its queued keys, so postpone the switch until it has.
        RecordSelection::commit_draft(&self.selection);
        if RecordSelection::has_queued_keys(&self.selection) {
            cx.execute(Self::APPLY_VIEW_AFTER_TYPING, ());
            return Ok(());
        }

        let parts = LayoutParts {
            scope: &self.scope,
            selection: &self.selection,
            saver: &self.saver,
            grid: &self.grid,
        };
        self.layout = LayoutModel::new(cx, layout, parts);
        let always_shows_form = LayoutInfo::of(layout).always_shows_form;
        self.pane.execute(RecordPane::LAYOUT_CHANGED, always_shows_form);
        self.shown_layout = Some(layout);
        RecordSelection::set_layout(&self.selection, self.layout.handle())
    }

    fn show(&mut self, query_result: QueryResult) -> Result<()> {
        self.was_query_interrupted = false;
        self.counts = Some(Counts {
            shown: query_result.selection.rows.len() as u32,
            total: query_result.selection.total as u32,
        });

        let view = self.arrangement.update(|arrangement| arrangement.fit_columns(&query_result))?;
        self.selection.update(|selection| selection.set_column_widths(view.widths));
        let is_form_shown = self.pane.read(RecordPane::is_shown);
        RecordSelection::show_result(&self.selection, query_result, is_form_shown)?;
        self.update_pane();
        Ok(())
    }

    fn mark_query_interrupted(&mut self) {
        self.was_query_interrupted = true;
        RecordSelection::stop_waiting(&self.selection);
    }

    fn is_table_deleted(&self) -> bool {
        self.scope.database.table(self.table).is_err()
    }
}

impl Page for TablePage {
    type Route = DatabaseRoute;

    /// A page gets no messages while it is not shown, so it reads everything again.
    fn entered(&mut self, route: &DatabaseRoute, cx: &Cx<Self>) {
        self.data_changed(&DataChanged::unknown(), cx);
        if let DatabaseRoute::Table { record: Some(record), .. } = *route {
            cx.execute(Self::OPEN_RECORD, record);
        }
    }

    /// Saves the cell that is being typed, and asks about refused values and a changed form.
    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        if cx.read(Self::is_table_deleted)? {
            return Ok(true);
        }
        let selection = cx.read(|page| page.selection.clone())?;
        let saver = cx.read(|page| page.saver.clone())?;
        let pane = cx.read(|page| page.pane.cx())?;

        RecordSelection::finish_typing(&selection).await;
        cx.read(|page| RecordSelection::begin_leaving(&page.selection))?;
        CellSaver::wait_for_saves(&saver).await;
        cx.read(|page| RecordSelection::end_leaving(&page.selection))?;

        if !CellSaver::confirm_discard(&saver).await {
            return Ok(false);
        }
        RecordPane::ask_to_save(&pane).await
    }

    async fn left(cx: Cx<Self>) -> Result<()> {
        let remembering = cx.read(|page| page.view_saver.update(ViewSaver::remember))?;
        // The next page does not wait for this write, which may be queued behind a long one.
        drop(remembering);
        Ok(())
    }
}

/// A callback that runs one of the page's commands.
fn callback(cx: &Cx<TablePage>, command: Command<TablePage, (), ()>) -> Callback {
    let page = cx.clone();
    Arc::new(move || {
        page.execute(command, ());
    })
}

fn filters_differ(old: &Query, new: &Query) -> bool {
    old.search != new.search || old.conditions != new.conditions
}
