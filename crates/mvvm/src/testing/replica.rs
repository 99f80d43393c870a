use std::collections::{BTreeMap, HashMap};

use serde_json::{Map, Value, json};

use crate::bridge::{Change, Json, ListEdit};

/// View-models as a client would rebuild them from patches alone.
#[derive(Default)]
pub(super) struct Replica {
    members: HashMap<u32, Map<String, Value>>,
    windows: HashMap<(u32, &'static str), BTreeMap<u32, Value>>,
}

impl Replica {
    pub(super) fn apply(&mut self, change: &Change) {
        let (vm, name, value) = match *change {
            Change::Create { vm, .. } => {
                self.members.insert(vm, Map::new());
                return;
            }
            Change::Remove { vm } => {
                self.windows.retain(|&(owner, _), _| owner != vm);
                self.members.remove(&vm);
                return;
            }
            Change::Value { vm, name, ref value, .. } => (vm, name, parse(value)),
            Change::Command { vm, name, ref state } => (vm, name, json!(state)),
            Change::List { vm, name, ref edits, ref items, .. } => {
                let held = self.members.get_mut(&vm).and_then(|members| members.remove(name));
                let mut list = if let Some(Value::Array(list)) = held { list } else { Vec::new() };
                edits.iter().for_each(|&edit| apply_edit(&mut list, edit));
                items.iter().for_each(|(index, item)| list[*index as usize] = parse(item));
                (vm, name, Value::Array(list))
            }
            Change::Window { vm, name, count, start, end, ref items, .. } => {
                let window = self.windows.entry((vm, name)).or_default();
                window.retain(|index, _| (start..end).contains(index));
                window.extend(items.iter().map(|(index, item)| (*index, parse(item))));
                (vm, name, json!({ "count": count, "items": window.values().collect::<Vec<_>>() }))
            }
        };
        let members = self.members.get_mut(&vm).expect("a view-model is created before it changes");
        members.insert(name.to_owned(), value);
    }

    /// What is at a dotted path from view-model `root`. A view-model is left as its reference.
    pub(super) fn find(&self, root: u32, path: &str) -> Option<Value> {
        path.split('.').filter(|step| !step.is_empty()).try_fold(
            json!({ "$vm": root }),
            |value, step| match (reference(&value), &value) {
                (Some(vm), _) => self.members.get(&vm)?.get(step).cloned(),
                (None, Value::Array(items)) => items.get(step.parse::<usize>().ok()?).cloned(),
                (None, _) => value.get(step).cloned(),
            },
        )
    }
}

fn apply_edit(list: &mut Vec<Value>, edit: ListEdit) {
    match edit {
        ListEdit::Insert { at, count } => {
            drop(list.splice(at as usize..at as usize, vec![Value::Null; count as usize]))
        }
        ListEdit::Remove { at, count } => drop(list.drain(at as usize..(at + count) as usize)),
        ListEdit::Move { from, to } => crate::list::move_within(list, from as usize, to as usize),
    }
}

pub(super) fn reference(value: &Value) -> Option<u32> {
    value.get("$vm")?.as_u64()?.try_into().ok()
}

pub(super) fn parse(json: &Json) -> Value {
    serde_json::from_str(json.as_str()).expect("the bridge writes valid JSON")
}
