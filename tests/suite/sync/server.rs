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

/// Makes two tests of each function, one for each kind of database.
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

/// A database for servers to run on.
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

struct Reply {
    status: StatusCode,
    json: Value,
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
        match &self.token {
            Some(token) => request.bearer_auth(token),
            None => request,
        }
    }

    fn get(&self, route: &str) -> RequestBuilder {
        self.signed(self.client.get(format!("{}/{route}", self.base)))
    }

    async fn pull(&self, after: &Cursor) -> Result<Page> {
        let reply = self.get(&format!("entries?after={}", after.0)).send().await?;
        Ok(reply.error_for_status()?.json().await?)
    }

    async fn post(&self, body: Value) -> Result<Reply> {
        let request = self.signed(self.client.post(format!("{}/entries", self.base)));
        let reply = request.json(&body).send().await?;
        Ok(Reply { status: reply.status(), json: reply.json().await? })
    }

    /// Pushes an entry that touches one record, as a client that has not read the log.
    async fn push(&self, record: u32) -> Result<Reply> {
        self.post(entry(Uuid::now_v7(), "", json!({ "records": [record] }))).await
    }

    /// Opens a WebSocket, and takes its first hint.
    async fn watch(&self) -> Result<WebSocket> {
        let mut socket = self.get("watch").upgrade().send().await?.into_websocket().await?;
        ensure!(is_hinted(&mut socket).await?);
        Ok(socket)
    }
}

fn entry(id: Uuid, after: &str, touches: Value) -> Value {
    json!({ "id": id, "after": after, "touches": touches, "body": "private" })
}

/// Waits for a hint, and returns false if the socket is closed instead.
async fn is_hinted(socket: &mut WebSocket) -> Result<bool> {
    Ok(matches!(
        tokio::time::timeout(Duration::from_secs(15), socket.next()).await?,
        Some(Ok(Message::Text(_)))
    ))
}

async fn a_bad_token_gets_nothing_over_http_or_the_websocket(backend: Backend) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let owner = backend.caller(&instance)?;
    let revoked = backend.run("token create shop")?;
    owner.push(1).await?;
    backend.run(&format!("token revoke {}", &revoked[..8]))?;
    let wrong = format!("{}{}", &owner.token.as_ref().unwrap()[..9], "0".repeat(64));
    for token in [None, Some(wrong), Some(revoked), Some(backend.run("token create other")?)] {
        let caller = Caller::new(&instance, token)?;
        let pulled = caller.get("entries").send().await?;
        assert_eq!(pulled.status(), 401);
        assert!(!pulled.text().await?.contains("private"));
        assert_eq!(caller.push(2).await?.status, 401);
        assert_eq!(caller.get("watch").upgrade().send().await?.status(), 401);
    }

    let reader = Caller::new(&instance, Some(backend.run("token create shop --read-only")?))?;
    let mut socket = reader.watch().await?;
    futures_util::SinkExt::send(
        &mut socket,
        Message::Text(entry(Uuid::now_v7(), "", json!("everything")).to_string()),
    )
    .await?;
    assert_eq!(reader.push(2).await?.json["code"], "read-only");
    let page = reader.pull(&Cursor::default()).await?;
    assert_eq!(page.entries.len(), 1);
    assert!(!page.may_write);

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
    let stays = backend.caller(&instance)?;
    let goes = backend.caller(&instance)?;
    let mut staying = stays.watch().await?;
    let mut going = goes.watch().await?;
    let listed = backend.run("token list")?;
    assert_eq!(listed.lines().filter(|line| line.contains("\tshop\tread-write\t")).count(), 2);

    backend.run(&format!("token revoke {}", goes.token.unwrap()))?;
    stays.push(1).await?;
    assert!(is_hinted(&mut staying).await?);
    assert!(!is_hinted(&mut going).await?);
    assert_eq!(backend.run("token list")?.lines().count(), 1);
    Ok(())
}

async fn a_push_is_taken_once_and_only_if_it_overlaps_nothing_unseen(
    backend: Backend,
) -> Result<()> {
    let instance = backend.serve(&[]).await?;
    let caller = backend.caller(&instance)?;
    let first = entry(Uuid::now_v7(), "", json!({ "records": [1] }));
    let pushed = caller.post(first.clone()).await?.json;
    assert_eq!(pushed["is_next"], true);
    assert_eq!(caller.post(first).await?.json, pushed);
    assert_eq!(caller.push(1).await?.json["code"], "behind");
    assert_eq!(
        caller.post(entry(Uuid::now_v7(), "", json!("everything"))).await?.json["code"],
        "behind"
    );
    assert_eq!(caller.push(2).await?.json["is_next"], false);
    assert_eq!(caller.pull(&Cursor::default()).await?.entries.len(), 2);
    for stray in [format!("1.{}", Uuid::nil().simple()), "9.x".to_owned(), "x".to_owned()] {
        assert_eq!(
            caller.post(entry(Uuid::now_v7(), &stray, json!("everything"))).await?.json["code"],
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
            ensure!(caller.push(record).await?.status == 200);
        }
        Ok(())
    }));
    let mut cursor = Cursor::default();
    let mut seen = BTreeSet::new();
    let reading = wait_until(async || {
        for entry in caller.pull(&cursor).await?.entries {
            assert!(seen.insert(entry.id));
            cursor = entry.cursor;
        }
        ensure!(seen.len() == 100, "{} have been read", seen.len());
        Ok(())
    });
    tokio::try_join!(pushing, reading)?;
    Ok(())
}

async fn limits_and_bad_requests_are_refused_clearly(backend: Backend) -> Result<()> {
    let instance = backend.serve(&["--max-body", "1000", "--max-rate", "5"]).await?;
    let caller = backend.caller(&instance)?;
    let other = backend.caller(&instance)?;
    let too_large = caller.post(json!("x".repeat(2_000))).await?;
    assert_eq!(too_large.status, 413);
    assert_eq!(too_large.json["message"], "The server takes at most 1000 bytes at once.");
    assert_eq!(caller.post(json!({ "id": 1 })).await?.json["code"], "malformed");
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
    let token = caller.token.clone().unwrap();
    let mut socket = caller.watch().await?;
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
    let token = watcher.token.clone().unwrap();
    let mut socket = watcher.watch().await?;

    let balancer = start_load_balancer(&[&doomed, &survivor]).await?;
    let a = Device::at(&balancer, "shop", &token).await?;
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
    assert_eq!(b.lines().await?.len(), 402);
    assert_eq!(b.conflicts()?, []);
    Ok(())
}

/// Passes each connection on to the first of `instances` that is still there. Returns its own address.
#[cfg(target_os = "linux")]
async fn start_load_balancer(instances: &[&Instance]) -> Result<String> {
    let mut targets: Vec<std::net::SocketAddr> = Vec::new();
    for instance in instances {
        targets.push(instance.url.replace("http://", "").parse()?);
    }
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(async move {
        while let Ok((mut client, _)) = listener.accept().await {
            let mut server = tokio::net::TcpStream::connect(&targets[..]).await.unwrap();
            tokio::spawn(
                async move { tokio::io::copy_bidirectional(&mut client, &mut server).await },
            );
        }
    });
    Ok(url)
}
