//! Opens a window's dialogs, and decides which of them are shown.

use serde::Serialize;
use specta::Type;
use tokio::sync::oneshot;

use super::closer::RemoveOnDrop;
use super::{Closer, Prompt, Question};
use crate::{Cx, ViewModel, Vm, view_model};

/// A view-model that is shown as a dialog. It ends the dialog through the [`Closer`] that it was
/// given.
pub trait Dialog: ViewModel {
    /// The result that the dialog returns to the code that awaits it.
    type Result: Send + 'static;

    /// Whether Escape, a click outside or the system's back button may close the dialog now.
    fn can_dismiss(&self) -> bool {
        true
    }
}

/// The type that lists an app's own dialogs: a [`Vm`], or an enum of them with
/// `#[serde(untagged)]`. Because one type names them all, a dialog without a view is a type error
/// in TypeScript.
pub trait DialogSet: Clone + Serialize + Type + Send + 'static {}

impl<D: Clone + Serialize + Type + Send + 'static> DialogSet for D {}

/// The [`DialogSet`] of an app that has only alerts and confirmations.
#[derive(Clone, Serialize, Type)]
pub enum NoDialog {}

/// A window's dialogs. If a shown dialog opens another, the new dialog goes on top of it. Any other
/// new dialog waits until the earlier dialogs have closed.
#[derive(ViewModel)]
pub struct Dialogs<D: DialogSet = NoDialog> {
    /// The shown and the waiting dialogs, in the order in which they were opened.
    open_dialogs: Vec<OpenDialog<D>>,
}

struct OpenDialog<D> {
    /// The id of the dialog's view-model.
    id: u32,
    /// The id of the dialog that opened this one, if a dialog did.
    parent_id: Option<u32>,
    content: DialogContent<D>,
    can_dismiss: Box<dyn Fn() -> bool + Send>,
    /// Never sends. It is dropped when the dialog is removed, which wakes the task in `open`.
    _closed_sender: oneshot::Sender<()>,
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
            .map(|dialog| ShownDialog {
                id: dialog.id,
                content: dialog.content.clone(),
                can_dismiss: (dialog.can_dismiss)(),
            })
            .collect()
    }

    /// Closes a dialog without a result, if it is the top one and allows that.
    #[command]
    fn dismiss(&mut self, id: u32) {
        let Some(top) = self.shown().last() else {
            return;
        };
        if top.id == id && (top.can_dismiss)() {
            self.remove(id);
        }
    }

    /// Whether a dialog is open.
    pub fn has_any(&self) -> bool {
        !self.open_dialogs.is_empty()
    }

    /// Tries to dismiss the top dialog. Returns whether there was a dialog, even if it stays open.
    pub(crate) fn dismiss_top(&mut self) -> bool {
        let Some(top) = self.shown().last() else {
            return false;
        };
        self.dismiss(top.id);
        true
    }

    /// The shown dialogs from the bottom up: the oldest dialog without a parent, then the oldest
    /// dialog that it has opened, and so on.
    fn shown(&self) -> impl Iterator<Item = &OpenDialog<D>> {
        let bottom = self.first_with_parent(None);
        std::iter::successors(bottom, |below| self.first_with_parent(Some(below.id)))
    }

    fn first_with_parent(&self, parent_id: Option<u32>) -> Option<&OpenDialog<D>> {
        self.open_dialogs.iter().find(|dialog| dialog.parent_id == parent_id)
    }

    /// Returns the id of the newest open dialog in `lineage`. If `lineage` belongs to a new dialog,
    /// that is the dialog that opened it.
    fn find_parent(&self, lineage: &[u32]) -> Option<u32> {
        let parent = self.open_dialogs.iter().rfind(|dialog| lineage.contains(&dialog.id))?;
        Some(parent.id)
    }

    /// Removes a dialog, and the dialogs that it has opened.
    fn remove(&mut self, id: u32) {
        self.open_dialogs.retain(|dialog| dialog.id != id);
        while let Some(child) = self.first_with_parent(Some(id)) {
            self.remove(child.id);
        }
    }
}

