mod encoded;
mod field;
mod hooks;

use std::sync::Arc;

use serde::Serialize;
use specta::datatype::DataType;
use specta::{Type, Types};

pub(crate) use encoded::Encoded;
pub use field::Field;
pub(crate) use field::is_same;
pub use hooks::PropertyHooks;
pub(crate) use hooks::{FieldValue, HookFactory, Hooks};

use crate::Result;
use crate::bridge::Bindable;
use crate::list::{EncodedSource, Journaled};

type Write<T> = fn(&mut T, serde_json::Value) -> serde_json::Result<()>;

/// An observable field or a computed property of `T`.
pub struct Property<T> {
    /// The name in TypeScript.
    pub name: &'static str,
    /// The doc comment.
    pub docs: &'static str,
    /// Shows the current value.
    pub observe: fn(&T, Observer) -> Result<()>,
    /// Only two-way fields have this.
    pub write: Option<Write<T>>,
    /// Describes the type.
    pub shape: fn(&mut Types) -> Shape,
}

/// A type that a property can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent to a view",
    note = "a property needs `serde::Serialize` and `specta::Type`, or is an `ObservableList` or `VirtualList`"
)]
pub trait Observable {
    /// Shows the current value.
    fn observe(&self, observer: Observer) -> Result<()>;
    /// The type, for TypeScript.
    fn shape(types: &mut Types) -> Shape;
}

impl<V: Serialize + Type> Observable for V {
    fn observe(&self, observer: Observer) -> Result<()> {
        observer.0(Content::Value(Encoded::new(self)?))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: V::definition(types), wrapper: None }
    }
}

/// Is shown a property's value, which a computed property can only lend.
pub struct Observer<'a>(pub(crate) &'a mut dyn FnMut(Content) -> Result<()>);

pub(crate) enum Content<'a> {
    Value(Encoded),
    List(&'a dyn Journaled),
    Virtual(&'a Arc<dyn EncodedSource>),
}

impl Content<'_> {
    /// The view-models in it. Those of a virtual list belong to its source.
    pub(crate) fn children(self) -> Result<Vec<Arc<dyn Bindable>>> {
        match self {
            Self::Value(value) => Ok(value.children),
            Self::List(list) => Ok((0..list.count())
                .map(|index| Ok(list.encode(index)?.children))
                .collect::<Result<Vec<_>>>()?
                .concat()),
            Self::Virtual(_) => Ok(Vec::new()),
        }
    }
}

/// A property's type: `data` itself, or `wrapper<data>` for a generic type of the client.
pub struct Shape {
    pub(crate) data: DataType,
    pub(crate) wrapper: Option<&'static str>,
}
