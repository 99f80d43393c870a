//! Applies one view's calls, and assembles the patches for that view.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::diff::Diff;
use super::mirror::Mirror;
use super::{Action, Call, Change, Json, Patch, Reply};
use crate::any_node::{AnyNode, Respond};
use crate::watch::{StaleSet, Watcher};
use crate::{Host, Outcome, Refusal, Root};

/// The view-models that one view can reach, and their state as last sent to that view.
///
/// The root is always reachable. Any other view-model is reachable while one of the view's values
/// refers to it. All methods must be called within a turn.
pub(crate) struct Session {
    /// The ids of the mirrors that the next patch has to compare.
    pub(crate) stale: Arc<StaleSet>,
    host: Host,
    /// Keeps the root alive, since mirrors hold their view-models only weakly.
    _root: Arc<dyn AnyNode>,
    /// A mirror for each reachable view-model, by the view-model's id.
    mirrors: HashMap<u32, Mirror>,
    /// Shared with the running commands, each of which adds its reply when it ends.
    unsent_replies: Arc<Mutex<Vec<Reply>>>,
    last_patch_number: u32,
}

impl Session {
    /// Returns a new session and patch 0, which holds everything that the view can reach.
    pub(crate) fn open(root: &Root) -> (Self, Patch) {
        let mut session = Self {
            stale: Arc::default(),
            host: root.host.clone(),
            _root: root.node.clone(),
            mirrors: HashMap::new(),
            unsent_replies: Arc::default(),
            last_patch_number: 0,
        };
        let diff = Diff { added_references: vec![root.node.clone()], ..Diff::default() };
        let changes = session.finish_diff(diff);
        (session, Patch { number: 0, changes, replies: Vec::new() })
    }

    /// Executes a call. Its reply goes into the first patch after the call has ended.
    pub(crate) fn apply(&mut self, call: Call) {
        let Call { id, vm, name, action } = call;
        let respond = self.responder(id);
        let Some(node) = self.mirrors.get(&vm).and_then(|mirror| mirror.node.upgrade()) else {
            respond(Outcome::Refused(Refusal::UnknownViewModel));
            return;
        };

        match action {
            Action::Execute(arguments) => node.execute_command(&name, arguments, respond),
            Action::Set(value) => respond(with_null_result(node.set_property(&name, value))),
            Action::Cancel => respond(with_null_result(node.cancel_command(&name))),
            Action::Show(start, end) => {
                respond(with_null_result(self.request_window(vm, &name, start, end)));
            }
        }
        // The messages and commands that this call has deferred run before the batch's next call.
        self.host.run_deferred();
    }

    /// Makes the next patch. Returns `None` if there is neither a change nor a reply to send.
    pub(crate) fn next_patch(&mut self) -> Option<Patch> {
        let mut diff = Diff::default();
        for id in self.stale.take() {
            if let Some(mirror) = self.mirrors.get_mut(&id) {
                mirror.catch_up(&self.host, &mut diff);
            }
        }
        let changes = self.finish_diff(diff);
        let replies = std::mem::take(&mut *self.unsent_replies.lock());
        if changes.is_empty() && replies.is_empty() {
            return None;
        }

        self.last_patch_number += 1;
        Some(Patch { number: self.last_patch_number, changes, replies })
    }

    /// Moves the view's window on the virtual list `name` of view-model `vm`.
    fn request_window(&mut self, vm: u32, name: &str, start: u32, end: u32) -> Outcome<()> {
        self.stale.mark(vm);
        let list = self.mirrors.get_mut(&vm).and_then(|mirror| mirror.virtual_lists.get_mut(name));
        let Some(list) = list else {
            return Outcome::unknown_member(name);
        };
        list.request_window(start, end);
        Outcome::Done(())
    }

    /// Completes `diff` with the view-models that have become reachable or unreachable, and returns
    /// its changes in the order that the view needs.
    fn finish_diff(&mut self, mut diff: Diff) -> Vec<Change> {
        // References are added before any are removed, so that a view-model is not removed when it
        // only moves from one property to another.
        let mut changes = self.add_references(&mut diff);
        self.remove_references(&mut diff);
        changes.extend(diff.changes);
        changes
    }

    /// Increments the reference counts, and creates a mirror for each view-model that is new to the
    /// view. A new view-model's values may add further references. Returns a `Change::Create` for
    /// each new view-model.
    fn add_references(&mut self, diff: &mut Diff) -> Vec<Change> {
        let mut create_changes = Vec::new();
        while let Some(node) = diff.added_references.pop() {
            let vm_id = node.id();
            if let Some(mirror) = self.mirrors.get_mut(&vm_id) {
                mirror.reference_count += 1;
                continue;
            }
            create_changes.push(node.create_change());
            let mut mirror = Mirror::new(&node, Watcher { vm_id, stale: self.stale.clone() });
            mirror.catch_up(&self.host, diff);
            mirror.reference_count = 1;
            self.mirrors.insert(vm_id, mirror);
        }
        create_changes
    }

    /// Decrements the reference counts, and removes each mirror whose count reaches zero. The
    /// references in a removed mirror's values are then released too.
    fn remove_references(&mut self, diff: &mut Diff) {
        while let Some(id) = diff.removed_references.pop() {
            let Some(mirror) = self.mirrors.get_mut(&id) else {
                continue;
            };
            mirror.reference_count -= 1;
            if mirror.reference_count == 0
                && let Some(mirror) = self.mirrors.remove(&id)
            {
                mirror.remove_values(diff);
                diff.changes.push(Change::Remove { vm: id });
            }
        }
    }

    /// A callback that queues the reply to a call for the next patch.
    fn responder(&self, call_id: u32) -> Respond {
        let replies = self.unsent_replies.clone();
        let stale = self.stale.clone();
        Box::new(move |outcome| {
            replies.lock().push(Reply { call: call_id, outcome });
            stale.wake();
        })
    }
}

/// Converts `Done(())` to `Done(null)`, which is the reply to a call that has no result.
fn with_null_result(outcome: Outcome<()>) -> Outcome<Json> {
    outcome.and_then(|()| Outcome::Done(Json::null()))
}
