use std::sync::Arc;

use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{Outcome, Question, Root, Route, RouteError, Tabs, Vm};
use proptest::prelude::*;
use serde_json::json;

use crate::seeded;
use crate::site::{BROKEN_ITEM, Inner, Log, Site, Top, go, item};

async fn start() -> (TestHost, Vm<Site>, TestView, Arc<Log>) {
    let (host, log) = (TestHost::new(), Arc::<Log>::default());
    let site = Site::create(&host, &log);
    go(&site, item("a", 1)).await;
    assert_eq!(log.take(), "build a, build a1, enter a, enter a1");
    let view = host.bind(&site);
    (host, site, view, log)
}

#[tokio::test]
async fn a_bad_url_is_a_typed_error_and_leads_to_the_fallback() {
    assert_eq!(
        Top::from_url("/shops/a/items/x"),
        Err(RouteError::Malformed { name: "id", value: "x".into() })
    );
    assert_eq!(Top::from_url("/shops"), Err(RouteError::Unknown("/shops".into())));

    let (host, site, view, _) = start().await;
    view.call("navigator.open", json!(["/nowhere"])).await;
    host.assert_route(&site.read(|site| site.navigator.clone()), Top::Home).await;
    assert_eq!(host.take_failures(), ["There is no page at /nowhere."]);
}

#[tokio::test]
async fn links_know_when_they_are_active() {
    let (_host, site, view, _) = start().await;
    for (route, expected) in [
        (item("a", 2), [false, true, true]),
        (item("a", 1), [false, true, false]),
        (Top::Home, [true, false, false]),
    ] {
        go(&site, route).await;
        assert_eq!([0, 1, 2].map(|index| view.get(&format!("links.{index}.isActive"))), expected);
    }
}

#[tokio::test]
async fn guards_run_leaf_to_root_and_hooks_root_to_leaf_and_a_shared_parent_stays() {
    let (_host, site, view, log) = start().await;
    go(&site, item("a", 2)).await;
    assert_eq!(log.take(), "build a2, ask a1, enter a2, left a1");
    view.call("navigator.open", json!(["/shops/a/items/2#top"])).await;
    assert_eq!(log.take(), "enter a2");
    go(&site, item("b", 1)).await;
    assert_eq!(log.take(), "build b, build b1, ask a2, ask a, enter b, enter b1, left a2, left a");
}

#[tokio::test]
async fn a_veto_or_a_failure_changes_nothing_and_only_leaving_cancels_commands() {
    let (host, site, view, log) = start().await;
    let work = view.call("page.inner.work", json!([]));
    view.take_patches();

    *log.vetoing.lock() = "a".into();
    assert_eq!(go(&site, Top::Home).await, Outcome::Done(false));
    go(&site, item("a", BROKEN_ITEM)).await;
    go(&site, Top::Loop { turn: 0 }).await;
    assert_eq!(host.take_failures(), ["no such item", "The page at /loop/0 redirects in a loop."]);
    assert_eq!(
        (view.get("navigator.url"), view.get("page.inner.work.isRunning")),
        (json!("/shops/a/items/1"), json!(true))
    );

    go(&site, item("a", 2)).await;
    assert_eq!(work.await, Outcome::Cancelled);
}

#[tokio::test]
async fn recent_pages_are_cached_and_older_or_refreshed_ones_rebuilt() {
    let (_host, site, view, log) = start().await;
    site.read(|site| site.navigator.update(|navigator| navigator.set_limits(9, 1)));
    go(&site, item("a", 2)).await;
    go(&site, item("a", 3)).await;
    log.take();

    for (command, is_rebuilt) in [("back", false), ("back", true), ("refresh", true)] {
        view.call(&format!("navigator.{command}"), json!([])).await;
        assert_eq!(log.take().starts_with("build"), is_rebuilt, "{command}");
    }
}

#[tokio::test]
async fn system_back_closes_a_dialog_before_it_touches_the_history() {
    let (_host, site, view, _) = start().await;
    go(&site, Top::Home).await;
    let (cx, dialogs) = (site.cx(), site.read(|site| site.dialogs.clone()));

    let back = async || view.call("navigator.systemBack", json!([])).await;
    assert_eq!(
        tokio::join!(biased; dialogs.confirm(&cx, Question::new("?")), back()),
        (false, Outcome::Done(json!(false)))
    );
    assert_eq!(view.get("navigator.url"), "/");
    back().await;
    assert_eq!(view.get("page.inner.name"), "a1");
}

