//! What a window can ask about the app's other windows.

use async_trait::async_trait;
use kartei_mvvm::Result;

use crate::routes::DatabaseRoute;

/// The app's windows, as seen from one of them. The app's state implements this trait, so that a
/// page can open a window without knowing what else is open.
#[async_trait]
pub(crate) trait WindowManager: Send + Sync {
    /// Whether the system lets an app have several windows, which phones do not.
    fn supports_several_windows(&self) -> bool;

    /// Whether a window besides this one is open.
    fn has_other_window(&self) -> bool;

    /// Shows a page in a new window, or raises another window that shows the page already.
    async fn open_page(&self, database_number: u32, page: DatabaseRoute) -> Result<()>;

    /// Shows `message` as a system notification, if none of the app's windows has the focus.
    fn notify_if_in_background(&self, message: &str);
}
