//! Sync between different versions of Kartei. Other versions are played by writing to the log directly.
//!
//! - `first_release` holds this client to the bodies that the first release has written.
//! - `later_releases` gives it bodies with keys and versions that it does not know.

mod first_release;
mod later_releases;

use anyhow::{Result, ensure};
use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{Request, StatusCode, header};
use kartei_core::{Remote, sync};
use kartei_protocol::{Cursor, Footprint, Page, Push};
use kartei_tests::SyncServer;
use serde_json::Value;
use serde_json::value::RawValue;
use tower::ServiceExt;
use uuid::Uuid;

use super::device::Device;

/// A server's log, as any client could read and write it.
struct Log {
    routes: Router,
    token: String,
}

impl Log {
    async fn of(server: &SyncServer) -> Result<Self> {
        let limits = SyncServer::generous();
        let routes =
            kartei_server::router(server.store.clone(), limits, Default::default()).await?;
        Ok(Self { routes, token: server.token.clone() })
    }

    /// The log of a new server, to which `device` has moved and sent all that it holds.
    async fn filled_by(device: &mut Device) -> Result<(SyncServer, Self)> {
        let server = SyncServer::start().await?;
        device.remote = Remote::new(&server.url, SyncServer::REMOTE, false)?;
        device.token = server.token.clone();
        sync::connect(&device.database, device.remote.clone()).await?;
        device.sync().await?;
        let log = Self::of(&server).await?;
        Ok((server, log))
    }

    async fn page(&self) -> Result<Page> {
        let (_, reply) = self.call("GET", Body::empty()).await?;
        let page: Page = serde_json::from_slice(&reply)?;
        ensure!(page.remaining == 0, "the log has several pages");
        Ok(page)
    }

    async fn bodies(&self) -> Result<Vec<Value>> {
        let entries = self.page().await?.entries;
        entries.iter().map(|entry| Ok(serde_json::from_str(entry.body.get())?)).collect()
    }

    async fn end(&self) -> Result<Cursor> {
        Ok(self.page().await?.entries.pop().map(|entry| entry.cursor).unwrap_or_default())
    }

    async fn append(&self, body: &str) -> Result<()> {
        let status = self.push(self.end().await?, Footprint::Everything, body).await?;
        ensure!(status == StatusCode::OK, "the server says {status}");
        Ok(())
    }

    async fn push(&self, after: Cursor, touches: Footprint, body: &str) -> Result<StatusCode> {
        let body = RawValue::from_string(body.to_owned())?;
        let push = Push { id: Uuid::now_v7(), after, touches, body };
        let (status, _) = self.call("POST", serde_json::to_vec(&push)?.into()).await?;
        Ok(status)
    }

    async fn call(&self, method: &str, body: Body) -> Result<(StatusCode, Vec<u8>)> {
        let request = Request::builder()
            .method(method)
            .uri(format!("/v1/remotes/{}/entries", SyncServer::REMOTE))
            .header(header::AUTHORIZATION, format!("Bearer {}", self.token))
            .header(header::CONTENT_TYPE, "application/json")
            .body(body)?;
        let reply = self.routes.clone().oneshot(request).await?;
        let status = reply.status();
        Ok((status, to_bytes(reply.into_body(), usize::MAX).await?.into()))
    }
}

/// The one key of a body, which says what kind or version it is.
fn kind_of(body: &Value) -> &str {
    body.as_object().and_then(|members| members.keys().next()).map_or("", String::as_str)
}
