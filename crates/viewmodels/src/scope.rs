use std::sync::Arc;

use kartei_core::{
    Database, Edit, Field, Followers, Monitor, Notation, Origin, Syncer, Table, Written,
};
use kartei_mvvm::{Cancelled, Cx, Error, Result, Toast, ViewModel};

use crate::Services;
use crate::desk::Address;
use crate::pending_edits::PendingEdits;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::services::WindowServices;

/// What the view-models of one open database share.
#[derive(Clone)]
pub(crate) struct Scope {
    /// The database's number in routes.
    pub(crate) number: u32,
    pub(crate) database: Database,
    pub(crate) syncer: Syncer,
    pub(crate) followers: Followers,
    pub(crate) pending_edits: PendingEdits,
    pub(crate) window: WindowServices,
}

/// How a view-model tells its owner that it has changed.
pub(crate) type Notify = Arc<dyn Fn() + Send + Sync>;

impl Scope {
    pub(crate) fn write(&self, edit: Edit) -> impl Future<Output = Result<Written>> + use<> {
        let pending = self.pending_edits.track(&edit);
        let writing = self.database.write(Origin::Window, edit);
        let scope = self.clone();
        async move {
            let written = writing.await;
            drop(pending);
            written.map_err(|error| scope.failed_write(error))
        }
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.database.read_only().is_none()
    }

    /// Why a field's cells cannot be edited.
    pub(crate) fn why_read_only(&self, field: &Field) -> Option<String> {
        let of_database = self.database.read_only().map(kartei_core::Error::from);
        of_database.or_else(|| field.check_editable().err()).map(|error| error.to_string())
    }

    /// Whether the user can add records to a table.
    pub(crate) fn takes_records(&self, table: &Table) -> bool {
        self.is_writable() && table.source.is_none()
    }

    /// One that the user has cancelled is no failure.
    pub(crate) fn failed_write(&self, error: kartei_core::Error) -> Error {
        if !matches!(error, kartei_core::Error::Cancelled) {
            return error.into();
        }
        self.window.toasts.show(Toast::info("Cancelled. Nothing has been changed."));
        Cancelled.into()
    }

    pub(crate) fn route(&self, page: DatabaseRoute) -> AppRoute {
        AppRoute::Database { number: self.number, page }
    }

    pub(crate) fn notation(&self) -> Notation {
        self.window.desk.notation()
    }

    pub(crate) fn services(&self) -> &Services {
        &self.window.desk.services
    }

    pub(crate) async fn copy_link(&self, page: DatabaseRoute) -> Result<()> {
        self.services()
            .system
            .copy(Address { database: self.database.id(), page }.to_string())
            .await?;
        self.window.toasts.show(Toast::info("The link is on the clipboard"));
        Ok(())
    }

    pub(crate) async fn open_window(&self, page: DatabaseRoute) -> Result<()> {
        let desk = &self.window.desk;
        desk.show_apart(&self.window.key, desk.library.reopen(self.number).await?, page)
    }

    pub(crate) fn go(&self, page: DatabaseRoute) {
        self.window.navigator.go(self.route(page));
    }
}

/// Lets work in core report to a command, and end with it.
pub(crate) fn monitor<T: ViewModel>(cx: &Cx<T>) -> Monitor {
    let progress = cx.clone();
    Monitor::new(cx.cancellation(), move |fraction| progress.set_progress(fraction))
}
