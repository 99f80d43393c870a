//! Offers a newer version of the app, and installs it.

use std::sync::Arc;

use kartei_mvvm::{Cx, Error, Result, Toast, Toasts, ViewModel, Vm, view_model};

use crate::app_state::AppState;
use crate::services::Updater;
use crate::window::WindowScope;

/// Offers a newer version, and installs it if the user agrees.
#[derive(ViewModel)]
pub(crate) struct Updates {
    /// The version on offer.
    #[observable]
    offer: Option<String>,
    has_checked: bool,
    toasts: Vm<Toasts>,
    app: Arc<AppState>,
}

#[view_model]
impl Updates {
    pub(super) fn new(app: Arc<AppState>, window: &WindowScope) -> Self {
        // Only the first window checks on its own.
        let has_checked = app.windows.has_other_than(&window.key);
        Self { offer: None, has_checked, toasts: window.toasts.clone(), app }
    }

    /// For the view to call once it has painted. Being offline is not worth a word then.
    #[command]
    async fn check_quietly(cx: Cx<Self>) -> Result<()> {
        let updater = cx.update(|own| {
            own.updater().filter(|_| !std::mem::replace(&mut own.has_checked, true))
        })?;
        if let Some(updater) = updater {
            let offer = updater
                .check()
                .await
                .inspect_err(|error| tracing::warn!(%error, "the check for updates failed"));
            cx.update(|own| own.offer = offer.unwrap_or_default())?;
        }
        Ok(())
    }

    #[command(can_execute = is_configured, label = "Check for updates", icon = "download")]
    pub(super) async fn check(cx: Cx<Self>) -> Result<()> {
        let Some(updater) = cx.read(Self::updater)? else { return Ok(()) };
        let offer = updater.check().await?;
        cx.update(|own| {
            own.toasts.show(Toast::info(if offer.is_some() {
                "There is a newer version."
            } else {
                "Kartei is up to date."
            }));
            own.offer = offer;
        })?;
        Ok(())
    }

    #[command]
    async fn install(cx: Cx<Self>) -> Result<()> {
        let Some(updater) = cx.read(Self::updater)? else { return Ok(()) };
        let app = cx.read(|own| own.app.clone())?;
        let toasts = cx.read(|own| own.toasts.clone())?;
        if app.windows.has_changed_form() {
            return Err(Error::message(
                "Save or cancel the changes in your forms first: installing may close Kartei.",
            ));
        }
        let progress = cx.clone();
        updater.install(Box::new(move |fraction| progress.set_progress(fraction))).await?;
        cx.update(|own| own.offer = None)?;
        let done = "The update is installed. It takes effect when you next start Kartei.";
        toasts.show(Toast::info(done));
        app.notify_if_in_background(done);
        Ok(())
    }

    #[command]
    fn later(&mut self, cx: &Cx<Self>) {
        cx.cancel(Self::INSTALL);
        self.offer = None;
    }

    fn updater(&self) -> Option<Arc<dyn Updater>> {
        self.app.services.updater.clone()
    }

    fn is_configured(&self) -> bool {
        self.updater().is_some()
    }
}
