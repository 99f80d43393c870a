//! A list that sends each view only the items that the view shows.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;
use specta::{Type, Types};

use super::ListSource;
use crate::Result;
use crate::property::{EncodedValue, Observable, Observer, PropertyValue, Shape};

/// A list of any length. Each view gets the count, and the *window* of items that it asks for.
///
/// To change the items, assign a new list to the property. Each view keeps its window, and is sent
/// the items that differ.
pub struct VirtualList<T> {
    source: Arc<dyn AnyListSource>,
    item: PhantomData<fn() -> T>,
}

impl<T: Serialize + 'static> VirtualList<T> {
    /// A list of the items of `source`.
    pub fn new(source: impl ListSource<T>) -> Self {
        let source: Box<dyn ListSource<T>> = Box::new(source);
        Self { source: Arc::new(source), item: PhantomData }
    }

    /// How many items there are.
    pub fn count(&self) -> usize {
        self.source.count()
    }
}

impl<T: Serialize + 'static> Default for VirtualList<T> {
    fn default() -> Self {
        Self::new(EmptySource)
    }
}

impl<T: Type> Observable for VirtualList<T> {
    fn observe(&self, observer: Observer) -> Result<()> {
        observer.receive(PropertyValue::VirtualList(&self.source))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: T::definition(types), wrapper: Some("VirtualList") }
    }
}

struct EmptySource;

impl<T> ListSource<T> for EmptySource {
    fn count(&self) -> usize {
        0
    }

    fn items(&self, _: Range<usize>) -> Result<Vec<T>> {
        Ok(Vec::new())
    }
}

/// A [`ListSource`] with its item type erased.
pub(crate) trait AnyListSource: Send + Sync {
    fn count(&self) -> usize;
    fn encode(&self, range: Range<usize>) -> Result<Vec<EncodedValue>>;
}

impl<T: Serialize + 'static> AnyListSource for Box<dyn ListSource<T>> {
    fn count(&self) -> usize {
        self.as_ref().count()
    }

    fn encode(&self, range: Range<usize>) -> Result<Vec<EncodedValue>> {
        self.items(range)?.iter().map(EncodedValue::new).collect()
    }
}
