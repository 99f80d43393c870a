use std::sync::Arc;

use futures_util::future::{BoxFuture, join_all};

use super::hub::Recipient;
use super::{Messenger, Subscription};
use crate::error::catch_async;
use crate::{Cx, Result, ViewModel};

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
    /// Nobody responds to it, or the responder went away first.
    #[error("nobody replied to the request")]
    NoReply,
    /// More than one would have replied, so none was asked.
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
            std::future::ready(cx.update(|model| reply(model, request)).map_err(Into::into))
        })
    }

    /// Replies to each request of type `R`, in its own time.
    pub fn respond_async<T: ViewModel, R: Request, F>(
        &self,
        cx: &Cx<T>,
        reply: impl Fn(Cx<T>, R) -> F + Send + Sync + 'static,
    ) -> Subscription
    where
        F: Future<Output = Result<R::Reply>> + Send + 'static,
    {
        let (recipient, reply) = (cx.for_lifetime(), Arc::new(reply));
        let responder: Responder<R> = Box::new(move |request| {
            let (cx, reply) = (recipient.clone(), reply.clone());
            Box::pin(async move {
                let gone = cx.cancellation();
                match gone
                    .run_until_cancelled(catch_async(async { reply(cx, request).await }))
                    .await
                {
                    Some(Ok(reply)) => Ok(reply),
                    Some(Err(error)) if !error.is_cancelled() => {
                        Err(RequestError::Failed(error.to_string()))
                    }
                    _ => Err(RequestError::NoReply),
                }
            })
        });
        self.hub.add(cx, self.token.clone(), responder)
    }

    /// Asks the one responder.
    pub async fn request<R: Request>(&self, request: R) -> Result<R::Reply, RequestError> {
        let reply = match self.responders::<R>().as_slice() {
            [] => return Err(RequestError::NoReply),
            [responder] => responder(request),
            several => return Err(RequestError::SeveralReplies(several.len())),
        };
        reply.await
    }

    /// Asks all responders at once. Their replies come in the order of subscription.
    pub async fn collect<R: Request>(&self, request: R) -> Result<Vec<R::Reply>, RequestError> {
        let replies: Vec<_> =
            self.responders::<R>().iter().map(|responder| responder(request.clone())).collect();
        join_all(replies)
            .await
            .into_iter()
            .filter(|reply| !matches!(reply, Err(RequestError::NoReply)))
            .collect()
    }

    fn responders<R: Request>(&self) -> Vec<Arc<Responder<R>>> {
        self.hub.find(self.token.as_deref()).iter().filter_map(Recipient::listening).collect()
    }
}
