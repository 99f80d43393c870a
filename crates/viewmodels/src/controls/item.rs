//! An entry of a drop-down list.

use serde::Serialize;
use specta::Type;

/// An entry of a drop-down list.
#[derive(Serialize, Type)]
pub(crate) struct Item<V> {
    pub(crate) value: V,
    pub(crate) label: String,
}

impl<V> Item<V> {
    pub(crate) fn new(value: V, label: impl Into<String>) -> Self {
        Self { value, label: label.into() }
    }
}
