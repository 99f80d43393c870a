//! Requests: messages that ask for a reply.

use std::sync::Arc;

use futures_util::future::{BoxFuture, join_all};

use super::subscriptions::Recipient;
use super::{Messenger, Subscription};
use crate::error::catch_panic_async;
use crate::{Cx, Result, ViewModel};

/// A subscriber's handler for requests of type `R`.
type Responder<R> =
    Box<dyn Fn(R) -> BoxFuture<'static, Result<<R as Request>::Reply, RequestError>> + Send + Sync>;

/// A message that asks for a reply.
pub trait Request: Clone + Send + 'static {
    /// The type of the reply.
    type Reply: Send + 'static;
}

/// Why a [`Request`] has no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    /// The request has no responder, or the responder was dropped before it replied.
    #[error("nobody replied to the request")]
    NoReply,
    /// The request has this many responders but takes only one reply, so none of them was asked.
    #[error("{0} recipients would reply to a request that takes one reply")]
    SeveralReplies(usize),
    /// A responder returned this error, or panicked.
    #[error("{0}")]
    Failed(String),
}

impl Messenger {
    /// Replies to each request of type `R`, as an update of the view-model.
    pub fn respond<T: ViewModel, R: Request>(
        &self,
        cx: &Cx<T>,
        reply: impl Fn(&mut T, R) -> R::Reply + Send + Sync + 'static,
    ) -> Subscription {
        self.respond_async(cx, move |cx, request| {
            let result = cx.update(|model| reply(model, request));
            std::future::ready(result.map_err(Into::into))
        })
    }

    /// Replies to each request of type `R` with the result of an async function.
    pub fn respond_async<T: ViewModel, R: Request, F>(
        &self,
        cx: &Cx<T>,
        reply: impl Fn(Cx<T>, R) -> F + Send + Sync + 'static,
    ) -> Subscription
    where
        F: Future<Output = Result<R::Reply>> + Send + 'static,
    {
        let recipient = cx.detached_from_run();
        let reply = Arc::new(reply);
        let responder: Responder<R> = Box::new(move |request| {
            let cx = recipient.clone();
            let reply = reply.clone();
            Box::pin(async move {
                let view_model_dropped = cx.cancellation();
                let reply_future = catch_panic_async(async { reply(cx, request).await });
                match view_model_dropped.run_until_cancelled(reply_future).await {
                    Some(Ok(answer)) => Ok(answer),
                    Some(Err(error)) if error.is_cancelled() => Err(RequestError::NoReply),
                    Some(Err(error)) => Err(RequestError::Failed(error.to_string())),
                    None => Err(RequestError::NoReply),
                }
            })
        });
        self.subscriptions.add(cx, self.channel.clone(), responder)
    }

    /// Asks for one reply. Fails unless the request has exactly one responder.
    pub async fn request<R: Request>(&self, request: R) -> Result<R::Reply, RequestError> {
        let reply = match self.active_responders::<R>().as_slice() {
            [] => return Err(RequestError::NoReply),
            [responder] => responder(request),
            several => return Err(RequestError::SeveralReplies(several.len())),
        };
        reply.await
    }

    /// Asks all responders at once, and returns their replies in the order of subscription. A
    /// responder that is dropped before it replies is left out.
    pub async fn collect<R: Request>(&self, request: R) -> Result<Vec<R::Reply>, RequestError> {
        let mut pending_replies = Vec::new();
        for responder in self.active_responders::<R>() {
            pending_replies.push(responder(request.clone()));
        }

        let mut replies = Vec::new();
        for result in join_all(pending_replies).await {
            match result {
                Ok(reply) => replies.push(reply),
                Err(RequestError::NoReply) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(replies)
    }

    fn active_responders<R: Request>(&self) -> Vec<Arc<Responder<R>>> {
        let recipients = self.subscriptions.recipients(self.channel.as_deref());
        recipients.iter().filter_map(Recipient::active_handler).collect()
    }
}
