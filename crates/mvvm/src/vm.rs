//! [`Vm`], the handle that owns a view-model.

use std::fmt;
use std::sync::Arc;

use crate::any_node::AnyNode;
use crate::node::Node;
use crate::{Command, Cx, Execution, ViewModel};

/// An owning handle to a view-model, usable from any task or thread.
///
/// Put one anywhere in an observable value to nest view-models. Dropping the last handle cancels
/// the view-model's commands and tasks.
pub struct Vm<T> {
    pub(crate) node: Arc<Node<T>>,
}

impl<T: ViewModel> Vm<T> {
    /// Reads the view-model. A computed property that calls this is computed again when the
    /// view-model changes.
    ///
    /// # Panics
    /// Panics if called within an update of the same view-model.
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.node.read(read)
    }

    /// Changes the view-model. A view gets all changes of one `update` in a single patch.
    ///
    /// # Panics
    /// Panics if called within a read or an update of the same view-model.
    pub fn update<R>(&self, update: impl FnOnce(&mut T) -> R) -> R {
        self.node.update(update)
    }

    /// Runs a command as a view would; see [`Cx::execute`].
    pub fn execute<A, R>(&self, command: Command<T, A, R>, arguments: A) -> Execution<R>
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        self.cx().execute(command, arguments)
    }

    /// Cancels the view-model's commands, and stops delivering messages to it. The same happens to
    /// each view-model that it has created and holds in a property.
    ///
    /// The navigator does this to a page that is left.
    pub fn deactivate(&self) {
        self.node.host.turn(|| self.node.deactivate(self.node.id));
    }

    /// Resumes message delivery. Messages that were sent while the view-model was inactive are
    /// lost.
    pub fn activate(&self) {
        self.node.host.turn(|| self.node.activate());
    }

    /// A handle that does not keep the view-model alive.
    pub fn cx(&self) -> Cx<T> {
        Cx::of(&self.node)
    }
}

impl<T> Clone for Vm<T> {
    fn clone(&self) -> Self {
        Self { node: self.node.clone() }
    }
}

/// Handles are equal when they point to the same view-model.
impl<T> PartialEq for Vm<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.node, &other.node)
    }
}

impl<T: ViewModel> fmt::Debug for Vm<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", T::class().name, self.node.id)
    }
}
