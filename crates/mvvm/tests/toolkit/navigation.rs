//! Routes, guards, the history, the page cache and tabs. The app under test is in `site.rs`.

use std::sync::Arc;

use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{Outcome, Question, Root, Route, RouteError, Tabs, Vm};
use proptest::prelude::*;
use serde_json::json;

use crate::seeded;
use crate::site::{BROKEN_ITEM, Inner, Log, Site, Top, go, item};

async fn start() -> (TestHost, Vm<Site>, TestView, Arc<Log>) {
    let host = TestHost::new();
    let log = Arc::<Log>::default();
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
    assert_eq!(view.get("navigator.url"), "/shops/a/items/1");
    assert_eq!(view.get("page.inner.work.isRunning"), true);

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
    let cx = site.cx();
    let dialogs = site.read(|site| site.dialogs.clone());

    let back = async || view.call("navigator.systemBack", json!([])).await;
    let (is_confirmed, went_back) =
        tokio::join!(biased; dialogs.confirm(&cx, Question::new("?")), back());
    assert!(!is_confirmed);
    assert_eq!(went_back, Outcome::Done(json!(false)));
    assert_eq!(view.get("navigator.url"), "/");
    back().await;
    assert_eq!(view.get("page.inner.name"), "a1");
}

#[tokio::test]
async fn routes_with_the_same_path_have_pages_of_their_own() {
    let (_host, site, view, _) = start().await;
    go(&site, Top::Home).await;
    go(&site, Top::Market { inner: Inner::Item { id: 1, search: None, anchor: None } }).await;
    assert_eq!(view.get("page.name"), "market");
    assert_eq!(view.get("links.0.isActive"), false);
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
    assert_eq!(log.take(), "");
    assert_eq!(view.get("navigator.url"), "/shops/a/items/1");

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
    assert_eq!(tabs.iter().count(), 3);
    assert_eq!(tabs.active(), Some((&2, &"two")));
    for (closed, active) in [(1, Some(2)), (2, Some(3)), (3, None)] {
        tabs.close(&closed);
        assert_eq!(tabs.active().map(|(key, _)| *key), active);
    }
}

const HISTORY_LIMIT: usize = 3;

/// One use of the navigator.
#[derive(Debug)]
struct Step {
    command: &'static str,
    /// The shop to go to, if the command takes a route.
    shop: &'static str,
    /// The item to go to. 0 stands for the shop's front page, which redirects to item 1.
    item_id: u32,
    /// Whether the current page refuses to be left.
    is_vetoed: bool,
}

impl Step {
    fn arguments(&self) -> serde_json::Value {
        if !matches!(self.command, "go" | "replace") {
            return json!([]);
        }
        if self.item_id == 0 {
            return json!([Top::Shop { name: self.shop.into(), inner: Inner::Front }]);
        }
        json!([item(self.shop, self.item_id)])
    }
}

fn any_step() -> impl Strategy<Value = Step> {
    // A command that is listed more often is picked more often.
    let commands =
        vec!["go", "go", "go", "back", "back", "forward", "replace", "refresh", "clearHistory"];
    let command = prop::sample::select(commands);
    let shop = prop::sample::select(vec!["a", "b"]);
    let is_vetoed = prop::bool::weighted(0.2);
    (command, shop, 0..4_u32, is_vetoed).prop_map(|(command, shop, item_id, is_vetoed)| Step {
        command,
        shop,
        item_id,
        is_vetoed,
    })
}

/// What the navigator's history should be: the names of the visited pages, and an index into them.
struct HistoryModel {
    pages: Vec<String>,
    index: usize,
}

impl HistoryModel {
    fn current_page(&self) -> &str {
        &self.pages[self.index]
    }

    fn apply(&mut self, step: &Step) {
        let target = format!("{}{}", step.shop, step.item_id.max(1));
        // A veto does not stop a move to an entry for the same page, because no page is left.
        let may_reach = |index: usize| {
            self.pages.get(index).is_some_and(|page| !step.is_vetoed || page == self.current_page())
        };
        match step.command {
            "go" if !step.is_vetoed && target != self.current_page() => {
                self.pages.truncate(self.index + 1);
                self.pages.push(target);
                if self.pages.len() > HISTORY_LIMIT + 1 {
                    self.pages.remove(0);
                }
                self.index = self.pages.len() - 1;
            }
            "replace" if !step.is_vetoed => self.pages[self.index] = target,
            "back" if self.index > 0 && may_reach(self.index - 1) => self.index -= 1,
            "forward" if may_reach(self.index + 1) => self.index += 1,
            "clearHistory" => {
                self.pages = vec![self.current_page().to_owned()];
                self.index = 0;
            }
            _ => {}
        }
    }
}

async fn assert_navigator_follows_model(steps: Vec<Step>) {
    let (_host, site, view, log) = start().await;
    site.read(|site| site.navigator.update(|navigator| navigator.set_limits(HISTORY_LIMIT, 2)));
    let mut model = HistoryModel { pages: vec!["a1".to_owned()], index: 0 };

    for step in steps {
        let vetoing_page = if step.is_vetoed { model.current_page() } else { "" };
        *log.vetoing.lock() = vetoing_page.to_owned();
        view.call(&format!("navigator.{}", step.command), step.arguments()).await;
        model.apply(&step);

        assert_eq!(view.get("page.inner.name"), model.current_page());
        assert_eq!(view.get("navigator.back.canExecute"), model.index > 0);
        assert_eq!(view.get("navigator.forward.canExecute"), model.index + 1 < model.pages.len());
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_route_comes_back_from_its_url(
        name in "[/?#%~ .é]{0,3}",
        id: u32,
        search in prop::option::of("[&=+# é]{0,3}"),
        anchor: Option<String>,
    ) {
        let route = Top::Shop { name, inner: Inner::Item { id, search, anchor } };
        prop_assert_eq!(Top::from_url(&route.to_url()), Ok(route));
    }

    #[test]
    fn any_navigation_agrees_with_a_list_and_an_index(
        steps in prop::collection::vec(any_step(), 1..40),
    ) {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        runtime.block_on(assert_navigator_follows_model(steps));
    }
}
