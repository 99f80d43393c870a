//! The `kartei-server` program. Every test runs on SQLite and on PostgreSQL.

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use futures_util::StreamExt;
use futures_util::future::try_join_all;
use kartei_protocol::{Cursor, Page};
use kartei_tests::{Instance, Sandbox, wait_until};
use reqwest::{Client, RequestBuilder, StatusCode};
use reqwest_websocket::{Message, Upgrade, WebSocket};
use sea_orm::ConnectionTrait;
use serde_json::{Value, json};
use uuid::Uuid;

use super::device::{Device, FRUIT, converge};

macro_rules! on_both {
    ($($test:ident),*) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $test() -> anyhow::Result<()> {
                super::$test(super::Backend::new("server.sqlite".to_owned())?).await
            }
        )*}
        #[cfg(target_os = "linux")]
        mod postgres {$(
            #[tokio::test]
            async fn $test() -> anyhow::Result<()> {
                super::$test(super::Backend::postgres().await?).await
            }
        )*}
    };
}

on_both!(
    a_bad_token_gets_nothing_over_http_or_the_websocket,
    revoking_a_token_ends_its_websocket,
    a_push_is_taken_once_and_only_if_it_overlaps_nothing_unseen,
    no_cursor_skips_an_entry_among_concurrent_pushes,
    limits_and_bad_requests_are_refused_clearly,
    it_stops_cleanly_and_keeps_its_data_but_no_token
);

struct Backend {
    home: Sandbox,
    database: String,
}

/// Requests for one remote, with one token.
#[derive(Clone)]
struct Caller {
    client: Client,
    base: String,
    token: Option<String>,
}

impl Backend {
    fn new(database: String) -> Result<Self> {
        Ok(Self { home: Sandbox::new()?, database })
    }

    #[cfg(target_os = "linux")]
    async fn postgres() -> Result<Self> {
        let server = std::env::var("KARTEI_TEST_POSTGRES")
            .context("PostgreSQL is not running: use `cargo xtask test`")?;
        let name = format!("test_{}", Uuid::now_v7().simple());
        sea_orm::Database::connect(format!("{server}/postgres"))
            .await?
            .execute_unprepared(&format!("CREATE DATABASE {name}"))
            .await?;
        Self::new(format!("{server}/{name}"))
    }

    fn run(&self, line: &str) -> Result<String> {
        self.home.server(&self.database, &Vec::from_iter(line.split(' ')))
    }

    async fn serve(&self, flags: &[&str]) -> Result<Instance> {
        Instance::start(&self.home, &self.database, flags).await
    }

    fn caller(&self, instance: &Instance) -> Result<Caller> {
        Caller::new(instance, Some(self.run("token create shop")?))
    }
}

impl Caller {
    #[expect(deprecated, reason = "as in core")]
    fn new(instance: &Instance, token: Option<String>) -> Result<Self> {
        rustls::crypto::ring::default_provider().install_default().ok();
        Ok(Self {
            client: Client::builder().no_proxy().tls_certs_only([]).build()?,
            base: format!("{}/v1/remotes/shop", instance.url),
            token,
        })
    }

    fn signed(&self, request: RequestBuilder) -> RequestBuilder {
        self.token.iter().fold(request, RequestBuilder::bearer_auth)
    }

    fn get(&self, route: &str) -> RequestBuilder {
        self.signed(self.client.get(format!("{}/{route}", self.base)))
    }

    async fn pull(&self, after: &Cursor) -> Result<Page> {
        Ok(self
            .get(&format!("entries?after={}", after.0))
            .send()
            .await?
            .error_for_status()?
            .json()
            .await?)
    }

    async fn post(&self, body: Value) -> Result<(StatusCode, Value)> {
        let reply = self
            .signed(self.client.post(format!("{}/entries", self.base)))
            .json(&body)
            .send()
            .await?;
        Ok((reply.status(), reply.json().await?))
    }

    async fn push(&self, record: u32) -> Result<(StatusCode, Value)> {
        self.post(entry(Uuid::now_v7(), "", json!({ "records": [record] }))).await
    }

    /// It has had its first hint.
    async fn watch(&self) -> Result<WebSocket> {
        let mut socket = self.get("watch").upgrade().send().await?.into_websocket().await?;
        ensure!(is_hinted(&mut socket).await?);
        Ok(socket)
    }
}

fn entry(id: Uuid, after: &str, touches: Value) -> Value {
    json!({ "id": id, "after": after, "touches": touches, "body": "private" })
}

