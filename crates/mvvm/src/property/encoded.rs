use std::cell::RefCell;
use std::sync::Arc;

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};

use crate::bridge::{Bindable, Json};
use crate::collector::Collector;
use crate::{Result, ViewModel, Vm};

thread_local!(static FOUND: RefCell<Option<Vec<Arc<dyn Bindable>>>> = const { RefCell::new(None) });
const CHILDREN: Collector<Arc<dyn Bindable>> = Collector(&FOUND);

/// A value as JSON, and the view-models that it refers to.
pub(crate) struct Encoded {
    pub(crate) json: Json,
    pub(crate) children: Vec<Arc<dyn Bindable>>,
}

impl Encoded {
    pub(crate) fn new(value: &impl Serialize) -> Result<Self> {
        let (json, children) = CHILDREN.collect(|| Json::new(value));
        Ok(Self { json: json?, children })
    }
}

impl<T: ViewModel> Serialize for Vm<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !CHILDREN.report(self.0.clone()) {
            return Err(S::Error::custom("a view-model reaches a view only as part of a property"));
        }
        let mut reference = serializer.serialize_map(Some(1))?;
        reference.serialize_entry("$vm", &self.0.id)?;
        reference.end()
    }
}
