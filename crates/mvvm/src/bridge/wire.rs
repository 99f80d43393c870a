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
    /// Names the connection in each [`Batch`].
    pub connection: u32,
    /// The id of the root view-model.
    pub root: u32,
    /// Patch number 0, which holds everything.
    pub patch: Patch,
}

/// What has changed since the patch before.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Patch {
    /// One more than that of the patch before.
    pub number: u32,
    /// To apply in order.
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
    /// View-model `vm` has come within reach. Its members follow in the same patch.
    Create {
        vm: u32,
        class: &'static str,
        writable: Vec<&'static str>,
        labelled: Vec<(&'static str, Presentation)>,
    },
    /// A property has a new value. If `nested`, each `{"$vm": id}` in it stands for a view-model.
    Value { vm: u32, name: &'static str, value: Json, nested: bool },
    /// An observable list has had `edits`, in order. After them, `items` are its new and changed
    /// items by index.
    List {
        vm: u32,
        name: &'static str,
        edits: Vec<ListEdit>,
        items: Vec<(u32, Json)>,
        nested: bool,
    },
    /// A virtual list has `count` items, of which the view now holds `start..end`. Those that it
    /// lacks, or that differ, are in `items`.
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
    /// View-model `vm` has gone out of reach.
    Remove { vm: u32 },
}

/// A change to the order or length of an observable list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Type)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum ListEdit {
    /// `count` places are made before index `at`.
    Insert { at: u32, count: u32 },
    /// `count` items go, from index `at` on.
    Remove { at: u32, count: u32 },
    /// The item at index `from` ends up at index `to`.
    Move { from: u32, to: u32 },
}

/// What a view knows about a command.
#[derive(Debug, Clone, PartialEq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub struct CommandState {
    /// Whether it would start now.
    pub can_execute: bool,
    /// Whether any run is under way.
    pub is_running: bool,
    /// From 0 to 1, if the running command reports it.
    pub progress: Option<f32>,
    /// The message of the last failure, until the next run starts.
    pub error: Option<String>,
}

/// The end of a call.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Reply {
    /// The id of the [`Call`].
    pub call: u32,
    /// How it ended.
    pub outcome: Outcome<Json>,
}

/// What a view sends.
#[derive(Debug, Clone, Deserialize, Type)]
pub struct Batch {
    /// From the [`Snapshot`].
    pub connection: u32,
    /// The number of the last patch that the view has applied.
    pub applied: u32,
    /// To apply in order.
    pub calls: Vec<Call>,
}

/// A request to one member of a view-model.
#[derive(Debug, Clone, Deserialize, Type)]
pub struct Call {
    /// Chosen by the view, and repeated in the [`Reply`].
    pub id: u32,
    /// The view-model.
    pub vm: u32,
    /// The property or command.
    pub name: String,
    /// What to do with it.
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

/// A value that is already serialised. Two are equal when their text is.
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
