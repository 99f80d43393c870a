//! Starts the app.
//!
//! [`AppState`] is defined in `app_state/state.rs`. Its `start` function is here because it names
//! the [`Shell`], which is in a later layer.

use std::sync::Arc;

use kartei_mvvm::{Host, Result};

use super::model::Shell;
use crate::app_state::{Activation, AppState, OpenRequest, StartPage, WindowKind};
use crate::services::Services;

impl AppState {
    /// Starts the app, and opens `activations` in its first window. Without any activations, that
    /// window shows the database that was open when the app last ended.
    pub fn start(
        host: &Host,
        services: Services,
        activations: Vec<Activation>,
    ) -> Result<Arc<Self>> {
        let app = Self::new(host, services, Shell::build_window);

        let mut open_requests: Vec<_> = activations.into_iter().map(OpenRequest::from).collect();
        if open_requests.is_empty()
            && let Some(path) = app.preferences.get().database_to_reopen()
        {
            open_requests.push(OpenRequest::Database { path, start_page: StartPage::LastShown });
        }

        app.open_window(WindowKind::Main, open_requests)?;
        Ok(app)
    }
}
