//! Web services whose replies a test changes as it goes, and a database that follows them.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use axum::Router;
use axum::extract::Request;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use kartei_core::{Consents, Monitor, Network, RefreshReport, Secret, Secrets, Source, live, sync};
use kartei_tests::serve;
use parking_lot::Mutex;

use crate::sync::device::Device;

type Answer = Arc<dyn Fn(&HeaderMap) -> Response + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Service {
    origin: String,
    answers: Arc<Mutex<HashMap<String, Answer>>>,
    pub(crate) requests: Arc<Mutex<Vec<HeaderMap>>>,
}

impl Service {
    pub(crate) async fn start() -> Result<Self> {
        let service = Self::default();
        let own = service.clone();
        let answer = async move |request: Request| {
            own.requests.lock().push(request.headers().clone());
            let answer = own.answers.lock().get(&request.uri().to_string()).cloned();
            answer.map_or(axum::http::StatusCode::NOT_FOUND.into_response(), |answer| {
                answer(request.headers())
            })
        };
        Ok(Self {
            origin: format!("http://{}", serve(Router::new().fallback(answer)).await?),
            ..service
        })
    }

    /// Gives the page's URL.
    pub(crate) fn put(
        &self,
        path: &str,
        reply: impl IntoResponse + Clone + Send + Sync + 'static,
    ) -> String {
        self.answer(path, move |_| reply.clone().into_response())
    }

    pub(crate) fn answer(
        &self,
        path: &str,
        answer: impl Fn(&HeaderMap) -> Response + Send + Sync + 'static,
    ) -> String {
        self.answers.lock().insert(path.to_owned(), Arc::new(answer));
        format!("{}{path}", self.origin)
    }
}

pub(crate) fn keyed(url: &str) -> Result<Source> {
    Ok(Source { key: "id".to_owned(), ..Source::at(url)? })
}

impl Device {
    /// One that never syncs.
    pub(crate) async fn alone() -> Result<Self> {
        let device = Self::at("http://127.0.0.1:1", "none", "none").await?;
        sync::disconnect(&device.database).await?;
        Ok(device)
    }

    pub(crate) fn network(&self) -> Network {
        Network {
            http: self.http.clone(),
            secrets: Secrets::default(),
            consents: Consents::new(self.folder.path().join("consents")),
        }
    }

    /// Makes `t` a live table.
    pub(crate) async fn follow(
        &self,
        source: Source,
        secret: Option<&Secret>,
    ) -> kartei_core::Result<RefreshReport> {
        let fetched = source.fetch(secret, &self.http, &Monitor::default()).await?;
        Ok(live::add_source(
            &self.database,
            "t",
            fetched.source().clone(),
            fetched.into(),
            &self.network().consents,
        )
        .await?
        .1)
    }

    pub(crate) async fn refresh(&self) -> kartei_core::Result<RefreshReport> {
        live::refresh(
            &self.database,
            self.database.table_named("t")?.id,
            &self.network(),
            &Monitor::default(),
        )
        .await
    }
}
