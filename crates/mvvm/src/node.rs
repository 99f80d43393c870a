use std::cell::RefCell;
use std::sync::Arc;

use parking_lot::ReentrantMutex;
use tokio_util::sync::CancellationToken;

use crate::command::Runs;
use crate::property::Hooks;
use crate::watch::Watchers;
use crate::{Cx, Host, ViewModel};

type State<T> = (T, Hooks<T>);

/// A view-model and what the toolkit keeps beside it.
pub(crate) struct Node<T> {
    pub(crate) id: u32,
    pub(crate) host: Host,
    pub(crate) lifetime: CancellationToken,
    runs: parking_lot::Mutex<Runs>,
    watchers: Watchers,
    /// Locked only within a turn, so never contended: the mutex makes the `RefCell` shareable.
    /// Empty while the constructor runs.
    state: ReentrantMutex<RefCell<Option<State<T>>>>,
}

impl<T: ViewModel> Node<T> {
    pub(crate) fn create(host: &Host, build: impl FnOnce(&Cx<T>) -> T) -> Arc<Self> {
        let node = Arc::new(Self {
            id: host.next_id(),
            host: host.clone(),
            lifetime: CancellationToken::new(),
            runs: parking_lot::Mutex::default(),
            watchers: Watchers::default(),
            state: ReentrantMutex::default(),
        });
        host.turn(|| {
            let model = build(&Cx::of(&node));
            let hooks = Hooks::new(&model);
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
