use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::{Cx, ViewModel};

/// A handler's type, and its place in the order of subscription.
type Key = (TypeId, u64);
type IsActive = Arc<dyn Fn() -> bool + Send + Sync>;

/// Who listens. The [`Subscription`]s own the handlers, and none is ever called under the lock.
#[derive(Default)]
pub(super) struct Hub {
    entries: Mutex<BTreeMap<Key, Entry>>,
    next: AtomicU64,
}

struct Entry {
    token: Option<Arc<dyn Token>>,
    handler: Weak<dyn Any + Send + Sync>,
    is_active: IsActive,
}

/// Messages arrive until this is dropped. Keep it in a field of the recipient.
#[must_use = "dropping a subscription ends it"]
pub struct Subscription {
    hub: Weak<Hub>,
    key: Key,
    _handler: Arc<dyn Any + Send + Sync>,
}

pub(super) struct Recipient<H> {
    handler: Weak<H>,
    is_active: IsActive,
}

impl<H> Recipient<H> {
    /// Asked at the moment of delivery, since an earlier handler may have unsubscribed this one.
    pub(super) fn listening(&self) -> Option<Arc<H>> {
        self.handler.upgrade().filter(|_| (self.is_active)())
    }
}

impl Hub {
    pub(super) fn add<T: ViewModel, H: Any + Send + Sync>(
        self: &Arc<Self>,
        cx: &Cx<T>,
        token: Option<Arc<dyn Token>>,
        handler: H,
    ) -> Subscription {
        let key = (TypeId::of::<H>(), self.next.fetch_add(1, Ordering::Relaxed));
        let (handler, cx): (Arc<dyn Any + Send + Sync>, _) = (Arc::new(handler), cx.for_lifetime());
        let entry = Entry {
            token,
            handler: Arc::downgrade(&handler),
            is_active: Arc::new(move || cx.is_active()),
        };
        self.entries.lock().insert(key, entry);
        Subscription { hub: Arc::downgrade(self), key, _handler: handler }
    }

    pub(super) fn find<H: Any + Send + Sync>(
        &self,
        token: Option<&dyn Token>,
    ) -> Vec<Recipient<H>> {
        let kind = TypeId::of::<H>();
        let is_on_channel = |entry: &&Entry| match (entry.token.as_deref(), token) {
            (Some(own), Some(wanted)) => own.equals(wanted),
            (own, wanted) => own.is_none() && wanted.is_none(),
        };
        let entries = self.entries.lock();
        let found = entries
            .range((kind, 0)..=(kind, u64::MAX))
            .map(|(_, entry)| entry)
            .filter(is_on_channel);
        let found: Vec<_> =
            found.map(|entry| (entry.handler.clone(), entry.is_active.clone())).collect();
        drop(entries);
        let typed = found.into_iter().filter_map(|(handler, is_active)| {
            Some(Recipient {
                handler: Arc::downgrade(&handler.upgrade()?.downcast().ok()?),
                is_active,
            })
        });
        typed.collect()
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let _removed = self.hub.upgrade().and_then(|hub| hub.entries.lock().remove(&self.key));
    }
}

pub(super) trait Token: Any + Send + Sync {
    fn equals(&self, other: &dyn Token) -> bool;
}

impl<K: PartialEq + Send + Sync + 'static> Token for K {
    fn equals(&self, other: &dyn Token) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}
