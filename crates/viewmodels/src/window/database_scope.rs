//! One database, as the view-models of one window use it.

use kartei_core::{Database, Edit, Field, Notation, Origin, Table, Written};
use kartei_mvvm::{Cancelled, Error, Execution, Link, Result, Toast};

use super::pending_edits::PendingEdits;
use super::window_scope::WindowScope;
use crate::routes::{AppRoute, DatabaseRoute};

/// Reads and writes one database, and navigates to its pages. Clones refer to the same window.
#[derive(Clone)]
pub(crate) struct DatabaseScope {
    /// The database's number in routes.
    pub(crate) number: u32,
    pub(crate) database: Database,
    pub(crate) pending_edits: PendingEdits,
    pub(crate) window: WindowScope,
}

impl DatabaseScope {
    pub(crate) fn new(number: u32, database: Database, window: WindowScope) -> Self {
        Self { number, database, pending_edits: PendingEdits::default(), window }
    }

    /// Queues the edit at once, even if the result is never awaited. The edit's cells count as
    /// pending until the returned future has ended.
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

    /// Converts the error of a failed write to a command's error. If the user has cancelled the
    /// write, shows a toast and returns `Cancelled`, which ends the command without an error
    /// message.
    pub(crate) fn failed_write(&self, error: kartei_core::Error) -> Error {
        if !matches!(error, kartei_core::Error::Cancelled) {
            return error.into();
        }
        self.window.toasts.show(Toast::info("Cancelled. Nothing has been changed."));
        Cancelled.into()
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.database.read_only().is_none()
    }

    /// Why a field's cells cannot be edited, or `None` if they can be.
    pub(crate) fn why_read_only(&self, field: &Field) -> Option<String> {
        if let Some(cause) = self.database.read_only() {
            return Some(kartei_core::Error::from(cause).to_string());
        }
        match field.check_editable() {
            Ok(()) => None,
            Err(error) => Some(error.to_string()),
        }
    }

    /// Whether the user can add records to a table.
    pub(crate) fn can_add_records(&self, table: &Table) -> bool {
        self.is_writable() && table.source.is_none()
    }

    /// How the user writes numbers and dates.
    pub(crate) fn notation(&self) -> Notation {
        self.database.reader().notation()
    }

    /// The navigator's route to one of this database's pages.
    pub(crate) fn route(&self, page: DatabaseRoute) -> AppRoute {
        AppRoute::Database { number: self.number, page }
    }

    /// Returns the data for a navigation button: the page's route, and whether it is the current
    /// page.
    pub(crate) fn navigation_link(&self, page: DatabaseRoute) -> Link<AppRoute> {
        self.window.navigator.link(self.route(page))
    }

    /// Starts navigating to a page. The result resolves to whether the navigation succeeded.
    pub(crate) fn go(&self, page: DatabaseRoute) -> Execution<bool> {
        self.window.navigator.go(self.route(page))
    }
}
