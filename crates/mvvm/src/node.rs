//! The storage behind the handles [`Vm`](crate::Vm) and [`Cx`].

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Weak};

use futures_util::future::BoxFuture;
use parking_lot::{Mutex, ReentrantMutex};
use tokio_util::sync::CancellationToken;

use crate::any_node::AnyNode;
use crate::command::Runs;
use crate::property::Hooks;
use crate::watch::Watchers;
use crate::{Cx, Host, Result, ViewModel};

/// One view-model, together with the toolkit's state for it.
pub(crate) struct Node<T> {
    pub(crate) id: u32,
    /// The ids of the view-model's ancestors, outermost first, followed by its own id. A
    /// view-model's parent is the view-model on whose `Cx` [`Cx::create`] was called.
    pub(crate) lineage: Arc<[u32]>,
    /// An inactive view-model, such as a page that has been left, gets no messages.
    pub(crate) is_active: AtomicBool,
    pub(crate) close_guards: Mutex<CloseGuards<T>>,
    /// The nested view-models that were deactivated together with this one.
    pub(crate) deactivated_children: Mutex<Vec<Weak<dyn AnyNode>>>,
    pub(crate) host: Host,
    /// Cancelled when the node is dropped, which ends the view-model's commands and tasks.
    pub(crate) lifetime: CancellationToken,
    runs: Mutex<Runs>,
    watchers: Watchers,
    /// `None` while the view-model's constructor runs.
    ///
    /// The mutex is locked only within a turn, so nobody ever waits for it. It is there to make the
    /// `RefCell` shareable between threads.
    state: ReentrantMutex<RefCell<Option<State<T>>>>,
}

struct State<T> {
    model: T,
    hooks: Hooks<T>,
}

/// Resolves to whether the window may close.
type CloseGuard<T> = Arc<dyn Fn(Cx<T>) -> BoxFuture<'static, Result<bool>> + Send + Sync>;

/// The guards to run before the window of a root view-model closes.
pub(crate) struct CloseGuards<T> {
    /// The guards that were added with [`Cx::on_close`].
    pub(crate) app: Vec<CloseGuard<T>>,
    /// The navigator's guard. It runs the pages' guards, and leaves the pages if they all agree.
    pub(crate) navigator: Option<CloseGuard<T>>,
}

impl<T> CloseGuards<T> {
    /// Returns the guards in the order in which to run them. The navigator's guard comes last,
    /// because it has already left the pages when it returns true.
    pub(crate) fn in_order(&self) -> Vec<CloseGuard<T>> {
        let mut guards = self.app.clone();
        if let Some(navigator) = &self.navigator {
            guards.push(navigator.clone());
        }
        guards
    }
}

impl<T: ViewModel> Node<T> {
    /// Creates the node before the view-model, so that `build` can be given a working `Cx`.
    pub(crate) fn create(
        host: &Host,
        creator_lineage: &[u32],
        build: impl FnOnce(&Cx<T>) -> T,
    ) -> Arc<Self> {
        let id = host.next_id();
        let node = Arc::new(Self {
            id,
            lineage: creator_lineage.iter().copied().chain([id]).collect(),
            is_active: AtomicBool::new(true),
            close_guards: Mutex::new(CloseGuards { app: Vec::new(), navigator: None }),
            deactivated_children: Mutex::default(),
            host: host.clone(),
            lifetime: CancellationToken::new(),
            runs: Mutex::default(),
            watchers: Watchers::default(),
            state: ReentrantMutex::default(),
        });

        host.turn(|| {
            let mut model = build(&Cx::of(&node));
            let mut hooks = Hooks::new(&mut model);
            hooks.run_until_stable(&mut model, || Cx::of(&node));
            node.state.lock().replace(Some(State { model, hooks }));
        });
        node
    }

    /// Reads the view-model, and registers the host's current watcher for the next change.
    pub(crate) fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.host.turn(|| {
            if let Some(watcher) = self.host.current_watcher() {
                self.watchers.add(&watcher);
            }
            let cell = self.state.lock();
            let borrowed = cell.try_borrow();
            let Ok(Some(state)) = borrowed.as_deref() else {
                Self::panic_on_reentry();
            };
            read(&state.model)
        })
    }

    /// Changes the view-model, and then runs its hooks.
    pub(crate) fn update<R>(self: &Arc<Self>, update: impl FnOnce(&mut T) -> R) -> R {
        self.host.turn(|| {
            let cell = self.state.lock();
            let mut borrowed = cell.try_borrow_mut();
            let Ok(Some(state)) = borrowed.as_deref_mut() else {
                Self::panic_on_reentry();
            };
            // Notify before the update, so that views still get its partial changes if it panics.
            self.watchers.notify();
            let result = update(&mut state.model);
            state.hooks.run_until_stable(&mut state.model, || Cx::of(self));
            result
        })
    }

    pub(crate) fn read_runs<R>(&self, read: impl FnOnce(&Runs) -> R) -> R {
        read(&self.runs.lock())
    }

    /// Changes the state of the view-model's commands. Views see that state, so this notifies the
    /// watchers.
    pub(crate) fn update_runs<R>(&self, update: impl FnOnce(&mut Runs) -> R) -> R {
        self.host.turn(|| {
            self.watchers.notify();
            update(&mut self.runs.lock())
        })
    }

    /// Called when `state` is already borrowed in a conflicting way, or is not yet constructed.
    fn panic_on_reentry() -> ! {
        panic!(
            "{} was reached through its handle during its own constructor or update; use `self` there",
            T::class().name
        )
    }
}

impl<T> Drop for Node<T> {
    fn drop(&mut self) {
        self.lifetime.cancel();
    }
}
