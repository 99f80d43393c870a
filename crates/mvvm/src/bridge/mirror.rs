//! What one view has been sent of one view-model.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Weak};

use super::list::ListMirror;
use super::window::Window;
use super::{Bindable, Change, CommandState, Json};
use crate::property::{Content, Encoded};
use crate::watch::Watcher;
use crate::{Failure, Host, Result};

/// The changes of a patch in the making, and the references to view-models that they add and drop.
#[derive(Default)]
pub(super) struct Diff {
    pub(super) changes: Vec<Change>,
    pub(super) gained: Vec<Arc<dyn Bindable>>,
    pub(super) lost: Vec<u32>,
}

/// A value that the view holds.
pub(super) struct Sent {
    pub(super) json: Json,
    pub(super) children: Vec<u32>,
}

impl Diff {
    pub(super) fn send(&mut self, value: Encoded) -> Sent {
        let children = value.children.iter().map(|child| child.id()).collect();
        self.gained.extend(value.children);
        Sent { json: value.json, children }
    }

    pub(super) fn forget(&mut self, values: impl IntoIterator<Item = Sent>) {
        self.lost.extend(values.into_iter().flat_map(|sent| sent.children));
    }
}

pub(super) struct Mirror {
    /// Weak, so that a view keeps nothing alive that its parent has let go.
    pub(super) node: Weak<dyn Bindable>,
    /// How many values that the view holds refer to this view-model.
    pub(super) references: usize,
    pub(super) windows: HashMap<&'static str, Window>,
    watcher: Arc<Watcher>,
    values: HashMap<&'static str, Sent>,
    lists: HashMap<&'static str, ListMirror>,
    commands: HashMap<&'static str, CommandState>,
    /// Members whose failure has been reported. Showing a failure is itself a change, so reporting
    /// it at every look would never end.
    failing: HashSet<&'static str>,
}

impl Mirror {
    pub(super) fn new(node: &Arc<dyn Bindable>, watcher: Watcher) -> Self {
        Self {
            node: Arc::downgrade(node),
            references: 0,
            windows: HashMap::new(),
            watcher: Arc::new(watcher),
            values: HashMap::new(),
            lists: HashMap::new(),
            commands: HashMap::new(),
            failing: HashSet::new(),
        }
    }

    pub(super) fn catch_up(&mut self, host: &Host, diff: &mut Diff) {
        let Some(node) = self.node.upgrade() else {
            return;
        };
        let (mut results, commands) = host.watching(&self.watcher.clone(), || {
            (
                node.properties(&mut |name, content| self.compare_property(name, content, diff)),
                node.commands(),
            )
        });
        for (name, state) in commands {
            results.push((name, state.map(|state| self.compare_command(name, state, diff))));
        }
        for (name, result) in results {
            match result {
                Ok(()) => _ = self.failing.remove(name),
                Err(error) if self.failing.insert(name) => {
                    host.report(Failure {
                        view_model: node.class_name(),
                        member: Some(name),
                        error,
                    });
                }
                Err(_reported) => {}
            }
        }
    }

    pub(super) fn forget(self, diff: &mut Diff) {
        diff.forget(self.values.into_values());
        diff.forget(self.lists.into_values().flat_map(ListMirror::into_items));
        diff.forget(self.windows.into_values().flat_map(Window::into_items));
    }

    fn compare_property(
        &mut self,
        name: &'static str,
        content: Content,
        diff: &mut Diff,
    ) -> Result<()> {
        let vm = self.watcher.id;
        match content {
            Content::Value(value)
                if self.values.get(name).is_some_and(|sent| sent.json == value.json) => {}
            Content::Value(value) => {
                let sent = diff.send(value);
                diff.changes.push(Change::Value {
                    vm,
                    name,
                    value: sent.json.clone(),
                    nested: !sent.children.is_empty(),
                });
                diff.forget(self.values.insert(name, sent));
            }
            Content::List(list) => {
                self.lists.entry(name).or_default().catch_up(vm, name, list, diff)?
            }
            Content::Virtual(source) => {
                self.windows.entry(name).or_default().catch_up(vm, name, source, diff)?
            }
        }
        Ok(())
    }

    fn compare_command(&mut self, name: &'static str, state: CommandState, diff: &mut Diff) {
        if self.commands.get(name) != Some(&state) {
            self.commands.insert(name, state.clone());
            diff.changes.push(Change::Command { vm: self.watcher.id, name, state });
        }
    }
}
