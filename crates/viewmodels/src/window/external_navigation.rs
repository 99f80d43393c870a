//! Opens a page from outside its window: through a `kartei://` URL, or in a window of its own.

use std::sync::Arc;

use kartei_mvvm::{Result, Toast};

use super::database_scope::DatabaseScope;
use super::manager::WindowManager;
use crate::routes::{DatabaseRoute, PageUrl};
use crate::services::System;

/// Copies the URL of one of a database's pages, or opens the page in a window of its own.
#[derive(Clone)]
pub(crate) struct ExternalNavigation {
    scope: DatabaseScope,
    system: Arc<dyn System>,
    windows: Arc<dyn WindowManager>,
}

impl ExternalNavigation {
    pub(crate) fn new(
        scope: DatabaseScope,
        system: Arc<dyn System>,
        windows: Arc<dyn WindowManager>,
    ) -> Self {
        Self { scope, system, windows }
    }

    pub(crate) async fn copy_url(&self, page: DatabaseRoute) -> Result<()> {
        let url = PageUrl { database: self.scope.database.id(), page };
        self.system.copy(url.to_string()).await?;
        self.scope.window.toasts.show(Toast::info("The link is on the clipboard"));
        Ok(())
    }

    pub(crate) fn can_open_window(&self) -> bool {
        self.windows.supports_several_windows()
    }

    pub(crate) async fn open_window(&self, page: DatabaseRoute) -> Result<()> {
        self.windows.open_page(self.scope.number, page).await
    }
}
