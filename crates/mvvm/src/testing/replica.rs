//! Rebuilds view-models from patches alone, as the TypeScript client does.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Map, Value, json};

use crate::bridge::{Change, Json, ListEdit};
use crate::list::move_within;

/// A view's copy of its view-models, as JSON.
#[derive(Default)]
pub(super) struct Replica {
    view_models: HashMap<u32, ViewModelCopy>,
}

#[derive(Default)]
struct ViewModelCopy {
    /// The value of each property and the state of each command, by name.
    members: Map<String, Value>,
    /// For each virtual list, the items in the view's window by their index.
    windows: HashMap<&'static str, BTreeMap<u32, Value>>,
}

impl Replica {
    pub(super) fn apply(&mut self, change: &Change) {
        match change {
            Change::Create { vm, .. } => {
                self.view_models.insert(*vm, ViewModelCopy::default());
            }
            Change::Remove { vm } => {
                self.view_models.remove(vm);
            }
            Change::Value { vm, name, value, .. } => self.view_model(*vm).set(name, parse(value)),
            Change::Command { vm, name, state } => self.view_model(*vm).set(name, json!(state)),
            Change::List { vm, name, edits, items, .. } => {
                self.view_model(*vm).edit_list(name, edits, items);
            }
            Change::Window { vm, name, count, start, end, items, .. } => {
                let view_model = self.view_model(*vm);
                let window = view_model.windows.entry(name).or_default();
                window.retain(|index, _| (start..end).contains(&index));
                for (index, item) in items {
                    window.insert(*index, parse(item));
                }
                let shown_items: Vec<_> = window.values().collect();
                let list = json!({ "count": count, "items": shown_items });
                view_model.set(name, list);
            }
        }
    }

    /// The value at a dotted path from view-model `root`. If the path ends at a view-model, the
    /// value is the reference `{"$vm": id}`.
    pub(super) fn find(&self, root: u32, path: &str) -> Option<Value> {
        let mut value = json!({ "$vm": root });
        for step in path.split('.').filter(|step| !step.is_empty()) {
            let next = if let Some(vm) = referenced_view_model(&value) {
                self.view_models.get(&vm)?.members.get(step)?
            } else if let Value::Array(items) = &value {
                items.get(step.parse::<usize>().ok()?)?
            } else {
                value.get(step)?
            };
            value = next.clone();
        }
        Some(value)
    }

    fn view_model(&mut self, id: u32) -> &mut ViewModelCopy {
        self.view_models.get_mut(&id).expect("a view-model is created before it changes")
    }
}

impl ViewModelCopy {
    fn set(&mut self, name: &str, value: Value) {
        self.members.insert(name.to_owned(), value);
    }

    fn edit_list(&mut self, name: &str, edits: &[ListEdit], changed_items: &[(u32, Json)]) {
        let mut list = match self.members.remove(name) {
            Some(Value::Array(list)) => list,
            _ => Vec::new(),
        };
        for &edit in edits {
            apply_edit(&mut list, edit);
        }
        for (index, item) in changed_items {
            list[*index as usize] = parse(item);
        }
        self.set(name, Value::Array(list));
    }
}

fn apply_edit(list: &mut Vec<Value>, edit: ListEdit) {
    match edit {
        ListEdit::Insert { at, count } => {
            let at = at as usize;
            list.splice(at..at, vec![Value::Null; count as usize]);
        }
        ListEdit::Remove { at, count } => {
            list.drain(at as usize..(at + count) as usize);
        }
        ListEdit::Move { from, to } => move_within(list, from as usize, to as usize),
    }
}

/// The id of the view-model, if `value` is a reference `{"$vm": id}`.
pub(super) fn referenced_view_model(value: &Value) -> Option<u32> {
    value.get("$vm")?.as_u64()?.try_into().ok()
}

pub(super) fn parse(json: &Json) -> Value {
    serde_json::from_str(json.as_str()).expect("the bridge writes valid JSON")
}
