//! Stores a view-model's state as it was last sent to one view, and finds the changes since then.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Weak};

use super::diff::{Diff, SentValue};
use super::observable_list_mirror::ObservableListMirror;
use super::virtual_list_mirror::VirtualListMirror;
use super::{Change, CommandState};
use crate::any_node::{AnyNode, MemberResult};
use crate::property::{EncodedValue, PropertyValue};
use crate::watch::Watcher;
use crate::{Failure, Host, Result};

/// A view-model's members, as last sent to the view. Each map is keyed by the member's name.
pub(super) struct Mirror {
    /// Weak, so that a view does not keep alive a view-model that its parent has dropped.
    pub(super) node: Weak<dyn AnyNode>,
    /// The number of references to this view-model in the view's current values.
    pub(super) reference_count: usize,
    watcher: Arc<Watcher>,
    values: HashMap<&'static str, SentValue>,
    observable_lists: HashMap<&'static str, ObservableListMirror>,
    pub(super) virtual_lists: HashMap<&'static str, VirtualListMirror>,
    commands: HashMap<&'static str, CommandState>,
    /// The members whose failure has been reported. Showing a failure changes a view-model, which
    /// can trigger another comparison. Reporting it at every comparison would thus loop forever.
    failing_members: HashSet<&'static str>,
}

impl Mirror {
    /// Creates an empty mirror, so the first `catch_up` sends all members of `node`.
    pub(super) fn new(node: &Arc<dyn AnyNode>, watcher: Watcher) -> Self {
        Self {
            node: Arc::downgrade(node),
            reference_count: 0,
            watcher: Arc::new(watcher),
            values: HashMap::new(),
            observable_lists: HashMap::new(),
            virtual_lists: HashMap::new(),
            commands: HashMap::new(),
            failing_members: HashSet::new(),
        }
    }

    /// Brings the mirror up to date with the view-model, and adds each difference to `diff`.
    pub(super) fn catch_up(&mut self, host: &Host, diff: &mut Diff) {
        let Some(node) = self.node.upgrade() else {
            return;
        };

        let watcher = self.watcher.clone();
        let mut results = host.with_watcher(&watcher, || {
            node.visit_properties(&mut |name, value| self.compare_property(name, value, diff))
        });
        let command_states = host.with_watcher(&watcher, || node.command_states());
        for MemberResult { name, result } in command_states {
            let result = result.map(|state| self.compare_command(name, state, diff));
            results.push(MemberResult { name, result });
        }

        self.report_new_failures(host, node.class_name(), results);
    }

    /// Records in `diff` that the view discards all values of this view-model.
    pub(super) fn remove_values(self, diff: &mut Diff) {
        let list_items = self.observable_lists.into_values().flat_map(|list| list.into_items());
        let window_items = self.virtual_lists.into_values().flat_map(|list| list.into_items());
        for value in self.values.into_values().chain(list_items).chain(window_items) {
            diff.remove_value(value);
        }
    }

    fn compare_property(
        &mut self,
        name: &'static str,
        value: PropertyValue,
        diff: &mut Diff,
    ) -> Result<()> {
        let vm = self.watcher.vm_id;
        match value {
            PropertyValue::Plain(value) => {
                self.compare_plain_value(name, value, diff);
                Ok(())
            }
            PropertyValue::ObservableList(list) => {
                self.observable_lists.entry(name).or_default().catch_up(vm, name, list, diff)
            }
            PropertyValue::VirtualList(source) => {
                self.virtual_lists.entry(name).or_default().catch_up(vm, name, source, diff)
            }
        }
    }

    fn compare_plain_value(&mut self, name: &'static str, value: EncodedValue, diff: &mut Diff) {
        if self.values.get(name).is_some_and(|sent| sent.json == value.json) {
            return;
        }
        let sent = diff.add_value(value);
        diff.changes.push(Change::Value {
            vm: self.watcher.vm_id,
            name,
            value: sent.json.clone(),
            nested: sent.has_children(),
        });
        if let Some(replaced) = self.values.insert(name, sent) {
            diff.remove_value(replaced);
        }
    }

    fn compare_command(&mut self, name: &'static str, state: CommandState, diff: &mut Diff) {
        if self.commands.get(name) == Some(&state) {
            return;
        }
        self.commands.insert(name, state.clone());
        diff.changes.push(Change::Command { vm: self.watcher.vm_id, name, state });
    }

    /// Reports each member that has failed, unless it also failed at the previous comparison.
    fn report_new_failures(
        &mut self,
        host: &Host,
        view_model: &'static str,
        results: Vec<MemberResult<()>>,
    ) {
        for MemberResult { name, result } in results {
            let Err(error) = result else {
                self.failing_members.remove(name);
                continue;
            };
            let is_new_failure = self.failing_members.insert(name);
            if is_new_failure {
                host.report_failure(Failure { view_model, member: Some(name), error });
            }
        }
    }
}
