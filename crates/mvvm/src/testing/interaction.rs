//! The methods of [`TestHost`] that simulate the user: they wait for states and answer dialogs.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use specta::Type;

use super::TestHost;
use super::wait::wait_for;
use crate::dialog::DialogContent;
use crate::watch::Watcher;
use crate::{DialogSet, Dialogs, Navigator, Prompt, Route, Vm};

impl TestHost {
    /// Waits until `check` returns a value. It is called again whenever a view-model that it has
    /// read changes.
    ///
    /// # Panics
    /// Panics if that has not happened after 30 seconds.
    pub async fn until<R>(&self, check: impl FnMut() -> Option<R>) -> R {
        self.try_until(check).await.expect("the view-models never came to the awaited state")
    }

    /// Waits for an alert or a confirmation, and returns its title. Accepts the dialog if `accept`
    /// is true, and otherwise cancels it.
    pub async fn answer<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>, accept: bool) -> String {
        let DialogContent::Prompt(prompt) = self.top_dialog(dialogs).await else {
            panic!("the dialog is not an alert or a confirmation")
        };
        let command = if accept { Prompt::ACCEPT } else { Prompt::CANCEL };
        prompt.execute(command, ()).await;
        prompt.read(|prompt| prompt.title.clone())
    }

    /// Waits for one of the app's own dialogs, and returns it for the test to fill in.
    pub async fn dialog<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>) -> D {
        let DialogContent::Custom(dialog) = self.top_dialog(dialogs).await else {
            panic!("the dialog is an alert or a confirmation")
        };
        dialog
    }

    /// Waits until the navigator is at `route`.
    pub async fn assert_route<R: Route + Serialize + DeserializeOwned + Type + Debug>(
        &self,
        navigator: &Vm<Navigator<R>>,
        route: R,
    ) {
        let current_route = || navigator.read(|navigator| navigator.route().cloned());
        // After a timeout, the assertion shows where the navigator is instead.
        self.try_until(|| current_route().filter(|current| *current == route)).await;
        assert_eq!(current_route(), Some(route));
    }

    async fn top_dialog<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>) -> DialogContent<D> {
        let top = self.try_until(|| dialogs.read(|dialogs| dialogs.stack().pop())).await;
        top.expect("no dialog was opened").content
    }

    /// Like [`until`](Self::until), but returns `None` after the timeout.
    async fn try_until<R>(&self, mut check: impl FnMut() -> Option<R>) -> Option<R> {
        let watcher = Watcher::without_view();
        let watched_check = || self.turn(|| self.with_watcher(&watcher, &mut check));
        wait_for(&watcher.stale, watched_check).await
    }
}
