//! Offers a newer version of the app, and installs it.

use std::sync::Arc;

use kartei_mvvm::{Cx, Error, Result, Toast, Toasts, ViewModel, Vm, view_model};

use crate::app_state::AppState;
use crate::services::Updater;
use crate::window::WindowScope;

/// Offers a newer version, and installs it if the user agrees.
#[derive(ViewModel)]
pub(crate) struct Updates {
    /// The newer version that is available, if any.
    #[observable]
    offer: Option<String>,
    /// Whether the automatic check at startup has run, in this window or in an earlier one.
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

    /// Checks once, without telling the user of a failure such as being offline. The view calls
    /// this after its first paint.
    #[command]
    async fn check_quietly(cx: Cx<Self>) -> Result<()> {
        let Some(updater) = cx.read(Self::updater)? else { return Ok(()) };
        if cx.read(|updates| updates.has_checked)? {
            return Ok(());
        }
        cx.update(|updates| updates.has_checked = true)?;

        let offer = match updater.check().await {
            Ok(offer) => offer,
            Err(error) => {
                tracing::warn!(%error, "the check for updates failed");
                None
            }
        };
        cx.update(|updates| updates.offer = offer)?;
        Ok(())
    }

    #[command(can_execute = is_configured, label = "Check for updates", icon = "download")]
    pub(super) async fn check(cx: Cx<Self>) -> Result<()> {
        let Some(updater) = cx.read(Self::updater)? else { return Ok(()) };
        let offer = updater.check().await?;

        let message =
            if offer.is_some() { "There is a newer version." } else { "Kartei is up to date." };
        cx.update(|updates| {
            updates.toasts.show(Toast::info(message));
            updates.offer = offer;
        })?;
        Ok(())
    }

    #[command]
    async fn install(cx: Cx<Self>) -> Result<()> {
        let Some(updater) = cx.read(Self::updater)? else { return Ok(()) };
        let app = cx.read(|updates| updates.app.clone())?;
        let toasts = cx.read(|updates| updates.toasts.clone())?;
        if app.windows.has_changed_form() {
            return Err(Error::message(
                "Save or cancel the changes in your forms first: installing may close Kartei.",
            ));
        }

        let command = cx.clone();
        updater.install(Box::new(move |fraction| command.set_progress(fraction))).await?;
        cx.update(|updates| updates.offer = None)?;

        let message = "The update is installed. It takes effect when you next start Kartei.";
        toasts.show(Toast::info(message));
        app.notify_if_in_background(message);
        Ok(())
    }

    /// Dismisses the offer, and cancels a running download.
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
