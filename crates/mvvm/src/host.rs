//! The host: it lets one thread at a time use the view-models, and reports their failures.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use parking_lot::{Mutex, ReentrantMutex};
use tokio::runtime::Handle;

use crate::error::catch_panic;
use crate::node::Node;
use crate::watch::Watcher;
use crate::{Cx, Failure, Outcome, ViewModel, Vm};

type FailureHandler = Arc<dyn Fn(&Failure) + Send + Sync>;
type DeferredWork = Box<dyn FnOnce() + Send>;

/// Runs an application's view-models.
///
/// All access to view-models happens in *turns*. Only one turn runs at a time, on whichever thread
/// asked for it. Turns give the same guarantees as a single UI thread: view-models may use each
/// other in any order without deadlock, and a view never sees half of an update.
#[derive(Clone)]
pub struct Host {
    shared: Arc<SharedState>,
}

struct SharedState {
    /// Locked for the duration of each turn.
    turn: ReentrantMutex<Turn>,
    runtime: Handle,
    next_id: AtomicU32,
    failure_handler: Mutex<Option<FailureHandler>>,
}

#[derive(Default)]
struct Turn {
    is_in_progress: Cell<bool>,
    /// The work to run when the outermost turn ends.
    deferred: RefCell<VecDeque<DeferredWork>>,
    /// The watcher that is registered with each view-model that is read. See `with_watcher`.
    watcher: RefCell<Option<Arc<Watcher>>>,
}

impl Turn {
    fn pop_deferred(&self) -> Option<DeferredWork> {
        self.deferred.borrow_mut().pop_front()
    }
}

/// Marks the outermost turn as ended when it is dropped, also during a panic.
struct EndTurnOnDrop<'a>(&'a Turn);

impl Drop for EndTurnOnDrop<'_> {
    fn drop(&mut self) {
        self.0.is_in_progress.set(false);
    }
}

impl Host {
    /// A host whose commands and tasks run on `runtime`.
    pub fn new(runtime: Handle) -> Self {
        let shared = SharedState {
            turn: ReentrantMutex::default(),
            runtime,
            next_id: AtomicU32::new(1),
            failure_handler: Mutex::default(),
        };
        Self { shared: Arc::new(shared) }
    }

    /// Creates another host on the same runtime, with its own turns and its own failure handler,
    /// for example one for each window.
    ///
    /// View-models of different hosts must not use each other's handles.
    pub fn sibling(&self) -> Self {
        Self::new(self.runtime().clone())
    }

    /// Creates a view-model. Commands and tasks that `build` starts begin once `build` has
    /// returned.
    pub fn create<T: ViewModel>(&self, build: impl FnOnce(&Cx<T>) -> T) -> Vm<T> {
        Vm { node: Node::create(self, &[], build) }
    }

    /// Sets the one handler for every error and panic of commands, tasks and computed properties.
    pub fn on_failure(&self, handler: impl Fn(&Failure) + Send + Sync + 'static) {
        *self.shared.failure_handler.lock() = Some(Arc::new(handler));
    }

    pub(crate) fn runtime(&self) -> &Handle {
        &self.shared.runtime
    }

    /// An id for a new view-model or connection.
    pub(crate) fn next_id(&self) -> u32 {
        self.shared.next_id.fetch_add(1, Ordering::Relaxed)
    }

    /// Blocks until no other thread is in a turn. Then runs `work`, followed by any deferred work.
    /// If this thread is within a turn already, `work` runs as a part of that turn.
    pub(crate) fn turn<R>(&self, work: impl FnOnce() -> R) -> R {
        let turn = self.shared.turn.lock();
        let is_nested = turn.is_in_progress.replace(true);
        if is_nested {
            return work();
        }
        let _end_turn = EndTurnOnDrop(&turn);
        let result = work();
        self.run_deferred();
        result
    }

    /// Runs `work` at the end of the current turn, when no view-model is borrowed. Outside a turn,
    /// `work` runs at once.
    pub(crate) fn defer(&self, work: impl FnOnce() + Send + 'static) {
        self.turn(|| {
            let turn = self.shared.turn.lock();
            turn.deferred.borrow_mut().push_back(Box::new(work));
        });
    }

    /// Runs the deferred work in order, including any work that is deferred meanwhile.
    pub(crate) fn run_deferred(&self) {
        let turn = self.shared.turn.lock();
        while let Some(work) = turn.pop_deferred() {
            work();
        }
    }

    /// Runs `work`. Each view-model that `work` reads notifies `watcher` of its next change.
    pub(crate) fn with_watcher<R>(&self, watcher: &Arc<Watcher>, work: impl FnOnce() -> R) -> R {
        let turn = self.shared.turn.lock();
        let outer_watcher = turn.watcher.replace(Some(watcher.clone()));
        let result = work();
        turn.watcher.replace(outer_watcher);
        result
    }

    pub(crate) fn current_watcher(&self) -> Option<Arc<Watcher>> {
        self.shared.turn.lock().watcher.borrow().clone()
    }

    /// Reports the failure of a view's call, and returns the outcome to send to that view.
    pub(crate) fn report_call_failure<T>(&self, failure: Failure) -> Outcome<T> {
        let outcome = Outcome::Failed(failure.error.to_string());
        self.report_failure(failure);
        outcome
    }

    /// Logs a failure, and passes it to the failure handler at the end of the turn.
    pub(crate) fn report_failure(&self, failure: Failure) {
        tracing::error!(failure.view_model, failure.member, %failure.error, "a failure was reported");
        let Some(handler) = self.shared.failure_handler.lock().clone() else {
            return;
        };
        self.defer(move || {
            let handled = catch_panic(|| {
                handler(&failure);
                Ok(())
            });
            if let Err(error) = handled {
                tracing::error!(%error, "the failure handler panicked");
            }
        });
    }
}
