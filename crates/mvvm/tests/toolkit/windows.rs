//! Opening and closing windows, tracing spans, and observing view-models from outside a webview.

use std::sync::Arc;

use kartei_mvvm::Windows;
use kartei_mvvm::testing::{TestHost, TestWindows};
use parking_lot::Mutex;
use serde_json::json;

use crate::site::{Log, Site, Top, go, item};

#[tokio::test]
async fn a_key_has_one_window_and_closing_it_asks_the_guards() {
    let host = TestHost::new();
    let log = Arc::<Log>::default();
    let windows = TestWindows::default();
    let site = Site::create(&host, &log);
    let service: &dyn Windows = &windows;
    service.show("shop", || site.clone()).unwrap();
    service.show::<Site>("shop", || panic!("built twice")).unwrap();
    go(&site, item("a", 1)).await;
    log.take();

    *log.vetoing.lock() = "a1".into();
    assert!(!windows.close("shop").await);
    log.vetoing.lock().clear();
    assert!(windows.close("shop").await);
    assert_eq!(log.take(), "ask a1, ask a1, ask a, left a1, left a");
    assert!(windows.keys().is_empty());
}

#[tokio::test]
async fn a_thousand_windows_leave_no_page_subscription_or_task_alive() {
    let host = TestHost::new();
    let log = Arc::<Log>::default();
    for cycle in 0..1_000 {
        let windows = TestWindows::default();
        windows.open("w", Site::create(&host, &log).into()).unwrap();
        let view = windows.view("w");
        for route in [Top::Home, item("a", 1)] {
            view.call("navigator.go", json!([route])).await;
        }
        drop(view.call("page.inner.work", json!([])));
        assert!(Arc::strong_count(&log) > 9);
        // Every other window is dropped without being closed, in the middle of a command.
        if cycle % 2 == 0 {
            windows.close("w").await;
        }
    }
    let metrics = tokio::runtime::Handle::current().metrics();
    for _ in 0..1_000 {
        tokio::task::yield_now().await;
    }
    assert_eq!(Arc::strong_count(&log), 1);
    assert_eq!(metrics.num_alive_tasks(), 0);
}

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[tokio::test]
async fn commands_and_navigations_run_in_spans() {
    let output = Captured::default();
    let writer = {
        let output = output.clone();
        move || output.clone()
    };
    // The subscriber is global, because tracing remembers for all threads whether a span is wanted.
    let subscriber =
        tracing_subscriber::fmt().with_max_level(tracing::Level::DEBUG).with_writer(writer);
    subscriber.with_span_events(tracing_subscriber::fmt::format::FmtSpan::NEW).init();
    let host = TestHost::new();

    go(&Site::create(&host, &Arc::default()), item("traced", 1)).await;

    let text = String::from_utf8(output.0.lock().clone()).unwrap();
    assert!(text.contains(
        r#"command{view_model="Navigator" name="go"}:navigation{to="/shops/traced/items/1"}"#
    ));
}

#[tokio::test]
async fn what_is_drawn_natively_follows_the_view_models_and_hears_only_of_differences() {
    let host = TestHost::new();
    let site = Site::create(&host, &Arc::default());
    let navigator = site.read(|site| site.navigator.cx());
    let (sender, mut heard) = tokio::sync::mpsc::unbounded_channel();
    site.cx().observe(
        move |_| Ok(navigator.can_execute(kartei_mvvm::Navigator::BACK)),
        move |&can_go_back| sender.send(can_go_back).unwrap(),
    );
    assert_eq!(heard.recv().await, Some(false));

    for route in [Top::Home, item("a", 1), item("a", 2)] {
        go(&site, route).await;
    }
    assert_eq!(heard.recv().await, Some(true));
    drop(site);
    assert_eq!(heard.recv().await, None);
}
