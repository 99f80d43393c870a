//! Builds a workspace's page for each route, and gives access to the current page's parts.

use kartei_core::{RecordId, TableId, ViewId};
use kartei_mvvm::{Built, Cx, Outlet, Page, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::model::Workspace;
use crate::record::{Form, RecordPage};
use crate::routes::{AppRoute, DatabaseRoute, TableOrView};
use crate::table::{TablePage, TableServices};

/// The page that a workspace shows.
#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(crate) enum WorkspacePage {
    NoTables(Vm<NoTables>),
    Table(Vm<TablePage>),
    Record(Vm<RecordPage>),
}

/// The page of a database that is still empty.
#[derive(ViewModel)]
pub(crate) struct NoTables;

#[view_model]
impl NoTables {}

impl Page for NoTables {
    type Route = DatabaseRoute;
}

/// The workspace is itself a page of the shell.
impl Page for Workspace {
    type Route = AppRoute;
    const IS_CACHED: bool = false;

    async fn left(cx: Cx<Self>) -> Result<()> {
        cx.read(Self::store_drafts)?;
        match cx.update(|workspace| workspace.lease.take())? {
            Some(lease) => lease.release().await,
            None => Ok(()),
        }
    }
}

impl Outlet for Workspace {
    type Route = DatabaseRoute;
    type Page = WorkspacePage;

    /// Redirects from `Start` to the first table, and away from a deleted table or view.
    fn redirect(&self, route: &DatabaseRoute) -> Option<DatabaseRoute> {
        if matches!(route, DatabaseRoute::Record { .. }) {
            // A record's page closes its own window when the record has been deleted.
            return None;
        }

        let catalogue = self.scope.database.catalogue();
        let Some(TableOrView { table, view }) = route.table_or_view() else {
            let first_table = catalogue.tables.first()?;
            return Some(DatabaseRoute::to(first_table.id, None));
        };
        if catalogue.table(table).is_err() {
            return Some(DatabaseRoute::Start);
        }
        if let Some(view) = view
            && catalogue.views_of(table).all(|saved| saved.id != view)
        {
            return Some(DatabaseRoute::to(table, None));
        }
        None
    }

    async fn build(cx: Cx<Self>, route: DatabaseRoute) -> Result<Built<Self>> {
        match route {
            DatabaseRoute::Start => {
                Ok(Built::page(cx.create(|_| NoTables), WorkspacePage::NoTables))
            }
            DatabaseRoute::Table { table, .. } => Self::build_table_page(&cx, table, None).await,
            DatabaseRoute::View { table, view } => {
                Self::build_table_page(&cx, table, Some(view)).await
            }
            DatabaseRoute::Record { table, record } => Self::build_record_page(&cx, table, record),
        }
    }

    fn show(&mut self, page: WorkspacePage) {
        let is_record_window = matches!(page, WorkspacePage::Record(_));
        self.current = Some(page);
        if !is_record_window {
            self.cx.execute(Self::REMEMBER_PAGE, ());
        }
    }
}

impl Workspace {
    /// The route of the page that is shown.
    pub(crate) fn route(&self) -> DatabaseRoute {
        match &self.current {
            Some(WorkspacePage::Table(page)) => page.read(TablePage::route),
            Some(WorkspacePage::Record(page)) => page.read(RecordPage::route),
            Some(WorkspacePage::NoTables(_)) | None => DatabaseRoute::Start,
        }
    }

    pub(crate) fn table_page(&self) -> Option<Vm<TablePage>> {
        match &self.current {
            Some(WorkspacePage::Table(page)) => Some(page.clone()),
            _ => None,
        }
    }

    /// The form that is shown, beside a table's records or alone.
    pub(crate) fn form(&self) -> Option<Vm<Form>> {
        match self.current.as_ref()? {
            WorkspacePage::NoTables(_) => None,
            WorkspacePage::Table(page) => {
                page.read(|page| page.pane.read(|pane| pane.form.clone()))
            }
            WorkspacePage::Record(page) => page.read(|page| page.form.clone()),
        }
    }

    async fn build_table_page(
        cx: &Cx<Self>,
        table: TableId,
        saved_view: Option<ViewId>,
    ) -> Result<Built<Self>> {
        let scope = cx.read(Self::scope)?;
        let services = cx.read(Self::table_services)?;
        let table = scope.database.table(table)?;
        let view = kartei_core::last_view::read(&scope.database, table.id, saved_view)?;

        let page = cx.create(|cx| TablePage::new(cx, scope, services, table, saved_view, view));
        Ok(Built::page(page, WorkspacePage::Table))
    }

    fn build_record_page(cx: &Cx<Self>, table: TableId, record: RecordId) -> Result<Built<Self>> {
        let scope = cx.read(Self::scope)?;
        let inputs = cx.read(|workspace| workspace.services.for_inputs())?;
        let external = cx.read(|workspace| workspace.external.clone())?;
        let windows = cx.read(|workspace| workspace.services.windows.clone())?;

        let page =
            cx.create(|cx| RecordPage::new(cx, scope, inputs, external, windows, table, record));
        Ok(Built::page(page, WorkspacePage::Record))
    }

    fn table_services(&self) -> TableServices {
        TableServices {
            inputs: self.services.for_inputs(),
            clipboard: self.services.clipboard.clone(),
            external: self.external.clone(),
            followers: self.followers.clone(),
            network: self.services.network.clone(),
        }
    }
}
