//! The real window on a live table, while a WebSocket floods it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use axum::Router;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::routing::get;
use futures_util::SinkExt;
use kartei_tests::{Desktop, Window, serve, wait_until};

use crate::report::{memory, milliseconds, quantile};
use crate::window::frames;

const MESSAGES_PER_SECOND: u64 = 10_000;
const KEYS: u64 = 5_000;
const TICKS_PER_SECOND: u64 = 100;
const KEY_PRESSES: u32 = 20;
const MINUTES: u32 = 3;

static IS_FLOODING: AtomicBool = AtomicBool::new(true);
static SENT: AtomicU64 = AtomicU64::new(0);

pub(crate) async fn run() -> Result<()> {
    let address = serve(
        Router::new().route("/", get(async |upgrade: WebSocketUpgrade| upgrade.on_upgrade(flood))),
    )
    .await?;
    let desktop = Desktop::start()?;
    tokio::task::block_in_place(|| {
        desktop.cli(&["source", "add", "d.kartei", "t", &format!("ws://{address}"), "--key", "id"])
    })?;
    IS_FLOODING.store(false, SeqCst);
    let software = [("WEBKIT_DISABLE_COMPOSITING_MODE", "1".to_owned())];
    let app =
        desktop.launch_program(&kartei_tests::binary("kartei")?, &["d.kartei"], &software).await?;
    app.click_cell(1, 1).await?;

    println!(
        "\n| Stream | Messages a second | Median frame, ms | 95% of frames | Key to paint, ms | Rust process, MB |\n|---|---|---|---|---|---|"
    );
    measure(&app, "Quiet", Duration::ZERO).await?;
    IS_FLOODING.store(true, SeqCst);
    for minute in 1..=MINUTES {
        measure(&app, &format!("Minute {minute}"), Duration::from_mins(1)).await?;
    }

    IS_FLOODING.store(false, SeqCst);
    let stop = Instant::now();
    wait_until(async || {
        let last = format!("number={}", SENT.load(SeqCst));
        ensure!(
            desktop.cli(&["query", "d.kartei", "t", "--where", &last, "--count"])? == "1\n",
            "the last message has not been stored"
        );
        Ok(())
    })
    .await?;
    println!(
        "\nThe last message is on disk {} ms after the flood has ended.",
        stop.elapsed().as_millis()
    );
    Ok(())
}

async fn measure(app: &Window<'_>, phase: &str, length: Duration) -> Result<()> {
    let (start, sent) = (Instant::now(), SENT.load(SeqCst));
    let (times, mut presses) = (frames(app, [0, 0]).await?, Vec::new());
    for key in ["Down", "Up"].into_iter().cycle().take(KEY_PRESSES as usize) {
        app.script(KEY_TO_PAINT).await?;
        app.keys(key)?;
        presses.extend(app.script("return window.answered").await?.as_f64());
    }
    tokio::time::sleep(length.saturating_sub(start.elapsed())).await;
    let rate = (SENT.load(SeqCst) - sent) as f64 / start.elapsed().as_secs_f64();
    let [median, slow, key] =
        [quantile(times.clone(), 0.5), quantile(times, 0.95), quantile(presses, 0.5)]
            .map(milliseconds);
    let megabytes = memory(&app.desktop.xdotool(&["getactivewindow", "getwindowpid"])?, "VmRSS:")?;
    println!("| {phase} | {rate:.0} | {median} | {slow} | {key} | {megabytes:.0} |");
    Ok(())
}

/// The cursor lives in Rust, so this is a whole round trip.
const KEY_TO_PAINT: &str = "const row = () => document.querySelector('.cursor')?.parentElement.ariaRowIndex, before = row();
    window.answered = new Promise((done) => addEventListener('keydown', ({ timeStamp }) => requestAnimationFrame(function look() {
        if (row() === before) requestAnimationFrame(look); else done(performance.now() - timeStamp);
    }), { once: true, capture: true }));";

/// A client that cannot keep up slows it down, which shows in the rate.
async fn flood(mut socket: WebSocket) {
    let mut ticks = tokio::time::interval(Duration::from_millis(1_000 / TICKS_PER_SECOND));
    while socket.flush().await.is_ok() {
        tokio::select! {
            _ = ticks.tick() => {}
            heard = socket.recv() => if heard.is_some_and(|heard| heard.is_ok()) { continue } else { return },
        }
        for _ in (0..MESSAGES_PER_SECOND / TICKS_PER_SECOND).filter(|_| IS_FLOODING.load(SeqCst)) {
            let number = SENT.fetch_add(1, SeqCst) + 1;
            let message = format!(
                r#"{{"id":"S{}","price":{}.{:02},"volume":{},"number":{number}}}"#,
                number % KEYS,
                number % 977,
                number % 89,
                number % 10_007
            );
            if socket.feed(Message::text(message)).await.is_err() {
                return;
            }
        }
    }
}
