//! The client against a network that fails, and the `Syncer` in the background.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use anyhow::{Result, ensure};
use axum::extract::Request;
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Response};
use kartei_core::{
    Error, Http, Monitor, NetError, Remote, RetryPolicy, Secret, SyncState, Syncer, sync,
};
use kartei_tests::{SyncServer, wait_until};
use tokio_util::sync::CancellationToken;

use super::device::{Device, FRUIT, converge, pair_on};

/// A server whose requests all go through `proxy`.
async fn behind<F: Future<Output = Response> + Send + 'static>(
    proxy: impl Fn(Request, Next) -> F + Clone + Send + Sync + 'static,
) -> Result<SyncServer> {
    SyncServer::with(None, SyncServer::generous(), |routes| routes.layer(from_fn(proxy))).await
}

async fn syncer(device: &Device) -> Result<Syncer> {
    let network = device.network();
    device.remote.keep_token(&network.secrets, Secret::new(&device.token)?).await;
    Ok(Syncer::start(device.database.clone(), network))
}

async fn until_state(syncer: &Syncer, is_wanted: impl Fn(&SyncState) -> bool) -> Result<()> {
    wait_until(async || {
        let state = syncer.state().borrow().clone();
        ensure!(is_wanted(&state), "it is {state:?}");
        Ok(())
    })
    .await
}

