//! Runs a window's open requests one at a time, and dispatches each to its handler.

use kartei_core::Database;
use kartei_mvvm::{Cx, Error, Outcome, Result};

use super::model::Shell;
use crate::app_state::OpenRequest;
use crate::routes::PageUrl;

impl Shell {
    /// Runs the requests through the `load` command. Waits if `load` is busy opening a page. Fails
    /// if it is busy with slow work such as an import.
    pub(super) async fn request(cx: &Cx<Self>, open_requests: Vec<OpenRequest>) -> Result<()> {
        if open_requests.is_empty() {
            return Ok(());
        }

        let page_lock = cx.read(|shell| shell.page_lock.clone())?;
        let page_guard = page_lock.lock_owned().await;
        let outcome = if open_requests.iter().all(OpenRequest::only_opens_page) {
            let outcome = cx.execute(Self::LOAD, open_requests).await;
            drop(page_guard);
            outcome
        } else {
            // Slow work does not hold the lock, so that later requests are refused and do not wait.
            drop(page_guard);
            cx.execute(Self::LOAD, open_requests).await
        };

        if matches!(outcome, Outcome::Refused(_)) {
            let activity = cx.read(|shell| shell.activity.clone())?;
            return Err(Error::message(format!(
                "{activity} has not finished. Wait for it or cancel it, then try again."
            )));
        }
        Ok(())
    }

    pub(super) async fn carry_out(cx: &Cx<Self>, open_request: OpenRequest) -> Result<()> {
        match open_request {
            OpenRequest::NewDatabase(path) => {
                let database = Database::create(&path).await?;
                Self::show_new_database(cx, database).await
            }
            OpenRequest::Database { path, start_page } => {
                Self::open_path(cx, &path, start_page).await
            }
            OpenRequest::Url(url) => Self::follow_url(cx, PageUrl::parse(&url)?).await,
            OpenRequest::Page { lease, page } => Self::show_in_this_window(cx, lease, page).await,
            OpenRequest::Import(sources) => Self::preview_and_import(cx, sources).await,
            OpenRequest::Sample => Self::add_sample(cx).await,
            OpenRequest::Template(template) => Self::add_template(cx, template).await,
            OpenRequest::LiveTable(choice) => Self::add_live_table(cx, *choice).await,
            OpenRequest::Restore(backup) => Self::restore_backup(cx, backup).await,
            OpenRequest::Join(remote) => Self::join_remote(cx, remote).await,
        }
    }
}
