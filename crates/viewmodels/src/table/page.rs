use std::sync::Arc;

use kartei_core::{RecordId, Table, TableId, View, ViewId};
use kartei_mvvm::{Cx, Page, Result, Subscription, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::Arrangement;
use super::keeper::ViewKeeper;
use crate::field::FieldCommands;
use crate::grid::{Answer, Editor, Grid, RangeCommands};
use crate::live::SourceBar;
use crate::record::{RecordCommands, RecordPane};
use crate::routes::DatabaseRoute;
use crate::scope::{Notify, Scope, monitor};
use crate::workspace::DataChanged;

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
    scope: Scope,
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
        scope: Scope,
        table: Arc<Table>,
        saved: Option<ViewId>,
        view: View,
    ) -> Self {
        let notify = |command| -> Notify {
            let page = cx.clone();
            Arc::new(move || drop(page.execute(command, ())))
        };
        let arrangement = cx
            .create(|cx| Arrangement::new(cx, table.clone(), view.clone(), notify(Self::ARRANGED)));
        let empty = Answer::empty(scope.database.reader(), table.clone());
        let grid = cx.create(|cx| {
            Grid::new(cx, &scope, empty, notify(Self::RECORD_CHOSEN), notify(Self::REFRESH))
        });
        let pane = cx.create(|_| RecordPane::new(scope.clone(), grid.clone()));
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
            source: cx.create(|cx| SourceBar::new(cx, scope.clone(), table.id)),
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
                grid: grid.clone(),
                pane: pane.clone(),
            }),
            range: cx.create(|_| RangeCommands { scope: scope.clone(), grid: grid.clone() }),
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
            let (keep, notation) = (page.grid.read(Grid::kept_record), page.scope.notation());
            page.scope
                .database
                .read(move |reader| Answer::find(reader, table, view, keep, notation, &monitor))
        })?;
        match finding.await {
            // The workspace is about to leave a table that has been deleted.
            Err(kartei_core::Error::Deleted("table")) => Ok(()),
            answer => cx.update(|page| page.show(answer?))?,
        }
    }

    /// Gives up a slow query, and goes back to the one whose records are shown.
    #[command]
    fn stop(&self, cx: &Cx<Self>) {
        cx.cancel(Self::REFRESH);
        let query = self.grid.read(Grid::answer).query.clone().unwrap_or_default();
        self.arrangement
            .update(|arrangement| arrangement.set_view(View { query, ..arrangement.view() }));
    }

    #[command(internal)]
    fn arranged(&mut self, cx: &Cx<Self>) {
        let view = self.arrangement.read(Arrangement::view);
        self.pane.execute(RecordPane::SET_LAYOUT, view.layout);
        if self.grid.read(|grid| grid.is_other_search(&view)) {
            self.scope.window.attention.stir();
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
        self.grid.update(|grid| grid.go_to(Some(row)));
        self.pane.execute(RecordPane::OPEN, ());
        Ok(())
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        DatabaseRoute::to(self.table, self.saved)
    }

    /// Takes up the table as it is now. Writes in the background could otherwise cancel every query in turn.
    fn catch_up(&mut self, cx: &Cx<Self>, can_wait: bool) {
        let Ok(table) = self.scope.database.table(self.table) else { return };
        self.name.clone_from(&table.name);
        self.arrangement.update(|arrangement| arrangement.set_table(table));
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

    fn show(&mut self, answer: Answer) -> Result<()> {
        let (shown, total) = (answer.selection.rows.len() as u32, answer.selection.total as u32);
        self.counts = Some(Counts { shown, total });
        let view = self.arrangement.update(|arrangement| arrangement.fit_columns(&answer))?;
        let is_form_shown = self.pane.read(RecordPane::is_shown);
        self.grid.update(|grid| grid.show(answer, view, is_form_shown))?;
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

    /// Saves the cell that is being typed, and asks about a changed form.
    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        let (editor, pane, exists) = cx.read(|page| {
            (
                page.grid.read(Grid::editor),
                page.pane.clone(),
                page.scope.database.table(page.table).is_ok(),
            )
        })?;
        Ok(!exists || (Editor::finish(&editor).await && RecordPane::settle(&pane.cx()).await?))
    }

    async fn left(cx: Cx<Self>) -> Result<()> {
        ViewKeeper::remember(&cx.read(|page| page.keeper.cx())?).await
    }
}
