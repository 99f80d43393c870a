use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Debug;
use std::ops::Range;

use serde::Serialize;
use serde_json::{Value, json};

use super::PATIENCE;
use super::replica::{Replica, parse, reference};
use crate::bridge::{Action, Call, Patch, Session};
use crate::{Host, Outcome, Root};

/// Plays the web UI: it knows only what patches tell it, and acts only through calls.
///
/// Members are named by a dotted path from the root, as TypeScript spells them:
/// `"grid.rows.items.0"`, `"save.isRunning"`. A path that leads nowhere panics.
pub struct TestView {
    host: Host,
    root: u32,
    state: RefCell<State>,
}

struct State {
    session: Session,
    replica: Replica,
    patches: Vec<Patch>,
    outcomes: HashMap<u32, Outcome<Value>>,
    last_call: u32,
}

impl TestView {
    pub(super) fn new(root: Root) -> Self {
        let host = root.host.clone();
        let (session, snapshot) = host.turn(|| Session::open(&root));
        let mut replica = Replica::default();
        snapshot.changes.iter().for_each(|change| replica.apply(change));
        let state =
            State { session, replica, patches: Vec::new(), outcomes: HashMap::new(), last_call: 0 };
        Self { host, root: root.node.id(), state: RefCell::new(state) }
    }

    /// The current value. A virtual list is `{count, items}`, and a command is its state.
    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        let Some(value) = self.find(path) else { panic!("the view has nothing at {path}") };
        value
    }

    /// Writes a two-way property.
    #[track_caller]
    pub fn set(&self, path: &str, value: impl Serialize) -> Outcome<Value> {
        self.answer(self.send(path, Action::Set(json!(value))))
    }

    /// Asks a virtual list for a window of items.
    #[track_caller]
    pub fn show(&self, path: &str, range: Range<u32>) -> Outcome<Value> {
        self.answer(self.send(path, Action::Show(range.start, range.end)))
    }

    /// Cancels a command.
    #[track_caller]
    pub fn cancel(&self, path: &str) -> Outcome<Value> {
        self.answer(self.send(path, Action::Cancel))
    }

    /// Starts a command at once, with a JSON array of arguments. Await the result for its outcome.
    #[track_caller]
    pub fn call(
        &self,
        path: &str,
        arguments: Value,
    ) -> impl Future<Output = Outcome<Value>> + use<'_> {
        let Value::Array(arguments) = arguments else { panic!("arguments must be a JSON array") };
        let call = self.send(path, Action::Execute(arguments));
        let path = path.to_owned();
        async move {
            let outcome = self.wait(|| self.outcome(call)).await;
            outcome.unwrap_or_else(|| panic!("{path} did not end"))
        }
    }

    /// Waits until the value at `path` is `expected`.
    pub async fn until<E: Debug>(&self, path: &str, expected: E)
    where
        Value: PartialEq<E>,
    {
        if self.wait(|| self.find(path).filter(|value| *value == expected)).await.is_none() {
            panic!("{path} stayed {:?} and did not become {expected:?}", self.find(path));
        }
    }

    /// The patches since the snapshot or the last call of this method.
    pub fn take_patches(&self) -> Vec<Patch> {
        self.pull();
        std::mem::take(&mut self.state.borrow_mut().patches)
    }

    fn find(&self, path: &str) -> Option<Value> {
        self.pull();
        self.state.borrow().replica.find(self.root, path)
    }

    #[track_caller]
    fn send(&self, path: &str, action: Action) -> u32 {
        let (owner, name) = path.rsplit_once('.').unwrap_or(("", path));
        let Some(vm) = reference(&self.get(owner)) else { panic!("{owner} is not a view-model") };
        let mut state = self.state.borrow_mut();
        state.last_call += 1;
        let id = state.last_call;
        self.host.turn(|| state.session.apply(Call { id, vm, name: name.to_owned(), action }));
        id
    }

    fn answer(&self, call: u32) -> Outcome<Value> {
        self.outcome(call).expect("only commands take time")
    }

    fn outcome(&self, call: u32) -> Option<Outcome<Value>> {
        self.pull();
        self.state.borrow_mut().outcomes.remove(&call)
    }

    async fn wait<R>(&self, check: impl Fn() -> Option<R>) -> Option<R> {
        let stale = self.state.borrow().session.stale.clone();
        let found = async {
            loop {
                match check() {
                    Some(found) => return found,
                    None => stale.wake.notified().await,
                }
            }
        };
        tokio::time::timeout(PATIENCE, found).await.ok()
    }

    fn pull(&self) {
        let state = &mut *self.state.borrow_mut();
        while let Some(patch) = self.host.turn(|| state.session.flush()) {
            patch.changes.iter().for_each(|change| state.replica.apply(change));
            for reply in &patch.replies {
                let outcome = reply.outcome.clone().and_then(|json| Outcome::Done(parse(&json)));
                state.outcomes.insert(reply.call, outcome);
            }
            state.patches.push(patch);
        }
    }
}
