//! Finding things within JSON without reading all of it.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

const MAX_DEPTH: usize = 4;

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

/// None unless it is an array.
pub(super) fn items(json: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json.get()).ok()
}

pub(super) fn is_object(json: &RawValue) -> bool {
    json.get().starts_with('{')
}

/// The path to the likeliest list of records within an object: the longest of those that have `key`, or else of all.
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
            lists.push(((at(items[0], key).is_some(), items.len()), path[1..].to_owned()));
        }
    }
    lists.into_iter().min_by_key(|(fitness, _)| std::cmp::Reverse(*fitness)).map(|(_, path)| path)
}

fn members(json: &RawValue) -> BTreeMap<String, &RawValue> {
    serde_json::from_str(json.get()).unwrap_or_default()
}
