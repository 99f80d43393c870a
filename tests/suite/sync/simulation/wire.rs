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
    /// Decides the faults. None while the network has no faults.
    pub(super) dice: Option<Rng>,
    /// Requests that arrive late, or again.
    pub(super) strays: Vec<(Parts, Bytes)>,
}

/// What happens to one request.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Delivered,
    /// It is delivered now, and once more later.
    Repeated,
    /// The device gets an error, and the server gets the request later.
    Delayed,
    RequestLost,
    ReplyLost,
    /// The oldest stray request is delivered just before it.
    BehindStray,
}

impl Wire {
    /// Also returns the stray request that is to be delivered first, if any.
    fn decide_fate(&mut self, request: &(Parts, Bytes)) -> (Fate, Option<(Parts, Bytes)>) {
        let fate = self.dice.as_mut().map_or(Fate::Delivered, Fate::roll);
        let mut stray = None;
        match fate {
            Fate::BehindStray if !self.strays.is_empty() => stray = Some(self.strays.remove(0)),
            Fate::Repeated | Fate::Delayed => self.strays.push(request.clone()),
            _ => {}
        }
        (fate, stray)
    }
}

impl Fate {
    fn roll(dice: &mut Rng) -> Self {
        match dice.u8(..20) {
            0 => Self::Repeated,
            1 => Self::Delayed,
            2 => Self::RequestLost,
            3..5 => Self::ReplyLost,
            5..15 => Self::Delivered,
            _ => Self::BehindStray,
        }
    }
}

/// Takes a request to the server and its reply back, or fails to.
pub(super) async fn carry(wire: Arc<Mutex<Wire>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let sent = (head, to_bytes(body, usize::MAX).await.unwrap());
    let server = wire.lock().server.clone();
    let (fate, stray) = wire.lock().decide_fate(&sent);
    let deliver = async |(head, body): (Parts, Bytes)| {
        server.clone().oneshot(Request::from_parts(head, Body::from(body))).await.unwrap()
    };
    if let Some(stray) = stray {
        deliver(stray).await;
    }
    match fate {
        Fate::Delivered | Fate::Repeated | Fate::BehindStray => deliver(sent).await,
        Fate::Delayed | Fate::RequestLost => StatusCode::BAD_GATEWAY.into_response(),
        Fate::ReplyLost => {
            deliver(sent).await;
            StatusCode::BAD_GATEWAY.into_response()
        }
    }
}