async fn until_first_line(device: &Device, line: &str) -> Result<()> {
    wait_until(async || {
        let lines = device.lines().await?;
        ensure!(lines[0] == line, "{lines:?}");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_push_whose_reply_is_lost_is_no_conflict_with_the_next_edit() -> Result<()> {
    static LOSES: AtomicBool = AtomicBool::new(false);
    let server = behind(async |request: Request, next: Next| {
        let is_lost = request.method() == Method::POST && LOSES.load(SeqCst);
        let reply = next.run(request).await;
        if is_lost { StatusCode::BAD_GATEWAY.into_response() } else { reply }
    })
    .await?;
    let (mut a, b) = pair_on(&server).await?;
    LOSES.store(true, SeqCst);
    a.set("apple", "count", "5").await?;
    assert!(a.sync().await.unwrap_err().is_temporary());
    assert_eq!(b.sync().await?.received, 1, "four tries are one entry");

    LOSES.store(false, SeqCst);
    a.restart().await?;
    a.set("apple", "count", "6").await?;
    converge(&[&a, &b]).await?;
    assert_eq!(b.lines().await?[0], "apple|6|");
    assert_eq!(b.conflicts()?, []);
    Ok(())
}

#[tokio::test]
async fn a_cancelled_first_sync_goes_on_where_it_stopped() -> Result<()> {
    let server = SyncServer::start().await?;
    let a = Device::of(&server).await?;
    let b = Device::of(&server).await?;
    a.import_several_batches().await?;
    for device in [&a, &b] {
        let stop = CancellationToken::new();
        let monitor = Monitor::new(stop.clone(), move |done| {
            if done > 0.3 {
                stop.cancel()
            }
        });
        assert!(matches!(device.session()?.sync(&monitor).await, Err(Error::Cancelled)));
        let rest = device.sync().await?;
        assert!((1..400).contains(&(rest.sent + rest.received)), "{rest:?}");
    }
    converge(&[&a, &b]).await
}

#[tokio::test]
async fn a_failing_server_is_retried_and_then_left_alone() -> Result<()> {
    static REQUESTS: AtomicUsize = AtomicUsize::new(0);
    let server = behind(async |_, _| {
        REQUESTS.fetch_add(1, SeqCst);
        StatusCode::SERVICE_UNAVAILABLE.into_response()
    })
    .await?;
    let mut device = Device::of(&server).await?;
    device.http = Http::new(RetryPolicy {
        pause: Duration::from_millis(1),
        rest: Duration::from_hours(1),
        ..RetryPolicy::default()
    });
    for requests in [4, 5, 5] {
        assert!(device.sync().await.unwrap_err().to_string().contains("503"));
        assert_eq!(REQUESTS.load(SeqCst), requests);
    }
    Ok(())
}

#[tokio::test]
async fn retry_after_is_waited_for_if_short_and_respected_if_long() -> Result<()> {
    for (wait, is_waited_for) in
        [("1", true), ("600", false), ("Fri, 01 Jan 2100 00:00:00 GMT", false)]
    {
        let requests = Arc::new(AtomicUsize::new(0));
        let counted = requests.clone();
        let server = behind(move |request, next: Next| {
            let is_first = counted.fetch_add(1, SeqCst) == 0;
            async move {
                if is_first {
                    (StatusCode::TOO_MANY_REQUESTS, [("retry-after", wait)]).into_response()
                } else {
                    next.run(request).await
                }
            }
        })
        .await?;
        let device = Device::of(&server).await?;
        if is_waited_for {
            device.sync().await?;
        } else {
            for _ in 0..2 {
                assert!(matches!(
                    device.sync().await,
                    Err(Error::Net(NetError::AskedToWait { .. }))
                ));
            }
        }
        assert_eq!(requests.load(SeqCst), 1 + usize::from(is_waited_for));
    }
    Ok(())
}

#[tokio::test]
async fn a_silent_server_a_login_page_and_a_redirect_are_each_named() -> Result<()> {
    let mut device = Device::of(&behind(async |_, _| std::future::pending().await).await?).await?;
    device.http = Http::new(RetryPolicy {
        silence: Duration::from_millis(50),
        retries: 0,
        ..RetryPolicy::default()
    });
    assert!(device.sync().await.unwrap_err().to_string().contains("too long"));
    for status in [StatusCode::OK, StatusCode::FOUND] {
        let server = behind(move |_, _| async move {
            (status, [("location", "/login")], "<html>").into_response()
        })
        .await?;
        let error = Device::of(&server).await?.sync().await.unwrap_err();
        assert!(error.to_string().contains("not answer like a Kartei server"), "{error}");
    }
    Ok(())
}

#[test]
fn plain_http_to_another_computer_needs_consent() {
    for (server, is_exposed) in [
        ("http://127.0.0.1:1", false),
        ("http://localhost", false),
        ("http://[::1]", false),
        ("https://kartei.example", false),
        ("http://kartei.example", true),
        ("http://localhost.example", true),
    ] {
        assert_eq!(
            matches!(Remote::new(server, "r", false), Err(Error::Net(NetError::PlainHttp(_)))),
            is_exposed,
            "{server}"
        );
        assert!(Remote::new(server, "r", true).is_ok());
    }
}

/// Polling is off, so that only the WebSocket can bring the edit.
#[tokio::test]
async fn the_service_pushes_an_edit_and_the_websocket_has_it_pulled() -> Result<()> {
    let server = SyncServer::start().await?;
    let (a, mut b) = pair_on(&server).await?;
    b.http = Http::new(RetryPolicy { rest: Duration::from_hours(1), ..RetryPolicy::default() });
    let syncers = [syncer(&a).await?, syncer(&b).await?];
    for count in ["5", "6"] {
        until_state(&syncers[1], |state| matches!(state, SyncState::Synced { .. })).await?;
        a.set("apple", "count", count).await?;
        until_first_line(&b, &format!("apple|{count}|")).await?;
    }
    server.store.revoke_token(&server.token).await?;
    a.set("apple", "count", "7").await?;
    until_state(&syncers[0], |state| *state == SyncState::NeedsToken { was_rejected: true }).await
}

#[tokio::test]
async fn without_a_websocket_the_service_polls_and_outlasts_an_outage() -> Result<()> {
    static IS_DOWN: AtomicBool = AtomicBool::new(true);
    let server = behind(async |request: Request, next: Next| {
        let fails = IS_DOWN.load(SeqCst) || request.uri().path().ends_with("/watch");
        if fails { StatusCode::BAD_GATEWAY.into_response() } else { next.run(request).await }
    })
    .await?;
    let a = Device::of(&server).await?;
    let b = Device::of(&server).await?;
    let syncers = [syncer(&a).await?, syncer(&b).await?];
    a.import("t.csv", FRUIT).await?;
    until_state(&syncers[0], |state| matches!(state, SyncState::Offline(_))).await?;
    assert_eq!(a.pending()?, 3);

    IS_DOWN.store(false, SeqCst);
    wait_until(async || b.row("pear").await).await?;
    b.set("apple", "count", "5").await?;
    until_first_line(&a, "apple|5|").await
}

#[tokio::test]
async fn a_server_below_a_path_may_be_named_with_a_slash_at_the_end() -> Result<()> {
    let below = |routes| axum::Router::new().nest("/kartei", routes);
    let server = SyncServer::with(None, SyncServer::generous(), below).await?;
    let address = format!("{}/kartei/", server.url);
    let device = Device::at(&address, SyncServer::REMOTE, &server.token).await?;
    device.import("t.csv", FRUIT).await?;
    converge(&[&device]).await
}

#[tokio::test]
async fn a_failure_of_tls_is_told_in_plain_words() -> Result<()> {
    let plain = SyncServer::start().await?.url.replace("http:", "https:");
    let untrusted = format!("https://{}", serve_self_signed()?);
    for (address, advice) in
        [(plain, "does not speak https"), (untrusted, "certificate is not from")]
    {
        let device = Device::at(&address, SyncServer::REMOTE, "token").await?;
        let message = device.sync().await.unwrap_err().to_string();
        assert!(message.contains(advice), "{message}");
    }
    Ok(())
}

/// Offers each client a certificate that nobody vouches for.
#[expect(deprecated, reason = "the client uses ring too")]
fn serve_self_signed() -> Result<std::net::SocketAddr> {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()])?;
    let key = rustls::pki_types::PrivateKeyDer::Pkcs8(made.signing_key.serialize_der().into());
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = rustls::ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key)?;
    let config = Arc::new(config);
    let listener = std::net::TcpListener::bind("127.0.0.1:0")?;
    let address = listener.local_addr()?;
    std::thread::spawn(move || -> Result<()> {
        for socket in listener.incoming() {
            // The handshake fails, since the client breaks it off.
            rustls::ServerConnection::new(config.clone())?.complete_io(&mut socket?).ok();
        }
        Ok(())
    });
    Ok(address)
}

