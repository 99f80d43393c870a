//! The small part of the app's state that a window's pages may use.

use std::sync::Arc;

use async_trait::async_trait;
use kartei_mvvm::Result;

use super::open_request::OpenRequest;
use super::state::{AppState, WindowKind};
use crate::routes::DatabaseRoute;
use crate::window::WindowManager;

/// The [`WindowManager`] for the window with this key.
pub(crate) struct WindowHandle {
    pub(crate) app: Arc<AppState>,
    pub(crate) key: String,
}

#[async_trait]
impl WindowManager for WindowHandle {
    fn supports_several_windows(&self) -> bool {
        self.app.supports_several_windows()
    }

    fn has_other_window(&self) -> bool {
        self.app.windows.has_other_than(&self.key)
    }

    async fn open_page(&self, database_number: u32, page: DatabaseRoute) -> Result<()> {
        let lease = self.app.databases.reopen(database_number).await?;
        let route = lease.route(page.clone());
        if let Some(other_window) = self.app.windows.showing_route(&route, &self.key) {
            self.app.open_in_window(&other_window, Vec::new());
            return Ok(());
        }

        let kind = match page {
            DatabaseRoute::Record { .. } => WindowKind::Record,
            _ => WindowKind::Main,
        };
        self.app.open_window(kind, vec![OpenRequest::Page { lease, page: Some(page) }])
    }

    fn notify_if_in_background(&self, message: &str) {
        self.app.notify_if_in_background(message);
    }
}
