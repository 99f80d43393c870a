use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;
use specta::{Type, Types};

use super::ListSource;
use crate::Result;
use crate::property::{Content, Encoded, Observable, Observer, Shape};

/// A list of any length, of which each view gets the count and the window of items it asks for.
///
/// To change it, assign a new one. A view keeps its window and is sent the items that differ.
pub struct VirtualList<T> {
    source: Arc<dyn EncodedSource>,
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
        Self::new(Empty)
    }
}

impl<T: Type> Observable for VirtualList<T> {
    fn observe(&self, observer: Observer) -> Result<()> {
        observer.0(Content::Virtual(&self.source))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: T::definition(types), wrapper: Some("VirtualList") }
    }
}

struct Empty;

impl<T> ListSource<T> for Empty {
    fn count(&self) -> usize {
        0
    }

    fn items(&self, _: Range<usize>) -> Result<Vec<T>> {
        Ok(Vec::new())
    }
}

/// A [`ListSource`] with its item type erased.
pub(crate) trait EncodedSource: Send + Sync {
    fn count(&self) -> usize;
    fn encode(&self, range: Range<usize>) -> Result<Vec<Encoded>>;
}

impl<T: Serialize + 'static> EncodedSource for Box<dyn ListSource<T>> {
    fn count(&self) -> usize {
        self.as_ref().count()
    }

    fn encode(&self, range: Range<usize>) -> Result<Vec<Encoded>> {
        self.items(range)?.iter().map(Encoded::new).collect()
    }
}
