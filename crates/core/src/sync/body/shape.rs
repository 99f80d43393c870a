//! Describes which JSON a version of the protocol can hold, independently of today's Rust types.

use serde_json::Value;

pub(super) enum Shape {
    Text,
    /// A whole number from 0 to `u32::MAX`.
    Count,
    Boolean,
    /// A string that equals one of the listed words.
    OneOf(&'static [&'static str]),
    /// The shape, or `null`.
    Nullable(&'static Shape),
    /// Any of the shapes.
    Either(&'static [Shape]),
    List(&'static Shape),
    /// A list of exactly two items.
    Pair(&'static Shape, &'static Shape),
    /// An object with any keys, whose values have the shape.
    Map(&'static Shape),
    /// An object with some of these keys, and no others.
    Object(&'static [(&'static str, Shape)]),
}

impl Shape {
    pub(super) fn matches(&self, json: &Value) -> bool {
        match (self, json) {
            (Self::Text, Value::String(_)) | (Self::Boolean, Value::Bool(_)) => true,
            (Self::Count, Value::Number(number)) => {
                number.as_u64().is_some_and(|count| u32::try_from(count).is_ok())
            }
            (Self::OneOf(words), Value::String(text)) => words.contains(&text.as_str()),
            (Self::Nullable(shape), _) => json.is_null() || shape.matches(json),
            (Self::Either(shapes), _) => shapes.iter().any(|shape| shape.matches(json)),
            (Self::List(shape), Value::Array(items)) => {
                items.iter().all(|item| shape.matches(item))
            }
            (Self::Pair(first, second), Value::Array(items)) => {
                items.len() == 2 && first.matches(&items[0]) && second.matches(&items[1])
            }
            (Self::Map(shape), Value::Object(members)) => {
                members.values().all(|value| shape.matches(value))
            }
            (Self::Object(allowed), Value::Object(members)) => {
                members.iter().all(|(key, value)| {
                    allowed
                        .iter()
                        .any(|(allowed_key, shape)| allowed_key == key && shape.matches(value))
                })
            }
            _ => false,
        }
    }
}
