mod hub;
mod request;

use std::sync::Arc;

pub use hub::Subscription;
use hub::{Hub, Token};
pub use request::{Request, RequestError};

use crate::error::catch;
use crate::{Cx, Field, Host, ViewModel};

type Handler<M> = Box<dyn Fn(&M) + Send + Sync>;

/// Carries typed messages between view-models that do not know each other. Clones share recipients.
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
    hub: Arc<Hub>,
    token: Option<Arc<dyn Token>>,
}

/// What a field marked `#[observable(broadcast = messenger)]` sends when it changes.
#[non_exhaustive]
pub struct PropertyChanged<T, V> {
    /// Which field, to compare with a constant such as `T::NAME`.
    pub field: Field<T, V>,
    /// The value before.
    pub old: V,
    /// The value now.
    pub new: V,
}

impl Messenger {
    /// A messenger without recipients.
    pub fn new(host: &Host) -> Self {
        Self { host: host.clone(), hub: Arc::default(), token: None }
    }

    /// The channel with this token. What is sent on a channel reaches only its own recipients.
    pub fn channel(&self, token: impl PartialEq + Send + Sync + 'static) -> Self {
        Self { token: Some(Arc::new(token)), ..self.clone() }
    }

    /// Calls `handler` for each message of type `M`, as an update of the view-model.
    ///
    /// The view-model is not kept alive, and gets nothing while it is inactive.
    pub fn subscribe<T: ViewModel, M: 'static>(
        &self,
        cx: &Cx<T>,
        handler: impl Fn(&mut T, &M, &Cx<T>) + Send + Sync + 'static,
    ) -> Subscription {
        let recipient = cx.for_lifetime();
        let handler: Handler<M> = Box::new(move |message| {
            if let Err(error) =
                catch(|| Ok(recipient.update(|model| handler(model, message, &recipient))?))
            {
                recipient.report(error);
            }
        });
        self.hub.add(cx, self.token.clone(), handler)
    }

    /// Delivers a message in the order of subscription: at once or, within an update, as soon as
    /// that ends. A handler may therefore send, subscribe and unsubscribe freely.
    pub fn send<M: Send + 'static>(&self, message: M) {
        // One turn, or a handler on another thread could resubscribe in between and miss it.
        self.host.turn(|| {
            let recipients = self.hub.find::<Handler<M>>(self.token.as_deref());
            self.host.defer(move || {
                recipients
                    .iter()
                    .filter_map(hub::Recipient::listening)
                    .for_each(|handler| handler(&message))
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
