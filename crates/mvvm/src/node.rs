use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Weak};

use futures_util::future::BoxFuture;
use parking_lot::{Mutex, ReentrantMutex};
use tokio_util::sync::CancellationToken;

use crate::bridge::Bindable;
use crate::command::Runs;
use crate::property::Hooks;
use crate::watch::Watchers;
use crate::{Cx, Host, Result, ViewModel};

type CloseGuard<T> = Arc<dyn Fn(Cx<T>) -> BoxFuture<'static, Result<bool>> + Send + Sync>;
type State<T> = (T, Hooks<T>);

pub(crate) struct CloseGuards<T> {
    pub(crate) asking: Vec<CloseGuard<T>>,
    /// The navigator's. It comes last, because once it agrees, the pages have been left.
    pub(crate) leaving: Option<CloseGuard<T>>,
}

/// A view-model and what the toolkit keeps beside it.
pub(crate) struct Node<T> {
    pub(crate) id: u32,
    /// Its own id, after those of the view-models through whose `Cx` it was created.
    pub(crate) lineage: Arc<[u32]>,
    pub(crate) is_active: AtomicBool,
    pub(crate) close_guards: Mutex<CloseGuards<T>>,
    /// The nested view-models that were deactivated with it.
    pub(crate) suspended: Mutex<Vec<Weak<dyn Bindable>>>,
    pub(crate) host: Host,
    pub(crate) lifetime: CancellationToken,
    runs: Mutex<Runs>,
    watchers: Watchers,
    /// Locked only within a turn, so never contended: the mutex makes the `RefCell` shareable.
    /// Empty while the constructor runs.
    state: ReentrantMutex<RefCell<Option<State<T>>>>,
}

impl<T: ViewModel> Node<T> {
    pub(crate) fn create(
        host: &Host,
        ancestors: &[u32],
        build: impl FnOnce(&Cx<T>) -> T,
    ) -> Arc<Self> {
        let id = host.next_id();
        let node = Arc::new(Self {
            id,
            lineage: ancestors.iter().copied().chain([id]).collect(),
            is_active: AtomicBool::new(true),
            close_guards: Mutex::new(CloseGuards { asking: Vec::new(), leaving: None }),
            suspended: Mutex::default(),
            host: host.clone(),
            lifetime: CancellationToken::new(),
            runs: Mutex::default(),
            watchers: Watchers::default(),
            state: ReentrantMutex::default(),
        });
        host.turn(|| {
            let mut model = build(&Cx::of(&node));
            let mut hooks = Hooks::new(&mut model);
            hooks.settle(&mut model, || Cx::of(&node));
            node.state.lock().replace(Some((model, hooks)));
        });
        node
    }

    pub(crate) fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.host.turn(|| {
            if let Some(watcher) = self.host.watcher() {
                self.watchers.add(&watcher);
            }
            let state = self.state.lock();
            match state.try_borrow().as_deref() {
                Ok(Some((model, _))) => read(model),
                _ => Self::reentered(),
            }
        })
    }

    pub(crate) fn update<R>(self: &Arc<Self>, update: impl FnOnce(&mut T) -> R) -> R {
        self.host.turn(|| {
            let state = self.state.lock();
            let mut borrowed = state.try_borrow_mut();
            let Ok(Some((model, hooks))) = borrowed.as_deref_mut() else { Self::reentered() };
            // Before the update, so that views also get what one changed before it panicked.
            self.watchers.fire();
            let result = update(model);
            hooks.settle(model, || Cx::of(self));
            result
        })
    }

    pub(crate) fn read_runs<R>(&self, read: impl FnOnce(&Runs) -> R) -> R {
        read(&self.runs.lock())
    }

    pub(crate) fn update_runs<R>(&self, update: impl FnOnce(&mut Runs) -> R) -> R {
        self.host.turn(|| {
            self.watchers.fire();
            update(&mut self.runs.lock())
        })
    }

    fn reentered() -> ! {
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
