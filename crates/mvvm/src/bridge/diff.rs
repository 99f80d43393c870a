//! Collects the changes for the next patch.

use std::sync::Arc;

use super::{Change, Json};
use crate::any_node::AnyNode;
use crate::property::EncodedValue;

/// The changes for the next patch, and the references to view-models that they add and remove.
///
/// The session counts these references to know which view-models the view can reach.
#[derive(Default)]
pub(super) struct Diff {
    pub(super) changes: Vec<Change>,
    /// The target of each reference that the view gains. A view-model may appear more than once.
    pub(super) added_references: Vec<Arc<dyn AnyNode>>,
    /// The target's id for each reference that the view loses.
    pub(super) removed_references: Vec<u32>,
}

impl Diff {
    /// Records the references in a value that will be sent to the view.
    pub(super) fn add_value(&mut self, value: EncodedValue) -> SentValue {
        let child_ids = value.children.iter().map(|child| child.id()).collect();
        self.added_references.extend(value.children);
        SentValue { json: value.json, child_ids }
    }

    /// Records the references in a value that the view will discard.
    pub(super) fn remove_value(&mut self, value: SentValue) {
        self.removed_references.extend(value.child_ids);
    }
}

/// The value of a property or a list item, as it was last sent to the view.
pub(super) struct SentValue {
    pub(super) json: Json,
    /// The ids of the view-models that the value refers to.
    child_ids: Vec<u32>,
}

impl SentValue {
    pub(super) fn has_children(&self) -> bool {
        !self.child_ids.is_empty()
    }
}

/// The new and changed items of one list, as a [`Change`] carries them.
#[derive(Default)]
pub(super) struct ChangedItems {
    pub(super) by_index: Vec<(u32, Json)>,
    /// Whether any of the items refers to a view-model.
    pub(super) contains_view_models: bool,
}

impl ChangedItems {
    pub(super) fn push(&mut self, index: u32, item: &SentValue) {
        self.by_index.push((index, item.json.clone()));
        self.contains_view_models |= item.has_children();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_index.is_empty()
    }
}
