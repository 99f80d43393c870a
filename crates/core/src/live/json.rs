//! Finding things within JSON without reading all of it.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

const MAX_DEPTH: usize = 4;
/// The names under which services are wont to put their records.
const WRAPPERS: [&str; 7] = ["data", "items", "results", "result", "records", "value", "payload"];

/// None unless `bytes` are one JSON value.
pub(super) fn document(bytes: &[u8]) -> Option<&RawValue> {
    serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)).ok()
}

/// The first of `paths` at which there is something.
pub(super) fn first_set<'a, 'p>(
    json: &'a RawValue,
    paths: impl IntoIterator<Item = &'p str>,
) -> Option<(&'p str, &'a RawValue)> {
    let is_set = |value: &&RawValue| {
        !matches!(value.get(), "null" | "false" | "0" | "\"\"")
            && !value.get().trim_matches(['[', ']', '{', '}', ' ', '\n']).is_empty()
    };
    paths
        .into_iter()
        .filter(|path| !path.is_empty())
        .find_map(|path| Some((path, at(json, path).filter(is_set)?)))
}

/// What a message wraps, unless it has one of `keys` itself.
pub(super) fn unwrapped<'a>(message: &'a RawValue, keys: &[&str]) -> &'a RawValue {
    let members = members(message);
    let is_record =
        members.keys().any(|name| keys.iter().any(|key| name.eq_ignore_ascii_case(key)));
    let holds_records = |value: &&RawValue| {
        is_object(value)
            || items(value).is_some_and(|items| items.iter().any(|item| is_object(item)))
    };
    WRAPPERS
        .iter()
        .filter(|_| !is_record)
        .find_map(|name| members.get(*name).copied().filter(holds_records))
        .unwrap_or(message)
}

/// What is at a dotted path. Names may have dots of their own.
pub(super) fn at<'a>(json: &'a RawValue, path: &str) -> Option<&'a RawValue> {
    if path.is_empty() {
        return Some(json);
    }
    members(json).into_iter().find_map(|(name, value)| match path.strip_prefix(&name)? {
        "" => Some(value),
        rest => at(value, rest.strip_prefix('.')?),
    })
}

/// An object without its members that are arrays.
pub(super) fn without_lists(json: &RawValue) -> serde_json::Result<Box<RawValue>> {
    let mut members = members(json);
    members.retain(|_, value| !value.get().starts_with('['));
    serde_json::value::to_raw_value(&members)
}

/// None unless it is an array.
pub(super) fn items(json: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json.get()).ok()
}

pub(super) fn is_object(json: &RawValue) -> bool {
    json.get().starts_with('{')
}

/// The path to the likeliest list of records within an object: one that has `key`, then one with a usual name, then the longest.
pub(super) fn find_list(json: &RawValue, key: &str) -> Option<String> {
    let mut lists = Vec::new();
    let mut level = vec![(String::new(), json)];
    for _ in 0..MAX_DEPTH {
        let below = level.iter().flat_map(|(path, parent)| {
            members(parent).into_iter().map(move |(name, value)| (format!("{path}.{name}"), value))
        });
        level = below.collect();
        for (path, value) in &level {
            let Some(items) =
                items(value).filter(|items| items.first().is_some_and(|first| is_object(first)))
            else {
                continue;
            };
            lists.push((
                (
                    at(items[0], key).is_some(),
                    WRAPPERS.iter().any(|name| path.rsplit('.').next() == Some(name)),
                    items.len(),
                ),
                path[1..].to_owned(),
            ));
        }
    }
    lists.into_iter().min_by_key(|(fitness, _)| std::cmp::Reverse(*fitness)).map(|(_, path)| path)
}

fn members(json: &RawValue) -> BTreeMap<String, &RawValue> {
    if is_object(json) {
        serde_json::from_str(json.get()).unwrap_or_default()
    } else {
        BTreeMap::new()
    }
}
