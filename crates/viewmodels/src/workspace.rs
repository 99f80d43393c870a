use kartei_core::{Database, Step, TableId};
use kartei_mvvm::{
    Built, Cx, Link, Navigator, Outlet, Page, Result, Toast, ViewModel, Vm, view_model,
};
use serde::Serialize;
use specta::Type;
use tokio::sync::broadcast::error::RecvError;

use crate::routes::{AppRoute, DatabaseRoute};
use crate::services::WindowServices;
use crate::table::TablePage;
use crate::welcome::DatabaseLabel;

/// An open database: its tables, and the one that is shown.
#[derive(ViewModel)]
pub(crate) struct Workspace {
    #[observable]
    label: DatabaseLabel,
    #[observable]
    current: Option<WorkspacePage>,
    number: u32,
    database: Database,
    window: WindowServices,
    cx: Cx<Self>,
}

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(crate) enum WorkspacePage {
    NoTables(Vm<NoTables>),
    Table(Vm<TablePage>),
}

/// The page of a database that is still empty.
#[derive(ViewModel)]
pub(crate) struct NoTables;

#[view_model]
impl NoTables {}

impl Page for NoTables {
    type Route = DatabaseRoute;
}

/// The message that a write to these tables has been committed. `None` stands for any of them.
pub(crate) struct DataChanged(pub(crate) Option<Vec<TableId>>);

#[derive(Serialize, Type)]
struct TableEntry {
    id: TableId,
    name: String,
    link: Link<AppRoute>,
}

#[view_model]
impl Workspace {
    pub(crate) fn new(
        cx: &Cx<Self>,
        number: u32,
        database: Database,
        window: WindowServices,
    ) -> Self {
        let mut notices = database.subscribe();
        cx.spawn(async move |cx| {
            loop {
                let tables = match notices.recv().await {
                    Ok(notice) => Some(notice.tables),
                    Err(RecvError::Lagged(_)) => None,
                    Err(RecvError::Closed) => return Ok(()),
                };
                cx.update(|workspace| workspace.data_changed(tables))?;
            }
        });
        Self {
            label: DatabaseLabel::new(database.path()),
            current: None,
            number,
            database,
            window,
            cx: cx.clone(),
        }
    }

    #[computed]
    fn tables(&self) -> Vec<TableEntry> {
        let link = |table| self.window.navigator.link(self.route_to(table));
        self.database
            .tables()
            .iter()
            .map(|table| TableEntry {
                id: table.id,
                name: table.name.clone(),
                link: link(table.id),
            })
            .collect()
    }

    #[command(parallel, can_execute = can_undo, label = "Undo", icon = "undo", shortcut = "Mod+Z")]
    async fn undo(cx: Cx<Self>) -> Result<()> {
        Self::step(&cx, Step::Undo, "Undone").await
    }

    #[command(parallel, can_execute = can_redo, label = "Redo", icon = "redo", shortcut = "Mod+Shift+Z")]
    async fn redo(cx: Cx<Self>) -> Result<()> {
        Self::step(&cx, Step::Redo, "Redone").await
    }

    #[command(internal)]
    fn remember(&self, table: Option<TableId>) -> Result<()> {
        self.window
            .preferences
            .change(|preferences| preferences.note_open(self.database.path(), table))
    }

    fn can_undo(&self) -> bool {
        self.database.next_steps().undo.is_some()
    }

    fn can_redo(&self) -> bool {
        self.database.next_steps().redo.is_some()
    }

    /// Says what it did, since that may be out of sight or in another table.
    async fn step(cx: &Cx<Self>, step: Step, verb: &str) -> Result<()> {
        let action = match cx.read(|workspace| workspace.database.step(step))?.await {
            // A held key outruns `can_execute`.
            Err(kartei_core::Error::NothingTo(_)) => return Ok(()),
            result => result?,
        };
        Ok(cx.read(|workspace| {
            workspace.window.toasts.show(Toast::info(format!("{verb}: {action}")))
        })?)
    }

    fn data_changed(&mut self, tables: Option<Vec<TableId>>) {
        self.window.messenger.send(DataChanged(tables));
        let has_lost_its_page = match self.current_table() {
            Some(table) => self.database.table(table).is_err(),
            None => !self.database.tables().is_empty(),
        };
        if has_lost_its_page {
            self.window.navigator.execute(
                Navigator::REPLACE,
                AppRoute::Database { number: self.number, page: DatabaseRoute::Start },
            );
        }
    }

    fn current_table(&self) -> Option<TableId> {
        match self.current.as_ref()? {
            WorkspacePage::NoTables(_) => None,
            WorkspacePage::Table(page) => Some(page.read(TablePage::table_id)),
        }
    }

    pub(crate) fn route_to(&self, table: TableId) -> AppRoute {
        AppRoute::Database { number: self.number, page: DatabaseRoute::Table { table } }
    }

    pub(crate) fn database(&self) -> Database {
        self.database.clone()
    }
}

impl Page for Workspace {
    type Route = AppRoute;
    const IS_CACHED: bool = false;

    async fn left(cx: Cx<Self>) -> Result<()> {
        Ok(cx.read(Self::database)?.close().await?)
    }
}

impl Outlet for Workspace {
    type Route = DatabaseRoute;
    type Page = WorkspacePage;

    fn redirect(&self, route: &DatabaseRoute) -> Option<DatabaseRoute> {
        match *route {
            DatabaseRoute::Start => {
                self.database.tables().first().map(|first| DatabaseRoute::Table { table: first.id })
            }
            DatabaseRoute::Table { table } => {
                self.database.table(table).is_err().then_some(DatabaseRoute::Start)
            }
        }
    }

    async fn build(cx: Cx<Self>, route: DatabaseRoute) -> Result<Built<Self>> {
        let DatabaseRoute::Table { table } = route else {
            return Ok(Built::page(cx.create(|_| NoTables), WorkspacePage::NoTables));
        };
        let (database, window) =
            cx.read(|workspace| (workspace.database(), workspace.window.clone()))?;
        let (table, view) = (database.table(table)?, database.last_view(table).await?);
        Ok(Built::page(
            cx.create(|cx| TablePage::new(cx, database, table, view, &window)),
            WorkspacePage::Table,
        ))
    }

    fn show(&mut self, page: WorkspacePage) {
        self.current = Some(page);
        self.cx.execute(Self::REMEMBER, self.current_table());
    }
}
