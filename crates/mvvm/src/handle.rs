use std::fmt;
use std::sync::Arc;

use crate::bridge::Bindable;
use crate::node::Node;
use crate::{Command, Cx, Execution, ViewModel};

/// An owning handle to a view-model, usable from any task or thread.
///
/// Put one anywhere in an observable value to nest view-models. Dropping the last handle cancels
/// the view-model's commands and tasks.
pub struct Vm<T>(pub(crate) Arc<Node<T>>);

impl<T: ViewModel> Vm<T> {
    /// Reads the view-model. A computed property that does this follows the view-model's changes.
    ///
    /// # Panics
    /// Within an update of the same view-model.
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.0.read(read)
    }

    /// Changes the view-model. All that `update` changes reaches a view in one patch.
    ///
    /// # Panics
    /// Within a read or update of the same view-model.
    pub fn update<R>(&self, update: impl FnOnce(&mut T) -> R) -> R {
        self.0.update(update)
    }

    /// Runs a command as a view would; see [`Cx::execute`].
    pub fn execute<A, R>(&self, command: Command<T, A, R>, arguments: A) -> Execution<R>
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        self.cx().execute(command, arguments)
    }

    /// Cancels the view-model's commands and stops its messages, and likewise for the view-models
    /// that it has created and holds in its properties. The navigator does this to a page that is left.
    pub fn deactivate(&self) {
        self.0.host.turn(|| self.0.deactivate(self.0.id));
    }

    /// Lets messages arrive again. Those sent meanwhile are not delivered.
    pub fn activate(&self) {
        self.0.host.turn(|| self.0.activate());
    }

    /// A handle that does not keep the view-model alive.
    pub fn cx(&self) -> Cx<T> {
        Cx::of(&self.0)
    }
}

impl<T> Clone for Vm<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Handles are equal when they lead to the same view-model.
impl<T> PartialEq for Vm<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ViewModel> fmt::Debug for Vm<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", T::class().name, self.0.id)
    }
}
