//! Typed messages between view-models that hold no references to each other.
//!
//! - This file has the [`Messenger`], and its messages that need no reply.
//! - `request.rs` adds [`Request`]s, which ask for a reply.
//! - `subscriptions.rs` stores the subscriptions.

mod request;
mod subscriptions;

use std::sync::Arc;

pub use request::{Request, RequestError};
pub use subscriptions::Subscription;
use subscriptions::{ChannelToken, SubscriptionTable};

use crate::error::catch_panic;
use crate::{Cx, Field, Host, ViewModel};

type Handler<M> = Box<dyn Fn(&M) + Send + Sync>;

/// Delivers typed messages between view-models that hold no references to each other. Clones share
/// their recipients.
///
/// ```
/// use kartei_mvvm::{Cx, Messenger, Subscription, ViewModel, view_model};
///
/// struct SignedIn(String);
///
/// #[derive(ViewModel)]
/// struct Header {
///     #[observable]
///     user: Option<String>,
///     _sign_ins: Subscription,
/// }
///
/// #[view_model]
/// impl Header {
///     fn new(cx: &Cx<Self>, messenger: &Messenger) -> Self {
///         Self { user: None, _sign_ins: messenger.subscribe(cx, Self::signed_in) }
///     }
///
///     fn signed_in(&mut self, SignedIn(user): &SignedIn, _: &Cx<Self>) {
///         self.user = Some(user.clone());
///     }
/// }
/// ```
#[derive(Clone)]
pub struct Messenger {
    host: Host,
    subscriptions: Arc<SubscriptionTable>,
    /// `None` for the default channel.
    channel: Option<Arc<dyn ChannelToken>>,
}

/// The message that is sent when a field marked `#[observable(broadcast = messenger)]` changes.
#[non_exhaustive]
pub struct PropertyChanged<T, V> {
    /// The field that has changed. Compare it with a constant such as `T::NAME`.
    pub field: Field<T, V>,
    /// The value before the change.
    pub old: V,
    /// The value after the change.
    pub new: V,
}

impl Messenger {
    /// A messenger without recipients.
    pub fn new(host: &Host) -> Self {
        Self { host: host.clone(), subscriptions: Arc::default(), channel: None }
    }

    /// A messenger for the channel that `token` names. A message that is sent on a channel reaches
    /// only the recipients that have subscribed on the same channel.
    pub fn channel(&self, token: impl PartialEq + Send + Sync + 'static) -> Self {
        Self { channel: Some(Arc::new(token)), ..self.clone() }
    }

    /// Calls `handler` for each message of type `M`, as an update of the view-model.
    ///
    /// The view-model is not kept alive, and receives no messages while it is inactive.
    pub fn subscribe<T: ViewModel, M: 'static>(
        &self,
        cx: &Cx<T>,
        handler: impl Fn(&mut T, &M, &Cx<T>) + Send + Sync + 'static,
    ) -> Subscription {
        let recipient = cx.detached_from_run();
        let handler: Handler<M> = Box::new(move |message| {
            let handled = catch_panic(|| {
                recipient.update(|model| handler(model, message, &recipient))?;
                Ok(())
            });
            if let Err(error) = handled {
                recipient.report_failure(error);
            }
        });
        self.subscriptions.add(cx, self.channel.clone(), handler)
    }

    /// Delivers a message to the recipients, in the order in which they subscribed.
    ///
    /// The message is delivered at once or, if it is sent within an update, as soon as the update
    /// ends. A handler may therefore send, subscribe and unsubscribe freely.
    pub fn send<M: Send + 'static>(&self, message: M) {
        // Finding the recipients and delivering share one turn. Otherwise a handler on another
        // thread could replace its subscription in between, and miss the message.
        self.host.turn(|| {
            let recipients = self.subscriptions.recipients::<Handler<M>>(self.channel.as_deref());
            self.host.defer(move || {
                for recipient in &recipients {
                    if let Some(handler) = recipient.active_handler() {
                        handler(&message);
                    }
                }
            });
        });
    }

    #[doc(hidden)]
    pub fn broadcast<T: 'static, V: Clone + Send + 'static>(
        &self,
        field: Field<T, V>,
        old: &V,
        new: &V,
    ) {
        self.send(PropertyChanged { field, old: old.clone(), new: new.clone() });
    }
}