#[tokio::test]
async fn a_value_that_is_chosen_before_its_rival_has_arrived_is_not_lost() -> Result<()> {
    let pushes_left = Arc::new(AtomicUsize::new(usize::MAX));
    let allowance = pushes_left.clone();
    let server = behind(move |request, next| {
        let take = |left: usize| left.checked_sub(1);
        let is_push = request.method() == Method::POST;
        let is_cut_off = is_push && allowance.fetch_update(SeqCst, SeqCst, take).is_err();
        async move {
            if is_cut_off {
                StatusCode::BAD_GATEWAY.into_response()
            } else {
                next.run(request).await
            }
        }
    });
    let server = server.await?;
    let (a, b) = pair_on(&server).await?;
    a.set("apple", "note", "chosen").await?;
    a.sync().await?;
    b.set("apple", "note", "rival").await?;
    // Only the conflict gets through.
    pushes_left.store(1, SeqCst);
    assert!(b.sync().await.is_err());
    pushes_left.store(usize::MAX, SeqCst);
    a.sync().await?;

    sync::resolve_conflict(&a.database, a.conflicts()?[0].id, kartei_core::Side::Other).await?;

    converge(&[&b, &a]).await?;
    assert_eq!(b.clashes()?, ["value: chosen / rival"]);
    Ok(())
}
