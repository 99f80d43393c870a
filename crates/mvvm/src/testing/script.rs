//! Playing the user in dialogs and navigation.

use std::fmt::Debug;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use specta::Type;

use super::{PATIENCE, TestHost};
use crate::dialog::DialogContent;
use crate::watch::Watcher;
use crate::{DialogSet, Dialogs, Navigator, Prompt, Route, Vm};

impl TestHost {
    /// Waits until `look`, which reads view-models, finds something.
    ///
    /// # Panics
    /// If it never does.
    pub async fn until<R>(&self, look: impl FnMut() -> Option<R>) -> R {
        self.wait(look).await.expect("the view-models never came to the awaited state")
    }

    /// Waits for an alert or a confirmation, answers it, and returns its title.
    pub async fn answer<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>, accept: bool) -> String {
        let DialogContent::Prompt(prompt) = self.top(dialogs).await else {
            panic!("the dialog is not an alert or a confirmation")
        };
        prompt.execute(if accept { Prompt::ACCEPT } else { Prompt::CANCEL }, ()).await;
        prompt.read(|prompt| prompt.title.clone())
    }

    /// Waits for a dialog of the app's own, for the test to fill in.
    pub async fn dialog<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>) -> D {
        let DialogContent::Custom(dialog) = self.top(dialogs).await else {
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
        let current = || navigator.read(|navigator| navigator.route().cloned());
        self.wait(|| current().filter(|current| *current == route)).await;
        assert_eq!(current(), Some(route));
    }

    async fn top<D: DialogSet>(&self, dialogs: &Vm<Dialogs<D>>) -> DialogContent<D> {
        self.wait(|| dialogs.read(|dialogs| dialogs.stack().pop()))
            .await
            .expect("no dialog was opened")
            .content
    }

    async fn wait<R>(&self, mut look: impl FnMut() -> Option<R>) -> Option<R> {
        let watcher = Arc::new(Watcher { id: 0, stale: Arc::default() });
        let found = async {
            loop {
                match self.turn(|| self.watching(&watcher, &mut look)) {
                    Some(found) => return found,
                    None => watcher.stale.wake.notified().await,
                }
            }
        };
        tokio::time::timeout(PATIENCE, found).await.ok()
    }
}
