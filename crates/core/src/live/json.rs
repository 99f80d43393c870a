//! Finds values within JSON without parsing all of it.
//!
//! A [`RawValue`] is a validated slice of the document's text. A *path* is a list of member names
//! joined by dots, such as `data.items`.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The deepest nesting level at which to search for a list.
const MAX_LIST_DEPTH: usize = 4;
/// The names under which services usually put their records.
const ENVELOPE_NAMES: [&str; 7] =
    ["data", "items", "results", "result", "records", "value", "payload"];

/// A value, and the path at which it was found.
pub(super) struct Found<'json, 'path> {
    pub(super) path: &'path str,
    pub(super) value: &'json RawValue,
}

/// None unless `bytes` are one JSON value.
pub(super) fn parse(bytes: &[u8]) -> Option<&RawValue> {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(bytes);
    serde_json::from_slice(bytes).ok()
}

pub(super) fn is_object(json: &RawValue) -> bool {
    json.get().starts_with('{')
}

pub(super) fn is_array(json: &RawValue) -> bool {
    json.get().starts_with('[')
}

/// The items of an array. None for any other value.
pub(super) fn items(json: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json.get()).ok()
}

/// The members of an object. Any other value has none.
fn members(json: &RawValue) -> BTreeMap<String, &RawValue> {
    if !is_object(json) {
        return BTreeMap::new();
    }
    serde_json::from_str(json.get()).unwrap_or_default()
}

/// Returns the value at `path`, or `json` itself for an empty path. A member name may contain dots,
/// as in `@odata.nextLink`.
pub(super) fn at_path<'a>(json: &'a RawValue, path: &str) -> Option<&'a RawValue> {
    if path.is_empty() {
        return Some(json);
    }
    for (name, value) in members(json) {
        let Some(rest) = path.strip_prefix(&name) else { continue };
        if rest.is_empty() {
            return Some(value);
        }
        if let Some(inner_path) = rest.strip_prefix('.')
            && let Some(found) = at_path(value, inner_path)
        {
            return Some(found);
        }
    }
    None
}

/// Tries `paths` in order, and returns the first value that is not `null`, `false`, `0`, or an
/// empty string, array or object.
pub(super) fn first_non_empty<'json, 'path>(
    json: &'json RawValue,
    paths: impl IntoIterator<Item = &'path str>,
) -> Option<Found<'json, 'path>> {
    for path in paths {
        if !path.is_empty()
            && let Some(value) = at_path(json, path)
            && is_filled(value)
        {
            return Some(Found { path, value });
        }
    }
    None
}

fn is_filled(json: &RawValue) -> bool {
    let text = json.get();
    let has_only_brackets = text.trim_matches(['[', ']', '{', '}', ' ', '\n']).is_empty();
    !has_only_brackets && !matches!(text, "null" | "false" | "0" | "\"\"")
}

/// Unwraps the records in a message such as `{"type": "update", "data": {…}}`. A message with a
/// member named in `keys` is itself a record, and is returned unchanged.
pub(super) fn without_envelope<'a>(message: &'a RawValue, keys: &[&str]) -> &'a RawValue {
    let members = members(message);
    let is_key = |name: &String| keys.iter().any(|key| name.eq_ignore_ascii_case(key));
    if members.keys().any(is_key) {
        return message;
    }
    for name in ENVELOPE_NAMES {
        if let Some(&content) = members.get(name)
            && holds_records(content)
        {
            return content;
        }
    }
    message
}

fn holds_records(json: &RawValue) -> bool {
    is_object(json) || items(json).unwrap_or_default().into_iter().any(is_object)
}

/// Copies an object without its array members.
pub(super) fn without_arrays(json: &RawValue) -> serde_json::Result<Box<RawValue>> {
    let mut members = members(json);
    members.retain(|_, value| !is_array(value));
    serde_json::value::to_raw_value(&members)
}

/// How likely an array is to be the list of records. Scores compare field by field, from the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ListScore {
    has_key: bool,
    has_usual_name: bool,
    length: usize,
}

/// Returns the path of the array that most likely holds the records. In a tie, the outermost wins.
pub(super) fn guess_list_path(json: &RawValue, key: &str) -> Option<String> {
    let mut best_path = None;
    let mut best_score = None;

    // Search breadth-first. Each entry is a path, with a leading dot, and the value at that path.
    let mut parents = vec![(String::new(), json)];
    for _ in 0..MAX_LIST_DEPTH {
        let mut children = Vec::new();
        for (parent_path, parent) in parents {
            for (name, value) in members(parent) {
                let path = format!("{parent_path}.{name}");
                let score = score_as_list(value, &path, key);
                if score > best_score {
                    best_score = score;
                    best_path = Some(path[1..].to_owned());
                }
                children.push((path, value));
            }
        }
        parents = children;
    }
    best_path
}

/// None unless the value is an array that starts with an object.
fn score_as_list(json: &RawValue, path: &str, key: &str) -> Option<ListScore> {
    let items = items(json)?;
    let first_item = *items.first()?;
    if !is_object(first_item) {
        return None;
    }
    let name = path.rsplit('.').next()?;
    Some(ListScore {
        has_key: at_path(first_item, key).is_some(),
        has_usual_name: ENVELOPE_NAMES.contains(&name),
        length: items.len(),
    })
}
