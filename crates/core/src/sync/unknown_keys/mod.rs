//! Preserves the JSON keys in tables, views and conflicts that this version does not know.
//!
//! A later Kartei may add a setting. The types in `schema` drop it, and a table is pushed whole, so
//! an edit here would erase the setting on every device. To prevent that, sync extracts such keys
//! from each definition that it pulls, and inserts them into each definition that it pushes. Edits
//! and undo never see them.
//!
//! The keys are stored under the *path* of the object that has them. A path identifies list items
//! by id, so the keys stay with a field or a choice when it is moved:
//!
//! ```text
//! /fields/<field id>#0/settings  →  {"formula": "{price} * 2"}
//! ```
//!
//! - `json` finds unknown keys in JSON, and inserts them again.
//! - `store` keeps them in the file, and moves them into the definitions once an update knows them.

mod json;
pub(super) mod store;

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, Error as _};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::error::Result;
use crate::id::FieldId;

/// The unknown keys of one table, view or conflict, grouped by the path of their object.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct UnknownKeys(BTreeMap<String, Members>);

/// Maps each key to its value. The value stays JSON text, so that no number is rounded.
type Members = BTreeMap<String, String>;

/// A table, view or conflict as it is in the log. Serialises as `known` plus the unknown keys.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct WithUnknownKeys<T> {
    pub(super) known: T,
    pub(super) unknown: UnknownKeys,
}

impl UnknownKeys {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Pairs `known` with its unknown keys. Leaves out the keys of objects that `known` no longer
    /// has, such as a deleted field.
    pub(super) fn attach_to<T: Serialize>(&self, known: T) -> Result<WithUnknownKeys<T>> {
        let mut unknown = Self::default();
        if !self.is_empty() {
            for path in json::object_paths(&serde_json::to_value(&known)?) {
                if let Some(members) = self.0.get(&path) {
                    unknown.0.insert(path, members.clone());
                }
            }
        }
        Ok(WithUnknownKeys { known, unknown })
    }

    /// Extracts one field's keys from a table's keys. The returned paths are relative to the field.
    pub(super) fn of_field(&self, field: FieldId) -> Self {
        let field_path = json::path_of_first_item("/fields", &field.to_string());
        let mut keys = Self::default();
        for (path, members) in &self.0 {
            if let Some(rest) = path.strip_prefix(&field_path) {
                keys.0.insert(rest.to_owned(), members.clone());
            }
        }
        keys
    }

    /// Returns the same keys with `prefix` prepended to each path.
    pub(super) fn nested_at(&self, prefix: &str) -> Self {
        let nest =
            |(path, members): (&String, &Members)| (format!("{prefix}{path}"), members.clone());
        Self(self.0.iter().map(nest).collect())
    }

    /// Replaces the keys of each object that `newer` has. Keeps the keys of objects that `newer`
    /// lacks, since undo or a merge can restore a deleted field or choice.
    fn update<T: Serialize>(&mut self, newer: &WithUnknownKeys<T>) -> Result<()> {
        for path in json::object_paths(&serde_json::to_value(&newer.known)?) {
            self.0.remove(&path);
        }
        self.0.extend(newer.unknown.0.clone());
        Ok(())
    }
}

impl<T> WithUnknownKeys<T> {
    pub(super) fn none(known: T) -> Self {
        Self { known, unknown: UnknownKeys::default() }
    }
}

impl<T: Serialize> Serialize for WithUnknownKeys<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.unknown.is_empty() {
            return self.known.serialize(serializer);
        }
        let known = serde_json::to_value(&self.known).map_err(S::Error::custom)?;
        let whole = json::insert_keys(&known, "", &self.unknown).map_err(S::Error::custom)?;
        whole.serialize(serializer)
    }
}

/// A key is unknown if it is lost when the JSON is read as a `T` and written again.
impl<'de, T: Serialize + DeserializeOwned> Deserialize<'de> for WithUnknownKeys<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let whole = Box::<RawValue>::deserialize(deserializer)?;
        let known: T = serde_json::from_str(whole.get()).map_err(D::Error::custom)?;

        // Fast path: there are rarely unknown keys, and comparing texts is faster than a search.
        let mut unknown = UnknownKeys::default();
        if serde_json::to_string(&known).map_err(D::Error::custom)? != whole.get() {
            let known_json = serde_json::to_value(&known).map_err(D::Error::custom)?;
            json::find_keys(&whole, &known_json, "", &mut unknown);
        }
        Ok(Self { known, unknown })
    }
}