#[tokio::test]
async fn routes_with_the_same_path_have_pages_of_their_own() {
    let (_host, site, view, _) = start().await;
    go(&site, Top::Home).await;
    go(&site, Top::Market { inner: Inner::Item { id: 1, search: None, anchor: None } }).await;
    assert_eq!(
        (view.get("page.name"), view.get("links.0.isActive")),
        (json!("market"), json!(false))
    );
}

#[tokio::test]
async fn cancelling_after_arrival_lets_the_left_hooks_finish() {
    let (_host, site, view, log) = start().await;
    drop(view.call("navigator.go", json!([item("a", 2)])));
    view.cancel("navigator.go");
    go(&site, item("a", 2)).await;
    assert!(log.take().ends_with("left a1"));
}

#[tokio::test]
async fn pages_stay_if_another_guard_vetoes_closing_and_a_stalled_build_does_not() {
    let (_host, site, view, log) = start().await;
    site.cx().on_close(async |_| Ok(false));
    assert!(!Root::from(site).request_close().await);
    assert_eq!((log.take().as_str(), view.get("navigator.url")), ("", json!("/shops/a/items/1")));

    let (_host, site, view, _) = start().await;
    let stalled = view.call("navigator.go", json!([Top::Stalled]));
    assert!(Root::from(site).request_close().await);
    assert_eq!(stalled.await, Outcome::Cancelled);
}

#[test]
fn a_key_has_at_most_one_tab() {
    let mut tabs = Tabs::default();
    for (key, page) in [(1, "one"), (2, "two"), (3, "three"), (2, "again")] {
        tabs.open(key, || page);
    }
    assert_eq!((tabs.iter().count(), tabs.active()), (3, Some((&2, &"two"))));
    for (closed, active) in [(1, Some(2)), (2, Some(3)), (3, None)] {
        tabs.close(&closed);
        assert_eq!(tabs.active().map(|(key, _)| *key), active);
    }
}

/// Each step is a command, the shop and item that it may need (item 0 redirects), and a veto.
async fn agrees_with_a_model(steps: Vec<(&str, &str, u32, bool)>) {
    const LIMIT: usize = 3;
    let (_host, site, view, log) = start().await;
    site.read(|site| site.navigator.update(|navigator| navigator.set_limits(LIMIT, 2)));
    let (mut entries, mut at) = (vec!["a1".to_owned()], 0_usize);

    for (command, shop, id, vetoes) in steps {
        let route = if id == 0 {
            Top::Shop { name: shop.into(), inner: Inner::Front }
        } else {
            item(shop, id)
        };
        *log.vetoing.lock() = if vetoes { entries[at].clone() } else { String::new() };
        let arguments =
            if matches!(command, "go" | "replace") { json!([route]) } else { json!([]) };
        view.call(&format!("navigator.{command}"), arguments).await;

        let target = format!("{shop}{}", id.max(1));
        let may_reach =
            |index: usize| entries.get(index).is_some_and(|entry| !vetoes || *entry == entries[at]);
        match command {
            "go" if !vetoes && target != entries[at] => {
                entries.splice(at + 1.., [target]);
                entries.drain(..entries.len().saturating_sub(LIMIT + 1));
                at = entries.len() - 1;
            }
            "replace" if !vetoes => entries[at] = target,
            "back" if at > 0 && may_reach(at - 1) => at -= 1,
            "forward" if may_reach(at + 1) => at += 1,
            "clearHistory" => (entries, at) = (vec![entries[at].clone()], 0),
            _ => {}
        }
        let actual =
            ["page.inner.name", "navigator.back.canExecute", "navigator.forward.canExecute"]
                .map(|path| view.get(path));
        assert_eq!(actual, [json!(entries[at]), json!(at > 0), json!(at + 1 < entries.len())]);
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_route_comes_back_from_its_url(name in "[/?#%~ .é]{0,3}", id: u32, search in prop::option::of("[&=+# é]{0,3}"), anchor: Option<String>) {
        let route = Top::Shop { name, inner: Inner::Item { id, search, anchor } };
        prop_assert_eq!(Top::from_url(&route.to_url()), Ok(route));
    }

    #[test]
    fn any_navigation_agrees_with_a_list_and_an_index(steps in prop::collection::vec((
        prop::sample::select(vec!["go", "go", "go", "back", "back", "forward", "replace", "refresh", "clearHistory"]),
        prop::sample::select(vec!["a", "b"]),
        0..4_u32,
        prop::bool::weighted(0.2),
    ), 1..40)) {
        tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap().block_on(agrees_with_a_model(steps));
    }
}
