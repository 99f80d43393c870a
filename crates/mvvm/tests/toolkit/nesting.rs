//! View-models within view-models.

use kartei_mvvm::testing::TestHost;
use kartei_mvvm::{Cancelled, Cx, ViewModel, Vm, view_model};

use crate::take_changes;

#[derive(ViewModel)]
struct Line {
    #[observable(two_way)]
    amount: u32,
}

#[view_model]
impl Line {
    #[command]
    async fn wait(_cx: Cx<Self>) {
        std::future::pending().await
    }
}

#[derive(ViewModel, Default)]
struct Order {
    #[observable]
    lines: Vec<Vm<Line>>,
    #[observable]
    parked: Option<Vm<Line>>,
}

#[view_model]
impl Order {
    #[computed]
    fn total(&self) -> u32 {
        self.lines.iter().map(|line| line.read(|line| line.amount)).sum()
    }
}

fn order(host: &TestHost) -> Vm<Order> {
    host.create(|cx| Order {
        lines: [1, 2].map(|amount| cx.create(|_| Line { amount })).into(),
        parked: None,
    })
}

#[tokio::test]
async fn computed_values_follow_children() {
    let host = TestHost::new();
    let view = host.bind(&order(&host));

    view.set("lines.1.amount", 10);
    assert_eq!(take_changes(&view), [["total = 11", "amount = 10"]]);
    view.set("lines.1.amount", 20);
    assert_eq!(view.get("total"), 21);
}

#[tokio::test]
async fn a_child_lives_as_long_as_its_parent_holds_it() {
    let host = TestHost::new();
    let order = order(&host);
    let view = host.bind(&order);
    let last = order.read(|order| order.lines[1].cx());

    order.update(|order| order.parked = order.lines.pop());
    assert_eq!(take_changes(&view), [["lines = …", "parked = …", "total = 1"]]);

    order.update(|order| order.parked = None);
    assert_eq!(last.read(|line| line.amount), Err(Cancelled));
    assert_eq!(take_changes(&view), [["parked = null", "remove"]]);
}

#[tokio::test]
async fn deactivation_reaches_own_children_but_not_shared_ones() {
    let host = TestHost::new();
    let order = order(&host);
    order.update(|order| order.parked = Some(host.create(|_| Line { amount: 0 })));
    let view = host.bind(&order);
    let _own_run = view.call("lines.0.wait", serde_json::json!([]));
    let _shared_run = view.call("parked.wait", serde_json::json!([]));

    order.deactivate();

    assert_eq!(view.get("lines.0.wait.isRunning"), false);
    assert_eq!(view.get("parked.wait.isRunning"), true);
}
