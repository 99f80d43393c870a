//! Passes core's notices of writes on to a window's view-models.
//!
//! The pages get each notice as a [`DataChanged`] message, and decide for themselves what to read
//! again. The workspace's own parts are updated here, and only if the write concerns them.

use kartei_core::Database;
use kartei_mvvm::{Cx, Navigator, Outlet, Result};
use tokio::sync::broadcast::error::RecvError;

use super::model::Workspace;
use super::sidebar::Sidebar;
use super::tabs::TabStrip;
use super::undo::UndoState;
use crate::window::DataChanged;

impl Workspace {
    /// Watches the database's notices for as long as the workspace exists.
    pub(super) fn watch_changes(cx: &Cx<Self>, database: &Database) {
        let mut notices = database.subscribe();
        cx.spawn(async move |cx| {
            loop {
                let message = match notices.recv().await {
                    Ok(notice) => DataChanged::from_notice(notice),
                    // Some notices have been missed, because writes came faster than they were
                    // read.
                    Err(RecvError::Lagged(_)) => {
                        DataChanged { is_background: true, ..DataChanged::unknown() }
                    }
                    Err(RecvError::Closed) => return Ok(()),
                };
                Self::reload_undo_state(&cx)?;
                cx.read(|workspace| workspace.data_changed(message))?;
            }
        });
    }

    /// Reloads whether there is anything to undo or redo. Updates the workspace only if that has
    /// changed, because all of the window's menus depend on the workspace.
    pub(super) fn reload_undo_state(cx: &Cx<Self>) -> Result<()> {
        let latest = cx.read(|workspace| UndoState::of(&workspace.scope.database))?;
        if latest != cx.read(|workspace| workspace.undo_state)? {
            cx.update(|workspace| workspace.undo_state = latest)?;
        }
        Ok(())
    }

    fn data_changed(&self, message: DataChanged) {
        let affects_catalogue = message.affects_catalogue();
        self.scope.window.messenger.send(message);

        if affects_catalogue {
            self.sidebar.update(Sidebar::reload_catalogue);
            self.tabs.update(TabStrip::reload_catalogue);
            self.redirect_if_needed();
        }
    }

    /// Navigates away from a deleted table or view, or from the empty page once there is a table.
    fn redirect_if_needed(&self) {
        if self.current.is_none() || self.redirect(&self.route()).is_none() {
            return;
        }
        // `REFRESH` applies redirects to whichever route is current when it runs. Going to the new
        // route directly would override a navigation that the user has requested meanwhile.
        self.scope.window.navigator.execute(Navigator::REFRESH, ());
    }
}
