//! A connection: the order of calls, and the pace of pushed patches.

use std::time::Duration;

use kartei_mvvm::bridge::{Action, Batch, Call, Connection, Patch, Snapshot};
use kartei_mvvm::testing::TestHost;
use kartei_mvvm::{Cx, Outcome, Refusal, Result, ViewModel, Vm, view_model};
use serde_json::json;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

#[derive(ViewModel, Default)]
struct Counter {
    #[observable(two_way)]
    count: u32,
}

#[view_model]
impl Counter {
    #[command]
    async fn double_later(cx: Cx<Self>) -> Result<()> {
        let count = cx.read(|counter| counter.count)?;
        tokio::time::sleep(Duration::from_secs(1)).await;
        Ok(cx.update(|counter| counter.count = count * 2)?)
    }
}

/// The view's end of a connection.
struct Client {
    connection: Connection,
    snapshot: Snapshot,
    pushed: UnboundedReceiver<Patch>,
}

impl Client {
    fn open(root: &Vm<Counter>) -> Self {
        let (push, pushed) = unbounded_channel();
        let (connection, snapshot) =
            Connection::open(&root.clone().into(), move |patch| push.send(patch).unwrap());
        Self { connection, snapshot, pushed }
    }

    /// Sends a batch. Each call is given as a view-model's id, a member's name and an action.
    fn send(&self, applied: u32, calls: Vec<(u32, &str, Action)>) -> Option<Patch> {
        let calls = (1..).zip(calls).map(|(id, (vm, name, action))| Call {
            id,
            vm,
            name: name.into(),
            action,
        });
        let batch = Batch { connection: self.snapshot.connection, applied, calls: calls.collect() };
        self.connection.receive(batch).unwrap()
    }
}

fn count_in(patch: &Patch) -> serde_json::Value {
    json!(patch.changes[0])["value"].clone()
}

#[tokio::test(start_paused = true)]
async fn a_flood_from_many_threads_waits_for_a_slow_view_as_one_patch() {
    let host = TestHost::new();
    let counter = host.create(|_| Counter::default());
    let mut client = Client::open(&counter);
    counter.update(|counter| counter.count += 1);
    assert_eq!(client.pushed.recv().await.unwrap().number, 1);

    for _ in 0..5 {
        std::thread::scope(|threads| {
            for _ in 0..4 {
                threads.spawn(|| {
                    for _ in 0..1_000 {
                        counter.update(|counter| counter.count += 1);
                    }
                });
            }
        });
        host.advance(Duration::from_secs(1)).await;
    }
    assert!(client.pushed.is_empty());

    client.send(1, Vec::new());
    let patch = client.pushed.recv().await.unwrap();
    assert_eq!(patch.number, 2);
    assert_eq!(count_in(&patch), 20_001);
}

#[tokio::test(start_paused = true)]
async fn a_quick_view_gets_at_most_one_patch_a_frame() {
    let host = TestHost::new();
    let counter = host.create(|_| Counter::default());
    let mut client = Client::open(&counter);

    let mut patches = 0;
    for _ in 0..1_000 {
        counter.update(|counter| counter.count += 1);
        host.advance(Duration::from_millis(1)).await;
        while let Ok(patch) = client.pushed.try_recv() {
            patches += 1;
            client.send(patch.number, Vec::new());
        }
    }
    assert!((50..=60).contains(&patches), "{patches} patches in a second");
}

#[tokio::test(start_paused = true)]
async fn calls_apply_in_order_and_an_outcome_comes_with_its_changes() {
    let host = TestHost::new();
    let mut client = Client::open(&host.create(|_| Counter::default()));
    let root = client.snapshot.root;

    let set = |count: u32| (root, "count", Action::Set(json!(count)));
    let answer = client
        .send(0, vec![set(4), (root, "doubleLater", Action::Execute(Vec::new())), set(5)])
        .unwrap();
    assert_eq!(answer.number, 1);
    assert_eq!(count_in(&answer), 5);
    assert_eq!(answer.replies.len(), 2);

    let pushed = client.pushed.recv().await.unwrap();
    assert_eq!(pushed.number, 2);
    assert_eq!(count_in(&pushed), 8);
    assert_eq!(pushed.replies[0].call, 2);
}

#[tokio::test]
async fn a_view_reaches_only_what_its_connection_was_given() {
    let host = TestHost::new();
    let mine = Client::open(&host.create(|_| Counter::default()));
    let theirs = Client::open(&host.create(|_| Counter::default()));

    let answer =
        mine.send(0, vec![(theirs.snapshot.root, "count", Action::Set(json!(1)))]).unwrap();
    assert_eq!(answer.replies[0].outcome, Outcome::Refused(Refusal::UnknownViewModel));

    let foreign = Batch { connection: theirs.snapshot.connection, applied: 0, calls: Vec::new() };
    assert_eq!(mine.connection.receive(foreign).unwrap_err(), Refusal::Disconnected);
}
