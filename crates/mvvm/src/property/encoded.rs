//! Serialises a property's value, and finds the view-models that are nested in it.

use std::cell::RefCell;
use std::sync::Arc;

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};

use crate::any_node::AnyNode;
use crate::bridge::Json;
use crate::collector::Collector;
use crate::{Result, ViewModel, Vm};

// serde passes no context to nested values, so each `Vm` adds itself to this thread-local list while
// it is serialised.
thread_local! {
    static COLLECTED_CHILDREN: RefCell<Option<Vec<Arc<dyn AnyNode>>>> = const { RefCell::new(None) };
}
const CHILD_COLLECTOR: Collector<Arc<dyn AnyNode>> = Collector::new(&COLLECTED_CHILDREN);

/// A value as JSON, and the view-models that the value refers to.
pub(crate) struct EncodedValue {
    pub(crate) json: Json,
    pub(crate) children: Vec<Arc<dyn AnyNode>>,
}

impl EncodedValue {
    pub(crate) fn new(value: &impl Serialize) -> Result<Self> {
        let (json, children) = CHILD_COLLECTOR.collect(|| Json::new(value));
        Ok(Self { json: json?, children })
    }
}

/// A view-model is serialised as the reference `{"$vm": id}`. The bridge sends its members
/// separately.
impl<T: ViewModel> Serialize for Vm<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let was_collected = CHILD_COLLECTOR.report(self.node.clone());
        if !was_collected {
            return Err(S::Error::custom("a view-model reaches a view only as part of a property"));
        }
        let mut reference = serializer.serialize_map(Some(1))?;
        reference.serialize_entry("$vm", &self.node.id)?;
        reference.end()
    }
}
