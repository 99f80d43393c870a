//! Networking shared by sync and live tables: the HTTP client, secrets, and the user's consent.
//!
//! - `http`: the client, which repeats a request that has failed for a temporary reason.
//! - `retry`, `breaker`: the delays between attempts, and when to stop contacting a failing server.
//! - `address`: parses a server's address, and checks whether it is safe to send a secret there.
//! - `secrets`: tokens and API keys.
//! - `consents`: the addresses that the user has agreed to contact.
//! - `error`, `tls`: turn a failure into a message for the user.

mod address;
mod breaker;
mod consents;
mod error;
mod http;
mod retry;
mod secrets;
mod tls;

pub(crate) use self::address::{host_of, is_exposed, parse_address};
pub use self::consents::Consents;
pub use self::http::Http;
pub(crate) use self::http::{EVENT_STREAM, Reply, Request, is_event_stream};
pub use self::retry::RetryPolicy;
pub use self::secrets::{Keychain, Secret, Secrets};

/// Everything needed to contact servers. A program creates one, and its clones share their state.
#[derive(Clone)]
pub struct Network {
    pub http: Http,
    pub secrets: Secrets,
    pub consents: Consents,
}
