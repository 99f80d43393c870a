mod encoded;
mod hooks;

use std::sync::Arc;

use serde::Serialize;
use specta::datatype::DataType;
use specta::{Type, Types};

pub(crate) use encoded::Encoded;
pub use hooks::PropertyHooks;
pub(crate) use hooks::{HookFactory, Hooks};

use crate::Result;
use crate::list::EncodedSource;

type Write<T> = fn(&mut T, serde_json::Value) -> serde_json::Result<()>;

/// An observable field or a computed property of `T`.
pub struct Property<T> {
    /// The name in TypeScript.
    pub name: &'static str,
    /// The doc comment.
    pub docs: &'static str,
    /// Reads the current value.
    pub observe: fn(&T) -> Result<Observed>,
    /// Only two-way fields have this.
    pub write: Option<Write<T>>,
    /// Describes the type.
    pub shape: fn(&mut Types) -> Shape,
}

/// A type that a property can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent to a view",
    note = "a property needs `serde::Serialize` and `specta::Type`, or is a `VirtualList`"
)]
pub trait Observable {
    /// The current value.
    fn observe(&self) -> Result<Observed>;
    /// The type, for TypeScript.
    fn shape(types: &mut Types) -> Shape;
}

impl<V: Serialize + Type> Observable for V {
    fn observe(&self) -> Result<Observed> {
        Ok(Observed(Content::Value(Encoded::new(self)?)))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: V::definition(types), wrapper: None }
    }
}

/// A property's value at one moment.
pub struct Observed(pub(crate) Content);

pub(crate) enum Content {
    Value(Encoded),
    List(Arc<dyn EncodedSource>),
}

/// A property's type: `data` itself, or `wrapper<data>` for a generic type of the client.
pub struct Shape {
    pub(crate) data: DataType,
    pub(crate) wrapper: Option<&'static str>,
}
