//! Opens databases and `kartei://` URLs, and picks the window in which each is shown.

use std::path::Path;

use kartei_core::Database;
use kartei_mvvm::{Cx, Error, Result};

use super::model::Shell;
use crate::app_state::{OpenRequest, StartPage, WindowKind};
use crate::database::DatabaseLease;
use crate::preferences::Preferences;
use crate::routes::{AppRoute, DatabaseRoute, PageUrl};
use crate::table::TablePage;

impl Shell {
    /// Opens the database at `path`. If a window already shows it, that window stays on its current
    /// page.
    pub(super) async fn open_path(cx: &Cx<Self>, path: &Path, start_page: StartPage) -> Result<()> {
        let app = cx.read(Self::app)?;
        let lease = app.databases.open(path).await?;

        let is_shown = app.windows.showing_database(lease.number).is_some();
        let page = if start_page == StartPage::LastShown && !is_shown {
            last_shown_page(&app.preferences.get(), lease.database.path())
        } else {
            None
        };
        Self::show_in_best_window(cx, lease.clone(), page).await
    }

    /// Shows a database that has just been created. It is closed first, and then opened like any
    /// other file, so that all windows can share it.
    pub(super) async fn show_new_database(cx: &Cx<Self>, database: Database) -> Result<()> {
        database.close().await?;
        Self::open_path(cx, database.path(), StartPage::FirstTable).await
    }

    pub(super) async fn follow_url(cx: &Cx<Self>, url: PageUrl) -> Result<()> {
        let app = cx.read(Self::app)?;
        let preferences = app.preferences.get();
        let Some(path) = preferences.known_paths.get(&url.database) else {
            return Err(unknown_database_error());
        };

        let lease = app.databases.open(path).await?;
        if let Err(error) = check_url(&url, &lease.database) {
            lease.release().await?;
            return Err(error);
        }
        Self::show_in_best_window(cx, lease, Some(url.page)).await
    }

    /// Shows a database in the window that already has it open. Failing that, uses this window if
    /// it has no database, and otherwise opens a new window.
    async fn show_in_best_window(
        cx: &Cx<Self>,
        lease: DatabaseLease,
        page: Option<DatabaseRoute>,
    ) -> Result<()> {
        let app = cx.read(Self::app)?;
        let number_shown_here = cx.read(Self::database_number)?;
        if number_shown_here == Some(lease.number) || !app.supports_several_windows() {
            return Self::show_in_this_window(cx, lease, page).await;
        }

        let own_key = cx.read(|shell| shell.window.key.clone())?;
        if let Some(key) = app.windows.showing_database(lease.number)
            && key != own_key
        {
            app.open_in_window(&key, vec![OpenRequest::Page { lease, page }]);
            return Ok(());
        }

        if number_shown_here.is_none() {
            return Self::show_in_this_window(cx, lease, page).await;
        }
        app.open_window(WindowKind::Main, vec![OpenRequest::Page { lease, page }])
    }

    /// Shows a database in this window. If `page` is `None` and the window already shows the
    /// database, it stays on its current page.
    pub(super) async fn show_in_this_window(
        cx: &Cx<Self>,
        lease: DatabaseLease,
        page: Option<DatabaseRoute>,
    ) -> Result<()> {
        let is_shown = cx.read(Self::database_number)? == Some(lease.number);
        if let Some(page) = page {
            Self::show_page(cx, lease.route(page)).await?;
        } else if !is_shown {
            Self::show_page(cx, lease.route(DatabaseRoute::Start)).await?;
        }
        // The workspace has taken a lease of its own.
        lease.release().await
    }

    async fn show_page(cx: &Cx<Self>, route: AppRoute) -> Result<()> {
        // The navigator ignores a request for its current route. But the cursor may have moved off
        // that route's record, so ask the page directly to open the record again.
        if cx.read(Self::current_route)?.as_ref() == Some(&route)
            && let AppRoute::Database { page, .. } = &route
            && let DatabaseRoute::Table { record: Some(record), .. } = page
            && let Some(table_page) = cx.read(Self::table_page)?
        {
            table_page.execute(TablePage::OPEN_RECORD, *record);
            return Ok(());
        }
        Self::navigate(cx, route).await
    }

    /// Waits until the navigation has ended. If it fails, the navigator itself reports that.
    pub(super) async fn navigate(cx: &Cx<Self>, route: AppRoute) -> Result<()> {
        let navigation = cx.read(|shell| shell.window.navigator.go(route))?;
        navigation.await;
        Ok(())
    }
}

/// Returns the last shown table or view of the database at `path`, if it is in the recent list.
fn last_shown_page(preferences: &Preferences, path: &Path) -> Option<DatabaseRoute> {
    let recent = preferences.recent.iter().find(|recent| recent.path == path)?;
    Some(DatabaseRoute::to(recent.table?, recent.view))
}

/// Fails unless `database` has the page that the URL names.
fn check_url(url: &PageUrl, database: &Database) -> Result<()> {
    // The file at the remembered path may have been replaced by another database.
    if database.id() != url.database {
        return Err(unknown_database_error());
    }
    url.page.check(database)
}

fn unknown_database_error() -> Error {
    Error::message(
        "That link leads into a database that has not been opened here. Open its file once, then try again.",
    )
}
