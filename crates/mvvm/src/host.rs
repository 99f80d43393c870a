use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use parking_lot::{Mutex, ReentrantMutex};
use tokio::runtime::Handle;

use crate::error::catch;
use crate::node::Node;
use crate::watch::Watcher;
use crate::{Cx, Failure, Outcome, ViewModel, Vm};

type FailureHandler = Arc<dyn Fn(&Failure) + Send + Sync>;

/// Runs an application's view-models.
///
/// All access to them happens in *turns*, one at a time, on whichever thread asks: the guarantee
/// of a UI thread without the thread. So view-models may use each other in any order without
/// deadlock, and a view never sees half of an update.
#[derive(Clone)]
pub struct Host(Arc<Shared>);

struct Shared {
    turn: ReentrantMutex<Turn>,
    runtime: Handle,
    next_id: AtomicU32,
    on_failure: Mutex<Option<FailureHandler>>,
}

#[derive(Default)]
struct Turn {
    in_progress: Cell<bool>,
    deferred: RefCell<VecDeque<Box<dyn FnOnce() + Send>>>,
    watcher: RefCell<Option<Arc<Watcher>>>,
}

/// Ends the outermost turn, also when it unwinds.
struct EndOfTurn<'a>(&'a Turn);

impl Drop for EndOfTurn<'_> {
    fn drop(&mut self) {
        self.0.in_progress.set(false);
    }
}

impl Host {
    /// A host whose commands and tasks run on `runtime`.
    pub fn new(runtime: Handle) -> Self {
        Self(Arc::new(Shared {
            turn: ReentrantMutex::default(),
            runtime,
            next_id: AtomicU32::new(1),
            on_failure: Mutex::default(),
        }))
    }

    /// Another host on the same runtime, with its own turns and failure handler: one for each window, say.
    /// View-models of different hosts must not use each other's handles.
    pub fn sibling(&self) -> Self {
        Self::new(self.runtime().clone())
    }

    /// Creates a view-model. Commands and tasks that `build` starts begin once it has returned.
    pub fn create<T: ViewModel>(&self, build: impl FnOnce(&Cx<T>) -> T) -> Vm<T> {
        Vm(Node::create(self, &[], build))
    }

    /// Sets the one handler for every error and panic of commands, tasks and computed properties.
    pub fn on_failure(&self, handler: impl Fn(&Failure) + Send + Sync + 'static) {
        *self.0.on_failure.lock() = Some(Arc::new(handler));
    }

    pub(crate) fn runtime(&self) -> &Handle {
        &self.0.runtime
    }

    pub(crate) fn next_id(&self) -> u32 {
        self.0.next_id.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn turn<R>(&self, work: impl FnOnce() -> R) -> R {
        let turn = self.0.turn.lock();
        if turn.in_progress.replace(true) {
            return work();
        }
        let _end = EndOfTurn(&turn);
        let result = work();
        self.run_deferred();
        result
    }

    /// Runs `work` at the end of the current turn, when no view-model is borrowed.
    pub(crate) fn defer(&self, work: impl FnOnce() + Send + 'static) {
        self.turn(|| self.0.turn.lock().deferred.borrow_mut().push_back(Box::new(work)));
    }

    pub(crate) fn run_deferred(&self) {
        let turn = self.0.turn.lock();
        let next = || turn.deferred.borrow_mut().pop_front();
        while let Some(work) = next() {
            work();
        }
    }

    /// Runs `work`, and tells `watcher` when a view-model that it read next changes.
    pub(crate) fn watching<R>(&self, watcher: &Arc<Watcher>, work: impl FnOnce() -> R) -> R {
        let turn = self.0.turn.lock();
        let outer = turn.watcher.replace(Some(watcher.clone()));
        let result = work();
        turn.watcher.replace(outer);
        result
    }

    pub(crate) fn watcher(&self) -> Option<Arc<Watcher>> {
        self.0.turn.lock().watcher.borrow().clone()
    }

    /// Reports a failure, and returns it as the outcome for its caller.
    pub(crate) fn fail<T>(&self, failure: Failure) -> Outcome<T> {
        let outcome = Outcome::Failed(failure.error.to_string());
        self.report(failure);
        outcome
    }

    pub(crate) fn report(&self, failure: Failure) {
        tracing::error!(failure.view_model, failure.member, %failure.error, "a failure was reported");
        let Some(handler) = self.0.on_failure.lock().clone() else {
            return;
        };
        self.defer(move || {
            let handled = catch(|| {
                handler(&failure);
                Ok(())
            });
            if let Err(error) = handled {
                tracing::error!(%error, "the failure handler panicked");
            }
        });
    }
}