impl<D: DialogSet> Default for Dialogs<D> {
    fn default() -> Self {
        Self { open_dialogs: Vec::new() }
    }
}

/// The ways to open a dialog. In each, `opener` is the [`Cx`] of the view-model that opens the
/// dialog, and dropping the future closes the dialog.
impl<D: DialogSet> Vm<Dialogs<D>> {
    /// Shows a message with one button.
    pub async fn alert<T: ViewModel>(&self, opener: &Cx<T>, message: Question) {
        self.open(opener, DialogContent::Prompt, |_, closer| Prompt::alert(message, closer)).await;
    }

    /// Asks a question, and returns whether the user said yes. Dismissing the dialog means no.
    pub async fn confirm<T: ViewModel>(&self, opener: &Cx<T>, question: Question) -> bool {
        let build = |_: &Cx<Prompt>, closer| Prompt::confirmation(question, closer);
        let answer = self.open(opener, DialogContent::Prompt, build).await;
        answer.is_some()
    }

    /// Shows one of the app's own dialogs. Returns the dialog's result, or `None` if the dialog was
    /// cancelled or dismissed.
    ///
    /// `wrap` is the dialog's variant of the [`DialogSet`] enum, or `identity` if the set is a
    /// `Vm`.
    pub async fn show<T: ViewModel, V: Dialog>(
        &self,
        opener: &Cx<T>,
        wrap: impl FnOnce(Vm<V>) -> D,
        build: impl FnOnce(&Cx<V>, Closer<V::Result>) -> V,
    ) -> Option<V::Result> {
        self.open(opener, |dialog| DialogContent::Custom(wrap(dialog)), build).await
    }

    /// Builds a dialog, adds it to the open dialogs, and waits until it has been removed again.
    async fn open<T: ViewModel, V: Dialog>(
        &self,
        opener: &Cx<T>,
        wrap: impl FnOnce(Vm<V>) -> DialogContent<D>,
        build: impl FnOnce(&Cx<V>, Closer<V::Result>) -> V,
    ) -> Option<V::Result> {
        let (result_sender, mut result) = oneshot::channel();
        let (closed_sender, closed) = oneshot::channel();

        // Building and adding share one turn. A removal is deferred to the end of the turn, so a
        // dialog that ends while it is being built is still removed after it has been added.
        let _remove_if_future_is_dropped = self.node.host.turn(|| {
            let dialog = opener.create(|cx| {
                let closer = Closer::new(result_sender, self.remove_on_drop(cx.id()));
                build(cx, closer)
            });
            let id = dialog.node.id;
            self.add(dialog, wrap, closed_sender);
            self.remove_on_drop(id)
        });

        // Nothing is ever sent on this channel. The wait ends when the sender is dropped.
        closed.await.ok();
        result.try_recv().ok()
    }

    fn add<V: Dialog>(
        &self,
        dialog: Vm<V>,
        wrap: impl FnOnce(Vm<V>) -> DialogContent<D>,
        closed_sender: oneshot::Sender<()>,
    ) {
        let dialog_cx = dialog.cx();
        let can_dismiss = move || dialog_cx.read(V::can_dismiss).unwrap_or(true);
        self.update(|dialogs| {
            let open_dialog = OpenDialog {
                id: dialog.node.id,
                parent_id: dialogs.find_parent(&dialog.node.lineage),
                content: wrap(dialog),
                can_dismiss: Box::new(can_dismiss),
                _closed_sender: closed_sender,
            };
            dialogs.open_dialogs.push(open_dialog);
        });
    }

    /// Returns a guard that removes the dialog `id` when the guard is dropped.
    fn remove_on_drop(&self, id: u32) -> RemoveOnDrop {
        let cx = self.cx();
        // The removal is deferred, because the guard may be dropped within any update, or together
        // with any future.
        RemoveOnDrop::new(move || cx.defer_update(move |dialogs| dialogs.remove(id)))
    }
}
