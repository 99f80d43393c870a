//! Walks through JSON to find unknown keys, or to insert them.
//!
//! Each walk follows only the *known* JSON, which comes from this version's own types. So an
//! unknown value is never parsed, however large or deeply nested it is.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};

use super::UnknownKeys;

/// The keys that identify a list item without an `id`: a filter condition, sort key or total.
const IDENTIFYING_KEYS: [&str; 3] = ["field", "operator", "aggregate"];

/// Adds the keys that `whole` has and `known` lacks to `found`. `path` is the path of both values.
pub(super) fn find_keys(whole: &RawValue, known: &Value, path: &str, found: &mut UnknownKeys) {
    match known {
        Value::Object(known_members) => {
            // Serde also reads a struct from a list. A list has no keys, so treat it as empty.
            let members: BTreeMap<String, &RawValue> =
                serde_json::from_str(whole.get()).unwrap_or_default();
            for (key, value) in members {
                if let Some(known_value) = known_members.get(&key) {
                    find_keys(value, known_value, &format!("{path}/{key}"), found);
                } else {
                    found.0.entry(path.to_owned()).or_default().insert(key, value.get().to_owned());
                }
            }
        }
        Value::Array(known_items) => {
            let items: Vec<&RawValue> = serde_json::from_str(whole.get()).unwrap_or_default();
            for (item, (item_path, known_item)) in items.iter().zip(with_paths(known_items, path)) {
                find_keys(item, known_item, &item_path, found);
            }
        }
        _ => {}
    }
}

/// Returns `known` with the `unknown` keys inserted. `path` is the path of `known`. A known key is
/// never overwritten.
pub(super) fn insert_keys(
    known: &Value,
    path: &str,
    unknown: &UnknownKeys,
) -> serde_json::Result<Box<RawValue>> {
    match known {
        Value::Object(known_members) => {
            let mut members = BTreeMap::new();
            if let Some(unknown_members) = unknown.0.get(path) {
                for (key, value) in unknown_members {
                    members.insert(key, RawValue::from_string(value.clone())?);
                }
            }
            for (key, value) in known_members {
                members.insert(key, insert_keys(value, &format!("{path}/{key}"), unknown)?);
            }
            to_raw_value(&members)
        }
        Value::Array(known_items) => {
            let mut items = Vec::new();
            for (item_path, item) in with_paths(known_items, path) {
                items.push(insert_keys(item, &item_path, unknown)?);
            }
            to_raw_value(&items)
        }
        _ => to_raw_value(known),
    }
}

/// The paths of all objects in `known`.
pub(super) fn object_paths(known: &Value) -> Vec<String> {
    let mut paths = Vec::new();
    let mut to_visit = vec![(String::new(), known)];
    while let Some((path, value)) = to_visit.pop() {
        match value {
            Value::Object(members) => {
                for (key, member) in members {
                    to_visit.push((format!("{path}/{key}"), member));
                }
                paths.push(path);
            }
            Value::Array(items) => to_visit.extend(with_paths(items, &path)),
            _ => {}
        }
    }
    paths
}

/// The path of the first item with `identity` in the list at `list_path`.
pub(super) fn path_of_first_item(list_path: &str, identity: &str) -> String {
    item_path(list_path, identity, 0)
}

/// The items of a list, each with a path that stays the same when the list is reordered.
fn with_paths<'a>(items: &'a [Value], list_path: &str) -> Vec<(String, &'a Value)> {
    let mut count_by_identity = HashMap::<String, usize>::new();
    let mut with_paths = Vec::new();
    for item in items {
        let identity = identity_of(item);
        let earlier_alike = count_by_identity.entry(identity.clone()).or_default();
        with_paths.push((item_path(list_path, &identity, *earlier_alike), item));
        *earlier_alike += 1;
    }
    with_paths
}

/// `earlier_alike` is the number of earlier items in the list with the same identity. Paths are
/// stored in the file, so their format must not change.
fn item_path(list_path: &str, identity: &str, earlier_alike: usize) -> String {
    format!("{list_path}/{identity}#{earlier_alike}")
}

fn identity_of(item: &Value) -> String {
    if let Some(id) = item["id"].as_str() {
        return id.to_owned();
    }
    let parts: Vec<&str> = IDENTIFYING_KEYS.iter().filter_map(|&key| item[key].as_str()).collect();
    parts.join(" ")
}
