//! Random changes in Rust, applied as patches by the real TypeScript client under Node.

use std::process::Command;

use anyhow::{Result, anyhow};
use kartei_mvvm::bridge::{Action, Batch, Call, Connection};
use kartei_mvvm::{Cx, Host, ObservableList, ViewModel, Vm, view_model};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

#[derive(ViewModel, Default)]
struct Node {
    #[observable]
    number: u8,
    #[observable]
    numbers: ObservableList<u8>,
    #[observable]
    children: ObservableList<Vm<Node>>,
}

#[view_model]
impl Node {
    #[computed]
    fn total(&self) -> u32 {
        self.children.iter().map(|child| child.read(Self::total)).sum::<u32>()
            + u32::from(self.number)
    }

    fn state(&self) -> Value {
        let children: Vec<_> = self.children.iter().map(|child| child.read(Self::state)).collect();
        json!({ "number": self.number, "numbers": *self.numbers, "children": children, "total": self.total() })
    }

    fn change(&mut self, cx: &Cx<Self>, [what, kind, a, b]: [u8; 4]) {
        match what % 8 {
            0 => self.number = a % 3,
            1..=3 => edit(&mut self.numbers, kind, a.into(), b.into(), || b % 4),
            4..=5 => edit(&mut self.children, kind, a.into(), b.into(), || {
                cx.create(|_| Self::default())
            }),
            _ => {
                self.children.iter().cycle().skip(a.into()).take(1).for_each(|child| {
                    child.update(|child| child.change(cx, [what / 8, kind, b, a]))
                })
            }
        }
    }
}

fn edit<T: Clone>(
    list: &mut ObservableList<T>,
    kind: u8,
    a: usize,
    b: usize,
    item: impl Fn() -> T,
) {
    let (length, gap) = (list.len(), a % (list.len() + 1));
    match kind % 9 {
        0 => drop(list.splice(gap..length.min(gap + b % 3), (0..a % 4).map(|_| item()))),
        1 if length > 0 => drop(list.remove(a % length)),
        2 | 3 if length > 0 => list.move_item(a % length, b % length),
        4 => list.get_mut(gap).into_iter().for_each(|old| *old = item()),
        5 => *list = list.iter().rev().cloned().collect(),
        6 => {
            let mut keeps = (0..8).map(|bit| (a | b) >> bit & 1 == 1).cycle();
            list.retain(|_| keeps.next() == Some(true));
        }
        _ => list.insert(gap, item()),
    }
}

/// The snapshot, then each patch with the state that it should lead to.
fn record(updates: Vec<Vec<[u8; 4]>>) -> Result<Value> {
    let root = Host::new(tokio::runtime::Handle::current()).create(|_| Node::default());
    let (connection, snapshot) = Connection::open(&root.clone().into(), drop);
    let mut steps = Vec::new();
    for changes in updates {
        root.update(|node| changes.into_iter().for_each(|change| node.change(&root.cx(), change)));
        // Any call is answered with all that has changed.
        let calls = vec![Call { id: 0, vm: 0, name: String::new(), action: Action::Cancel }];
        let patch =
            connection.receive(Batch { connection: snapshot.connection, applied: 0, calls })?;
        steps.push(json!({ "patch": patch, "state": root.read(Node::state) }));
    }
    Ok(json!({ "snapshot": snapshot, "steps": steps }))
}

#[tokio::test]
async fn the_client_ends_up_with_the_state_that_rust_has() -> Result<()> {
    let (updates, mut seeded) = (
        prop::collection::vec(prop::collection::vec(any::<[u8; 4]>(), 1..12), 20),
        TestRunner::deterministic(),
    );
    let cases = (0..100).map(|_| {
        record(updates.new_tree(&mut seeded).map_err(|reason| anyhow!("{reason}"))?.current())
    });
    let home = kartei_tests::Sandbox::new()?;
    let recording =
        home.write("recording.json", Value::Array(cases.collect::<Result<_>>()?).to_string())?;

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../ui/packages/mvvm/test/replay.js");
    let finished =
        kartei_tests::Finished::from(Command::new("node").arg(script).arg(recording).output()?);

    assert_eq!(finished.stdout.trim(), "2000 states agree", "{}", finished.stderr);
    Ok(())
}