/// False if it is closed instead.
async fn is_hinted(socket: &mut WebSocket) -> Result<bool> {
    Ok(matches!(
        tokio::time::timeout(Duration::from_secs(15), socket.next()).await?,
        Some(Ok(Message::Text(_)))
    ))
}

async fn a_bad_token_gets_nothing_over_http_or_the_websocket(backend: Backend) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let (owner, revoked) = (backend.caller(&instance)?, backend.run("token create shop")?);
    owner.push(1).await?;
    backend.run(&format!("token revoke {}", &revoked[..8]))?;
    let wrong = format!("{}{}", &owner.token.as_ref().unwrap()[..9], "0".repeat(64));
    for token in [None, Some(wrong), Some(revoked), Some(backend.run("token create other")?)] {
        let caller = Caller::new(&instance, token)?;
        let pulled = caller.get("entries").send().await?;
        assert_eq!(pulled.status(), 401);
        assert!(!pulled.text().await?.contains("private"));
        assert_eq!(caller.push(2).await?.0, 401);
        assert_eq!(caller.get("watch").upgrade().send().await?.status(), 401);
    }

    let reader = Caller::new(&instance, Some(backend.run("token create shop --read-only")?))?;
    let mut socket = reader.watch().await?;
    futures_util::SinkExt::send(
        &mut socket,
        Message::Text(entry(Uuid::now_v7(), "", json!("everything")).to_string()),
    )
    .await?;
    assert_eq!(reader.push(2).await?.1["code"], "read-only");
    let page = reader.pull(&Cursor::default()).await?;
    assert_eq!((page.entries.len(), page.may_write), (1, false));

    let other = Caller {
        base: owner.base.replace("shop", "other"),
        token: Some(backend.run("token create other")?),
        ..owner
    };
    assert_eq!(other.pull(&Cursor::default()).await?.entries.len(), 0);
    Ok(())
}

async fn revoking_a_token_ends_its_websocket(backend: Backend) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let (stays, goes) = (backend.caller(&instance)?, backend.caller(&instance)?);
    let (mut staying, mut going) = (stays.watch().await?, goes.watch().await?);
    assert_eq!(
        backend
            .run("token list")?
            .lines()
            .filter(|line| line.contains("\tshop\tread-write\t"))
            .count(),
        2
    );
    backend.run(&format!("token revoke {}", goes.token.unwrap()))?;
    stays.push(1).await?;
    assert_eq!((is_hinted(&mut staying).await?, is_hinted(&mut going).await?), (true, false));
    assert_eq!(backend.run("token list")?.lines().count(), 1);
    Ok(())
}

async fn a_push_is_taken_once_and_only_if_it_overlaps_nothing_unseen(
    backend: Backend,
) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let (caller, first) =
        (backend.caller(&instance)?, entry(Uuid::now_v7(), "", json!({ "records": [1] })));
    let (_, pushed) = caller.post(first.clone()).await?;
    assert_eq!((pushed["is_next"].as_bool(), caller.post(first).await?.1), (Some(true), pushed));
    assert_eq!(caller.push(1).await?.1["code"], "behind");
    assert_eq!(
        caller.post(entry(Uuid::now_v7(), "", json!("everything"))).await?.1["code"],
        "behind"
    );
    assert_eq!(caller.push(2).await?.1["is_next"], false);
    assert_eq!(caller.pull(&Cursor::default()).await?.entries.len(), 2);
    for stray in [format!("1.{}", Uuid::nil().simple()), "9.x".to_owned(), "x".to_owned()] {
        assert_eq!(
            caller.post(entry(Uuid::now_v7(), &stray, json!("everything"))).await?.1["code"],
            "diverged"
        );
        assert_eq!(caller.get(&format!("entries?after={stray}")).send().await?.status(), 409);
    }
    Ok(())
}

async fn no_cursor_skips_an_entry_among_concurrent_pushes(backend: Backend) -> Result<()> {
    let instance = backend.serve(&["--max-rate", "100000"]).await?;
    let caller = &backend.caller(&instance)?;
    let pushing = try_join_all((0..10).map(async |writer| {
        for record in writer * 10..writer * 10 + 10 {
            ensure!(caller.push(record).await?.0 == 200);
        }
        Ok(())
    }));
    let (mut cursor, mut seen) = (Cursor::default(), BTreeSet::new());
    let reading = wait_until(async || {
        for entry in caller.pull(&cursor).await?.entries {
            assert!(seen.insert(entry.id));
            cursor = entry.cursor;
        }
        ensure!(seen.len() == 100, "{} have been read", seen.len());
        Ok(())
    });
    tokio::try_join!(pushing, reading).map(drop)
}

