//! The shell's page: the welcome page or a workspace, and the parts of it that the shell acts on.

use std::sync::Arc;

use kartei_mvvm::{Built, Cx, Outlet, Result, Vm};
use serde::Serialize;
use specta::Type;

use super::model::Shell;
use crate::app_state::WindowHandle;
use crate::record::RecordPane;
use crate::routes::AppRoute;
use crate::table::TablePage;
use crate::welcome::Welcome;
use crate::window::DatabaseScope;
use crate::workspace::{Workspace, WorkspaceServices};

// `Outlet` makes this type public. It wraps `Screen` so that the pages themselves stay private.
#[derive(Clone, Serialize, Type)]
#[serde(transparent)]
pub struct ShellPage(Screen);

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
enum Screen {
    Welcome(Vm<Welcome>),
    Workspace(Vm<Workspace>),
}

impl Outlet for Shell {
    type Route = AppRoute;
    type Page = ShellPage;

    async fn build(cx: Cx<Self>, route: AppRoute) -> Result<Built<Self>> {
        let app = cx.read(Self::app)?;
        match route {
            AppRoute::Welcome => {
                let welcome = cx.create(|_| Welcome::new(app.preferences.clone()));
                Ok(Built::page(welcome, |page| ShellPage(Screen::Welcome(page))))
            }
            AppRoute::Database { number, .. } => {
                let window = cx.read(|shell| shell.window.clone())?;
                let services = cx.read(Self::workspace_services)?;
                let lease = app.databases.reopen(number).await?;
                let workspace = cx.create(|cx| Workspace::new(cx, lease, window, services));
                Ok(Built::outlet(workspace, |page| ShellPage(Screen::Workspace(page))))
            }
        }
    }

    fn show(&mut self, page: ShellPage) {
        self.page = Some(page);
    }
}

impl Shell {
    pub(super) fn welcome(&self) -> Option<Vm<Welcome>> {
        match &self.page {
            Some(ShellPage(Screen::Welcome(welcome))) => Some(welcome.clone()),
            _ => None,
        }
    }

    pub(super) fn workspace(&self) -> Option<Vm<Workspace>> {
        match &self.page {
            Some(ShellPage(Screen::Workspace(workspace))) => Some(workspace.clone()),
            _ => None,
        }
    }

    /// The database that is open in this window.
    pub(super) fn current_database_scope(&self) -> Option<DatabaseScope> {
        Some(self.workspace()?.read(Workspace::scope))
    }

    /// The number, in routes, of the database that is open in this window.
    pub(super) fn database_number(&self) -> Option<u32> {
        self.current_database_scope().map(|scope| scope.number)
    }

    pub(super) fn current_route(&self) -> Option<AppRoute> {
        self.navigator.read(|navigator| navigator.route().cloned())
    }

    pub(super) fn table_page(&self) -> Option<Vm<TablePage>> {
        self.workspace()?.read(Workspace::table_page)
    }

    /// The record pane, if the user has opened it.
    pub(super) fn open_pane(&self) -> Option<Vm<RecordPane>> {
        let pane = self.table_page()?.read(|page| page.pane.clone());
        if pane.read(RecordPane::is_open) { Some(pane) } else { None }
    }

    fn workspace_services(&self) -> WorkspaceServices {
        let app = &self.app;
        WorkspaceServices {
            picker: app.services.picker.clone(),
            system: app.services.system.clone(),
            windows: Arc::new(WindowHandle { app: app.clone(), key: self.window.key.clone() }),
            clipboard: app.clipboard.clone(),
            preferences: app.preferences.clone(),
            network: app.services.network.clone(),
            backups: app.services.backups.clone(),
        }
    }
}
