//! The network between the devices and the server, which loses, delays and repeats requests.

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use fastrand::Rng;
use parking_lot::Mutex;
use tower::ServiceExt;

pub(super) struct Wire {
    pub(super) server: Router,
    /// None while it works.
    pub(super) dice: Option<Rng>,
    /// Requests that arrive late, or again.
    pub(super) strays: Vec<(Parts, Bytes)>,
}

pub(super) async fn carry(wire: Arc<Mutex<Wire>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let sent = (head, to_bytes(body, usize::MAX).await.unwrap());
    let (server, fate, stray) = {
        let Wire { server, dice, strays } = &mut *wire.lock();
        let fate = dice.as_mut().map_or(9, |dice| dice.u8(..20));
        let stray = (fate >= 15 && !strays.is_empty()).then(|| strays.remove(0));
        strays.extend(matches!(fate, 0 | 1).then(|| sent.clone()));
        (server.clone(), fate, stray)
    };
    let deliver = async |(head, body): (Parts, Bytes)| {
        server.clone().oneshot(Request::from_parts(head, Body::from(body))).await.unwrap()
    };
    if let Some(stray) = stray {
        deliver(stray).await;
    }
    let reply = if matches!(fate, 1 | 2) { None } else { Some(deliver(sent).await) };
    reply.filter(|_| !matches!(fate, 3 | 4)).unwrap_or(StatusCode::BAD_GATEWAY.into_response())
}
