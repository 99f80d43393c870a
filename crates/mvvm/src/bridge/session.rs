use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::bindable::unknown_member;
use super::mirror::{Diff, Mirror};
use super::{Action, Bindable, Call, Change, Json, Patch, Reply, Respond};
use crate::watch::{Stale, Watcher};
use crate::{Host, Outcome, Refusal, Root};

/// Everything that one view can reach, and what it has been sent of it.
///
/// Its methods must be called within a turn.
pub(crate) struct Session {
    pub(crate) stale: Arc<Stale>,
    host: Host,
    _root: Arc<dyn Bindable>,
    mirrors: HashMap<u32, Mirror>,
    replies: Arc<Mutex<Vec<Reply>>>,
    last_patch: u32,
}

impl Session {
    /// Also returns patch 0.
    pub(crate) fn open(root: &Root) -> (Self, Patch) {
        let mut session = Self {
            stale: Arc::default(),
            host: root.host.clone(),
            _root: root.node.clone(),
            mirrors: HashMap::new(),
            replies: Arc::default(),
            last_patch: 0,
        };
        let changes = session.settle(Diff { gained: vec![root.node.clone()], ..Diff::default() });
        (session, Patch { number: 0, changes, replies: Vec::new() })
    }

    pub(crate) fn apply(&mut self, Call { id, vm, name, action }: Call) {
        let respond = self.responder(id);
        let mirror = self.mirrors.get_mut(&vm);
        let Some((node, mirror)) = mirror.and_then(|mirror| Some((mirror.node.upgrade()?, mirror)))
        else {
            return respond(Outcome::Refused(Refusal::UnknownViewModel));
        };
        let acknowledge = |respond: Respond, outcome: Outcome<()>| {
            respond(outcome.and_then(|()| Outcome::Done(Json::null())))
        };
        match action {
            Action::Execute(arguments) => node.execute(&name, arguments, respond),
            Action::Set(value) => acknowledge(respond, node.set(&name, value)),
            Action::Cancel => acknowledge(respond, node.cancel(&name)),
            Action::Show(start, end) => {
                let shown =
                    mirror.windows.get_mut(name.as_str()).map(|window| window.show(start, end));
                self.stale.mark(vm);
                acknowledge(respond, shown.map_or_else(|| unknown_member(&name), Outcome::Done));
            }
        }
        // What this call set off comes before the next call.
        self.host.run_deferred();
    }

    /// The next patch, if there is anything to tell.
    pub(crate) fn flush(&mut self) -> Option<Patch> {
        let mut diff = Diff::default();
        for id in self.stale.take() {
            if let Some(mirror) = self.mirrors.get_mut(&id) {
                mirror.catch_up(&self.host, &mut diff);
            }
        }
        let changes = self.settle(diff);
        let replies = std::mem::take(&mut *self.replies.lock());
        if changes.is_empty() && replies.is_empty() {
            return None;
        }
        self.last_patch += 1;
        Some(Patch { number: self.last_patch, changes, replies })
    }

    /// Introduces the view-models that came within reach, and then removes those that left it, so
    /// that one which only moved stays.
    fn settle(&mut self, mut diff: Diff) -> Vec<Change> {
        let mut introductions = Vec::new();
        while let Some(node) = diff.gained.pop() {
            let id = node.id();
            let mirror = self.mirrors.entry(id).or_insert_with(|| {
                introductions.push(node.introduction());
                let mut mirror = Mirror::new(&node, Watcher { id, stale: self.stale.clone() });
                mirror.catch_up(&self.host, &mut diff);
                mirror
            });
            mirror.references += 1;
        }
        while let Some(id) = diff.lost.pop() {
            let Some(mirror) = self.mirrors.get_mut(&id) else { continue };
            mirror.references -= 1;
            if mirror.references == 0
                && let Some(mirror) = self.mirrors.remove(&id)
            {
                mirror.forget(&mut diff);
                diff.changes.push(Change::Remove { vm: id });
            }
        }
        introductions.extend(diff.changes);
        introductions
    }

    fn responder(&self, call: u32) -> Respond {
        let (replies, stale) = (self.replies.clone(), self.stale.clone());
        Box::new(move |outcome| {
            replies.lock().push(Reply { call, outcome });
            stale.wake.notify_one();
        })
    }
}
