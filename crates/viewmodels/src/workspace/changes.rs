//! Passes core's notices of writes on to a window's view-models.

use kartei_core::Database;
use kartei_mvvm::{Cx, Navigator, Outlet};
use tokio::sync::broadcast::error::RecvError;

use super::model::Workspace;
use super::tabs::TabStrip;
use crate::window::DataChanged;

impl Workspace {
    /// Follows the database's notices for as long as the workspace exists.
    pub(super) fn watch_changes(cx: &Cx<Self>, database: &Database) {
        let mut notices = database.subscribe();
        cx.spawn(async move |cx| {
            loop {
                let message = match notices.recv().await {
                    Ok(notice) => DataChanged::from_notice(notice),
                    // Notices have been missed, since writes come faster than they are read.
                    Err(RecvError::Lagged(_)) => {
                        DataChanged { is_background: true, ..DataChanged::unknown() }
                    }
                    Err(RecvError::Closed) => return Ok(()),
                };
                cx.update(|workspace| workspace.data_changed(message))?;
            }
        });
    }

    fn data_changed(&mut self, message: DataChanged) {
        self.scope.window.messenger.send(message);
        // The sidebar's list is computed from the database.
        self.sidebar.update(|_| ());
        self.tabs.update(TabStrip::prune);
        // A refresh follows redirects from wherever the window is by its turn. Naming the new route
        // here would overrule a navigation that the user has asked for meanwhile.
        if self.current.is_some() && self.redirect(&self.route()).is_some() {
            self.scope.window.navigator.execute(Navigator::REFRESH, ());
        }
    }
}