async fn limits_and_bad_requests_are_refused_clearly(backend: Backend) -> Result<()> {
    let instance = backend.serve(&["--max-body", "1000", "--max-rate", "5"]).await?;
    let (caller, other) = (backend.caller(&instance)?, backend.caller(&instance)?);
    let (status, refusal) = caller.post(json!("x".repeat(2_000))).await?;
    assert_eq!(
        (status.as_u16(), refusal["message"].as_str()),
        (413, Some("The server takes at most 1000 bytes at once."))
    );
    assert_eq!(caller.post(json!({ "id": 1 })).await?.1["code"], "malformed");
    let newer = caller.client.get(caller.base.replace("v1", "v2") + "/entries").send().await?;
    assert!(newer.text().await?.contains("speaks version v1"));

    let replies = try_join_all((0..40).map(|_| caller.get("entries").send())).await?;
    let refused = replies.iter().find(|reply| reply.status() == 429).context("none was refused")?;
    assert_eq!(refused.headers()["retry-after"], "1");
    other.pull(&Cursor::default()).await?;
    assert_eq!(
        caller.client.get(format!("{}/health", instance.url)).send().await?.text().await?,
        "ok\n"
    );
    Ok(())
}

async fn it_stops_cleanly_and_keeps_its_data_but_no_token(backend: Backend) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let caller = backend.caller(&instance)?;
    let (token, mut socket) = (caller.token.clone().unwrap(), caller.watch().await?);
    let a = Device::at(&instance.url, "shop", &token).await?;
    a.import("t.csv", "name\nnul \0 and 北京\n").await?;
    a.sync().await?;
    let log = instance.stop().await?;
    while is_hinted(&mut socket).await? {}
    let lines = log.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    assert!(
        lines.iter().any(|line| line["method"] == "POST" && line["status"] == 200)
            && !log.contains(&token[9..]),
        "{log}"
    );

    let url = if backend.database.contains("://") {
        backend.database.clone()
    } else {
        format!("sqlite://{}", backend.home.home().join(&backend.database).display())
    };
    let holding = format!(
        "UPDATE kartei_tokens SET created = created WHERE id || hash || created LIKE '%{}%'",
        &token[9..]
    );
    assert_eq!(
        sea_orm::Database::connect(url).await?.execute_unprepared(&holding).await?.rows_affected(),
        0
    );

    let instance = backend.serve(&[]).await?;
    let b = Device::at(&instance.url, "shop", &token).await?;
    b.sync().await?;
    assert_eq!(b.contents().await?, a.contents().await?);
    Ok(())
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn two_instances_wake_each_other_and_one_outlives_the_other() -> Result<()> {
    let backend = Backend::postgres().await?;
    let (doomed, survivor) = tokio::try_join!(backend.serve(&[]), backend.serve(&[]))?;
    let watcher = backend.caller(&survivor)?;
    let (token, mut socket) = (watcher.token.clone().unwrap(), watcher.watch().await?);

    // As a load balancer would, it turns to the other instance once the first has gone.
    let (balancer, targets) = (
        tokio::net::TcpListener::bind("127.0.0.1:0").await?,
        [&doomed, &survivor].map(|instance| instance.url.replace("http://", "")),
    );
    let a = Device::at(&format!("http://{}", balancer.local_addr()?), "shop", &token).await?;
    tokio::spawn(async move {
        while let Ok((mut client, _)) = balancer.accept().await {
            let mut server =
                tokio::net::TcpStream::connect(
                    &targets
                        .each_ref()
                        .map(|target| target.parse::<std::net::SocketAddr>().unwrap())[..],
                )
                .await
                .unwrap();
            tokio::spawn(
                async move { tokio::io::copy_bidirectional(&mut client, &mut server).await },
            );
        }
    });
    a.import("t.csv", FRUIT).await?;
    a.import_several_batches().await?;
    let killing = async {
        assert!(is_hinted(&mut socket).await?);
        assert!(a.pending()? > 0);
        drop(doomed);
        anyhow::Ok(())
    };
    tokio::try_join!(async { Ok(a.sync().await?) }, killing)?;

    let b = Device::at(&survivor.url, "shop", &token).await?;
    converge(&[&a, &b]).await?;
    assert_eq!((b.lines().await?.len(), b.conflicts()?), (402, vec![]));
    Ok(())
}
