//! A view for tests, which talks to the view-models through the real bridge.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Debug;
use std::ops::Range;

use serde::Serialize;
use serde_json::{Value, json};

use super::replica::{Replica, parse, referenced_view_model};
use super::wait::wait_for;
use crate::bridge::{Action, Call, Patch, Session};
use crate::{Host, Outcome, Root};

/// Simulates the web UI: it gets its state only from patches, and acts only through calls.
///
/// Members are named by a dotted path from the root, as TypeScript spells them:
/// `"grid.rows.items.0"`, `"save.isRunning"`. Methods panic if the path does not exist.
pub struct TestView {
    host: Host,
    root_id: u32,
    state: RefCell<State>,
}

struct State {
    session: Session,
    replica: Replica,
    /// The patches that `take_patches` has not returned yet.
    patches: Vec<Patch>,
    /// The outcomes that have arrived and have not been taken yet, by the id of their call.
    outcomes: HashMap<u32, Outcome<Value>>,
    last_call_id: u32,
}

impl TestView {
    pub(super) fn new(root: Root) -> Self {
        let host = root.host.clone();
        let (session, snapshot) = host.turn(|| Session::open(&root));
        let mut replica = Replica::default();
        for change in &snapshot.changes {
            replica.apply(change);
        }
        let state = State {
            session,
            replica,
            patches: Vec::new(),
            outcomes: HashMap::new(),
            last_call_id: 0,
        };
        Self { host, root_id: root.node.id(), state: RefCell::new(state) }
    }

    /// The current value at `path`. A virtual list gives `{count, items}`, and a command gives its
    /// state.
    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        let Some(value) = self.find(path) else { panic!("the view has nothing at {path}") };
        value
    }

    /// Writes a two-way property.
    #[track_caller]
    pub fn set(&self, path: &str, value: impl Serialize) -> Outcome<Value> {
        self.send_and_take_outcome(path, Action::Set(json!(value)))
    }

    /// Asks a virtual list for a window of items.
    #[track_caller]
    pub fn show(&self, path: &str, range: Range<u32>) -> Outcome<Value> {
        self.send_and_take_outcome(path, Action::Show(range.start, range.end))
    }

    /// Cancels a command.
    #[track_caller]
    pub fn cancel(&self, path: &str) -> Outcome<Value> {
        self.send_and_take_outcome(path, Action::Cancel)
    }

    /// Starts a command at once, with a JSON array of arguments. Await the result for its outcome.
    #[track_caller]
    pub fn call(
        &self,
        path: &str,
        arguments: Value,
    ) -> impl Future<Output = Outcome<Value>> + use<'_> {
        let Value::Array(arguments) = arguments else { panic!("arguments must be a JSON array") };
        let call_id = self.send(path, Action::Execute(arguments));
        let path = path.to_owned();
        async move {
            let outcome = self.try_until(|| self.take_outcome(call_id)).await;
            outcome.unwrap_or_else(|| panic!("{path} did not end"))
        }
    }

    /// Waits until the value at `path` is `expected`.
    pub async fn until<E: Debug>(&self, path: &str, expected: E)
    where
        Value: PartialEq<E>,
    {
        let found = self.try_until(|| self.find(path).filter(|value| *value == expected)).await;
        if found.is_none() {
            panic!("{path} stayed {:?} and did not become {expected:?}", self.find(path));
        }
    }

    /// The patches since the snapshot or the last call of this method.
    pub fn take_patches(&self) -> Vec<Patch> {
        self.apply_pending_patches();
        std::mem::take(&mut self.state.borrow_mut().patches)
    }

    fn find(&self, path: &str) -> Option<Value> {
        self.apply_pending_patches();
        self.state.borrow().replica.find(self.root_id, path)
    }

    /// Sends a call to the member at `path`, and returns the id of the call.
    #[track_caller]
    fn send(&self, path: &str, action: Action) -> u32 {
        let (owner_path, name) = path.rsplit_once('.').unwrap_or(("", path));
        let Some(vm) = referenced_view_model(&self.get(owner_path)) else {
            panic!("{owner_path} is not a view-model")
        };

        let mut state = self.state.borrow_mut();
        state.last_call_id += 1;
        let id = state.last_call_id;
        let call = Call { id, vm, name: name.to_owned(), action };
        self.host.turn(|| state.session.apply(call));
        id
    }

    /// Sends a call and returns its outcome. The action must not be `Execute`, which may end later.
    #[track_caller]
    fn send_and_take_outcome(&self, path: &str, action: Action) -> Outcome<Value> {
        let call_id = self.send(path, action);
        self.take_outcome(call_id).expect("only commands take time")
    }

    fn take_outcome(&self, call_id: u32) -> Option<Outcome<Value>> {
        self.apply_pending_patches();
        self.state.borrow_mut().outcomes.remove(&call_id)
    }

    /// Calls `check` after each change until it returns a value. Returns `None` after the timeout.
    async fn try_until<R>(&self, check: impl Fn() -> Option<R>) -> Option<R> {
        let stale = self.state.borrow().session.stale.clone();
        wait_for(&stale, check).await
    }

    /// Nothing is pushed to a test view. It fetches its patches whenever the test looks at it.
    fn apply_pending_patches(&self) {
        let state = &mut *self.state.borrow_mut();
        while let Some(patch) = self.host.turn(|| state.session.next_patch()) {
            for change in &patch.changes {
                state.replica.apply(change);
            }
            for reply in &patch.replies {
                let outcome = reply.outcome.clone().and_then(|json| Outcome::Done(parse(&json)));
                state.outcomes.insert(reply.call, outcome);
            }
            state.patches.push(patch);
        }
    }
}
