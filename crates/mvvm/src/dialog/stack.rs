use serde::Serialize;
use specta::Type;
use tokio::sync::oneshot;

use super::{Prompt, Question};
use crate::{Cx, ViewModel, Vm, view_model};

/// A view-model that is shown as a dialog, and ends it through the [`Closer`] that it was given.
pub trait Dialog: ViewModel {
    /// What it gives to whoever awaits it.
    type Result: Send + 'static;

    /// Whether Escape, a click outside or the system's back may close it now.
    fn can_dismiss(&self) -> bool {
        true
    }
}

/// An app's own dialogs: a [`Vm`], or an enum of them with `#[serde(untagged)]`. Naming them in one
/// type makes a dialog without a view a type error in TypeScript.
pub trait DialogSet: Clone + Serialize + Type + Send + 'static {}

impl<D: Clone + Serialize + Type + Send + 'static> DialogSet for D {}

/// The [`DialogSet`] of an app that has only alerts and confirmations.
#[derive(Clone, Serialize, Type)]
pub enum NoDialog {}

/// A window's dialogs. One that a shown dialog opens goes on top of it; any other waits its turn.
#[derive(ViewModel)]
pub struct Dialogs<D: DialogSet = NoDialog> {
    /// In the order that they were asked for.
    entries: Vec<Entry<D>>,
}

struct Entry<D> {
    /// That of its view-model.
    id: u32,
    opener: Option<u32>,
    content: DialogContent<D>,
    can_dismiss: Box<dyn Fn() -> bool + Send>,
    /// Dropping this tells whoever awaits the dialog that it has closed.
    _open: oneshot::Sender<()>,
}

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(crate) enum DialogContent<D> {
    Prompt(Vm<Prompt>),
    Custom(D),
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ShownDialog<D> {
    id: u32,
    pub(crate) content: DialogContent<D>,
    can_dismiss: bool,
}

#[view_model]
impl<D: DialogSet> Dialogs<D> {
    /// The dialogs to draw, the top one last.
    #[computed]
    pub(crate) fn stack(&self) -> Vec<ShownDialog<D>> {
        self.shown()
            .map(|entry| ShownDialog {
                id: entry.id,
                content: entry.content.clone(),
                can_dismiss: (entry.can_dismiss)(),
            })
            .collect()
    }

    /// Closes a dialog without a result, if it is the top one and allows that.
    #[command]
    fn dismiss(&mut self, id: u32) {
        if self.shown().last().is_some_and(|top| top.id == id && (top.can_dismiss)()) {
            self.remove(id);
        }
    }

    /// Whether a dialog is open.
    pub fn has_any(&self) -> bool {
        !self.entries.is_empty()
    }

    /// Returns whether there was a dialog, even one that refused.
    pub(crate) fn dismiss_top(&mut self) -> bool {
        let top = self.shown().last().map(|top| top.id);
        top.map(|id| self.dismiss(id)).is_some()
    }

    fn shown(&self) -> impl Iterator<Item = &Entry<D>> {
        let first_opened_by = |opener| self.entries.iter().find(|entry| entry.opener == opener);
        std::iter::successors(first_opened_by(None), move |below| first_opened_by(Some(below.id)))
    }

    /// Also removes the dialogs that it has opened.
    fn remove(&mut self, id: u32) {
        self.entries.retain(|entry| entry.id != id);
        while let Some(orphan) = self.entries.iter().find(|entry| entry.opener == Some(id)) {
            self.remove(orphan.id);
        }
    }
}

impl<D: DialogSet> Default for Dialogs<D> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

/// Each of these takes the [`Cx`] of the view-model that asks. Dropping the future closes the dialog.
impl<D: DialogSet> Vm<Dialogs<D>> {
    /// Shows a message with one button.
    pub async fn alert<T: ViewModel>(&self, asker: &Cx<T>, message: Question) {
        self.open(asker, DialogContent::Prompt, |_, closer| Prompt::alert(message, closer)).await;
    }

    /// Asks a question. Dismissing it means no.
    pub async fn confirm<T: ViewModel>(&self, asker: &Cx<T>, question: Question) -> bool {
        self.open(asker, DialogContent::Prompt, |_, closer| Prompt::confirmation(question, closer))
            .await
            .is_some()
    }

    /// Shows a dialog of the app's own, and gives its result; `None` if it was cancelled or dismissed.
    ///
    /// `wrap` is its variant of the [`DialogSet`], or `identity`.
    pub async fn show<T: ViewModel, V: Dialog>(
        &self,
        asker: &Cx<T>,
        wrap: impl FnOnce(Vm<V>) -> D,
        build: impl FnOnce(&Cx<V>, Closer<V::Result>) -> V,
    ) -> Option<V::Result> {
        self.open(asker, |dialog| DialogContent::Custom(wrap(dialog)), build).await
    }

    async fn open<T: ViewModel, V: Dialog>(
        &self,
        asker: &Cx<T>,
        wrap: impl FnOnce(Vm<V>) -> DialogContent<D>,
        build: impl FnOnce(&Cx<V>, Closer<V::Result>) -> V,
    ) -> Option<V::Result> {
        let ((send_result, mut result), (_open, closed)) = (oneshot::channel(), oneshot::channel());
        let remover = |id| {
            let dialogs = self.cx();
            // Deferred, since this may happen within any update, or when any future is dropped.
            Remover(Some(Box::new(move || dialogs.defer(move |dialogs| dialogs.remove(id)))))
        };
        // One turn, so that a dialog which ends while it is being built is removed after it is added.
        let _remove_when_dropped = self.0.host.turn(|| {
            let dialog = asker.create(|cx| {
                build(cx, Closer { result: Some(send_result), remover: remover(cx.id()) })
            });
            let (id, lineage, guard) = (dialog.0.id, dialog.0.lineage.clone(), dialog.cx());
            self.update(|dialogs| {
                let opener = dialogs
                    .entries
                    .iter()
                    .rev()
                    .map(|entry| entry.id)
                    .find(|shown| lineage.contains(shown));
                let can_dismiss = Box::new(move || guard.read(V::can_dismiss).unwrap_or(true));
                dialogs.entries.push(Entry {
                    id,
                    opener,
                    content: wrap(dialog),
                    can_dismiss,
                    _open,
                });
            });
            remover(id)
        });
        closed.await.ok();
        result.try_recv().ok()
    }
}

/// How a dialog ends itself. Dropping it cancels the dialog.
pub struct Closer<R> {
    result: Option<oneshot::Sender<R>>,
    remover: Remover,
}

impl<R> Closer<R> {
    /// Closes the dialog with a result.
    pub fn close(&mut self, result: R) {
        // Whoever asked may have stopped waiting.
        drop(self.result.take().map(|sender| sender.send(result)));
        self.cancel();
    }

    /// Closes the dialog without a result.
    pub fn cancel(&mut self) {
        self.result = None;
        self.remover = Remover(None);
    }
}

/// Takes a dialog off the stack when it is dropped.
struct Remover(Option<Box<dyn FnOnce() + Send>>);

impl Drop for Remover {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|remove| remove());
    }
}
