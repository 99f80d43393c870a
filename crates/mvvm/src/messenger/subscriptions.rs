//! The table of a messenger's subscriptions.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::{Cx, ViewModel};

/// A handler with its type erased. The handler's type says which messages or requests it is for.
type AnyHandler = dyn Any + Send + Sync;

/// Says whether the subscribed view-model is alive and active.
type IsActive = Arc<dyn Fn() -> bool + Send + Sync>;

/// The subscriptions of a messenger, on all of its channels.
///
/// The table refers to handlers only weakly, since each [`Subscription`] owns its handler. No
/// handler is ever called or dropped while the table is locked.
#[derive(Default)]
pub(super) struct SubscriptionTable {
    entries: Mutex<BTreeMap<Key, Entry>>,
    next_sequence_number: AtomicU64,
}

/// Sorts the subscriptions by the type of their handler, and then by when they were made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    handler_type: TypeId,
    sequence_number: u64,
}

struct Entry {
    /// `None` for the messenger's default channel.
    channel: Option<Arc<dyn ChannelToken>>,
    recipient: Recipient<AnyHandler>,
}

impl Entry {
    fn is_on_channel(&self, channel: Option<&dyn ChannelToken>) -> bool {
        match (self.channel.as_deref(), channel) {
            (Some(own), Some(other)) => own.equals(other),
            (None, None) => true,
            _ => false,
        }
    }
}

/// A guard that unsubscribes when it is dropped. Store it in a field of the recipient.
#[must_use = "dropping a subscription ends it"]
pub struct Subscription {
    table: Weak<SubscriptionTable>,
    key: Key,
    _handler: Arc<AnyHandler>,
}

impl Drop for Subscription {
    fn drop(&mut self) {
        if let Some(table) = self.table.upgrade() {
            // Binding the entry to a variable delays its drop until the lock has been released.
            let _removed = table.entries.lock().remove(&self.key);
        }
    }
}

/// A view-model that has subscribed with a handler of type `H`.
pub(super) struct Recipient<H: ?Sized> {
    handler: Weak<H>,
    is_active: IsActive,
}

impl<H> Recipient<H> {
    /// The handler, unless the subscription has ended or the view-model is inactive. Call this at
    /// the moment of delivery, because an earlier handler may have ended this subscription.
    pub(super) fn active_handler(&self) -> Option<Arc<H>> {
        let handler = self.handler.upgrade()?;
        if (self.is_active)() { Some(handler) } else { None }
    }
}

impl Recipient<AnyHandler> {
    fn downcast<H: Any + Send + Sync>(self) -> Option<Recipient<H>> {
        // A `Weak` cannot be downcast, so the handler is upgraded for a moment.
        let handler: Arc<H> = self.handler.upgrade()?.downcast().ok()?;
        Some(Recipient { handler: Arc::downgrade(&handler), is_active: self.is_active })
    }
}

impl Clone for Recipient<AnyHandler> {
    fn clone(&self) -> Self {
        Self { handler: self.handler.clone(), is_active: self.is_active.clone() }
    }
}

impl SubscriptionTable {
    pub(super) fn add<T: ViewModel, H: Any + Send + Sync>(
        self: &Arc<Self>,
        cx: &Cx<T>,
        channel: Option<Arc<dyn ChannelToken>>,
        handler: H,
    ) -> Subscription {
        let key = Key {
            handler_type: TypeId::of::<H>(),
            sequence_number: self.next_sequence_number.fetch_add(1, Ordering::Relaxed),
        };
        let handler: Arc<AnyHandler> = Arc::new(handler);
        let cx = cx.detached_from_run();
        let recipient = Recipient {
            handler: Arc::downgrade(&handler),
            is_active: Arc::new(move || cx.is_active()),
        };
        self.entries.lock().insert(key, Entry { channel, recipient });
        Subscription { table: Arc::downgrade(self), key, _handler: handler }
    }

    /// The recipients on `channel` whose handler has the type `H`, in the order of subscription.
    pub(super) fn recipients<H: Any + Send + Sync>(
        &self,
        channel: Option<&dyn ChannelToken>,
    ) -> Vec<Recipient<H>> {
        let handler_type = TypeId::of::<H>();
        let first = Key { handler_type, sequence_number: 0 };
        let last = Key { handler_type, sequence_number: u64::MAX };

        let mut found = Vec::new();
        for (_, entry) in self.entries.lock().range(first..=last) {
            if entry.is_on_channel(channel) {
                found.push(entry.recipient.clone());
            }
        }
        // Downcasting can drop the last reference to a handler, so it happens outside the lock.
        found.into_iter().filter_map(Recipient::downcast).collect()
    }
}

/// The value that names a channel. Tokens of different types are never equal.
pub(super) trait ChannelToken: Any + Send + Sync {
    fn equals(&self, other: &dyn ChannelToken) -> bool;
}

impl<K: PartialEq + Send + Sync + 'static> ChannelToken for K {
    fn equals(&self, other: &dyn ChannelToken) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}
