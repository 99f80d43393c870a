//! The messages between Rust and a view. The client's TypeScript types are generated from these.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;
use specta::Type;
use specta_typescript::Unknown;

use crate::{Outcome, Presentation};

/// The first message of a connection.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Snapshot {
    /// The id of the connection, which the view repeats in each [`Batch`].
    pub connection: u32,
    /// The id of the root view-model.
    pub root: u32,
    /// Patch number 0, which holds everything.
    pub patch: Patch,
}

/// What has changed since the previous patch.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Patch {
    /// The number of the previous patch, plus one.
    pub number: u32,
    /// The changes, which the view applies in order.
    pub changes: Vec<Change>,
    /// The calls that have ended.
    pub replies: Vec<Reply>,
}

/// One change to the view's copy of a view-model.
#[derive(Debug, Clone, PartialEq, Serialize, Type)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Change {
    /// The view can now reach view-model `vm`. Its members follow in the same patch.
    Create {
        vm: u32,
        class: &'static str,
        writable: Vec<&'static str>,
        labelled: Vec<(&'static str, Presentation)>,
    },
    /// A property has a new value. If `nested`, each `{"$vm": id}` in it stands for a view-model.
    Value { vm: u32, name: &'static str, value: Json, nested: bool },
    /// An observable list has changed. The view applies `edits` in order, and then stores `items`,
    /// which are the new and changed items with their indexes.
    List {
        vm: u32,
        name: &'static str,
        edits: Vec<ListEdit>,
        items: Vec<(u32, Json)>,
        nested: bool,
    },
    /// A virtual list has `count` items, and the view's window is now `start..end`. `items` has the
    /// items of that window that the view lacks or that have changed, with their indexes.
    Window {
        vm: u32,
        name: &'static str,
        count: u32,
        start: u32,
        end: u32,
        items: Vec<(u32, Json)>,
        nested: bool,
    },
    /// A command has a new state.
    Command { vm: u32, name: &'static str, state: CommandState },
    /// The view can no longer reach view-model `vm`.
    Remove { vm: u32 },
}

/// A change to the order or length of an observable list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Type)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum ListEdit {
    /// `count` items are inserted before index `at`. Their values follow in the change's `items`.
    Insert { at: u32, count: u32 },
    /// `count` items are removed, starting at index `at`.
    Remove { at: u32, count: u32 },
    /// The item at index `from` ends up at index `to`.
    Move { from: u32, to: u32 },
}

/// What a view knows about a command.
#[derive(Debug, Clone, PartialEq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub struct CommandState {
    /// Whether the command would start now.
    pub can_execute: bool,
    /// Whether any run is under way.
    pub is_running: bool,
    /// The progress from 0 to 1, if the running command reports any.
    pub progress: Option<f32>,
    /// The message of the last failure, until the next run starts.
    pub error: Option<String>,
}

/// Tells the view that one of its calls has ended.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Reply {
    /// The id of the [`Call`].
    pub call: u32,
    /// How the call ended.
    pub outcome: Outcome<Json>,
}

/// The message that a view sends: its calls, and how far it has come with the patches.
#[derive(Debug, Clone, Deserialize, Type)]
pub struct Batch {
    /// The id of the connection, from the [`Snapshot`].
    pub connection: u32,
    /// The number of the last patch that the view has applied.
    pub applied: u32,
    /// The calls, which Rust applies in order.
    pub calls: Vec<Call>,
}

/// A request to one member of a view-model.
#[derive(Debug, Clone, Deserialize, Type)]
pub struct Call {
    /// An id that the view chooses, and that the [`Reply`] repeats.
    pub id: u32,
    /// The id of the view-model.
    pub vm: u32,
    /// The name of the property or command.
    pub name: String,
    /// What to do with that property or command.
    pub action: Action,
}

/// What a [`Call`] asks for.
#[derive(Debug, Clone, Deserialize, Type)]
#[serde(tag = "kind", content = "with", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Action {
    /// Write a two-way property.
    Set(#[specta(type = Unknown)] Value),
    /// Run a command with these arguments.
    Execute(#[specta(type = Vec<Unknown>)] Vec<Value>),
    /// Cancel a command's runs.
    Cancel,
    /// Ask a virtual list for its items from the first index up to the second.
    Show(u32, u32),
}

/// A value that is already serialised. Two values are equal when their JSON text is equal.
#[derive(Debug, Clone, Serialize, Type)]
#[serde(transparent)]
pub struct Json(#[specta(type = Unknown)] Arc<RawValue>);

impl Json {
    pub(crate) fn new(value: &impl Serialize) -> serde_json::Result<Self> {
        serde_json::value::to_raw_value(value).map(|raw| Self(raw.into()))
    }

    pub(crate) fn null() -> Self {
        Self(RawValue::NULL.to_owned().into())
    }

    /// The JSON text.
    pub fn as_str(&self) -> &str {
        self.0.get()
    }
}

impl PartialEq for Json {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}
