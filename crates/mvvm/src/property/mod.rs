//! Properties: the values of a view-model that a view can see.
//!
//! A property is an `#[observable]` field or a `#[computed]` method. The macros describe each as a
//! [`Property`], through which the bridge reads and writes it without knowing its type.
//!
//! - `encoded.rs` serialises a value, and finds the view-models that are nested in it.
//! - `field.rs` has [`Field`], the typed constant for an observable field.
//! - `hooks.rs` runs `changing` and `changed` at the end of an update.

mod encoded;
mod field;
mod hooks;

use std::sync::Arc;

use serde::Serialize;
use specta::datatype::DataType;
use specta::{Type, Types};

pub(crate) use encoded::EncodedValue;
pub use field::Field;
pub(crate) use field::is_same_value;
pub use hooks::PropertyHooks;
pub(crate) use hooks::{FieldValue, HookEffect, HookFactory, Hooks};

use crate::Result;
use crate::any_node::AnyNode;
use crate::list::{AnyListSource, AnyObservableList};

type WriteFromJson<T> = fn(&mut T, serde_json::Value) -> serde_json::Result<()>;

/// An observable field or a computed property of `T`.
pub struct Property<T> {
    /// The name in TypeScript.
    pub name: &'static str,
    /// The doc comment.
    pub docs: &'static str,
    /// Passes the current value to an observer.
    pub observe: fn(&T, Observer) -> Result<()>,
    /// Stores a value from a view. `None` unless the property is a two-way field.
    pub write: Option<WriteFromJson<T>>,
    /// Describes the property's type for the TypeScript bindings.
    pub shape: fn(&mut Types) -> Shape,
}

/// A type that a property can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent to a view",
    note = "a property needs `serde::Serialize` and `specta::Type`, or is an `ObservableList` or `VirtualList`"
)]
pub trait Observable {
    /// Passes this value to `observer`.
    fn observe(&self, observer: Observer) -> Result<()>;
    /// Describes this type for the TypeScript bindings.
    fn shape(types: &mut Types) -> Shape;
}

impl<V: Serialize + Type> Observable for V {
    fn observe(&self, observer: Observer) -> Result<()> {
        observer.receive(PropertyValue::Plain(EncodedValue::new(self)?))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: V::definition(types), wrapper: None }
    }
}

/// A callback that receives a property's value.
///
/// The value is passed to a callback and not returned, because it may borrow from the temporary
/// result of a computed property.
pub struct Observer<'a> {
    callback: &'a mut dyn FnMut(PropertyValue) -> Result<()>,
}

impl<'a> Observer<'a> {
    pub(crate) fn new(callback: &'a mut dyn FnMut(PropertyValue) -> Result<()>) -> Self {
        Self { callback }
    }

    pub(crate) fn receive(self, value: PropertyValue) -> Result<()> {
        (self.callback)(value)
    }
}

/// A property's value. Lists are not serialised here, because a view needs only some of their
/// items.
pub(crate) enum PropertyValue<'a> {
    Plain(EncodedValue),
    ObservableList(&'a dyn AnyObservableList),
    VirtualList(&'a Arc<dyn AnyListSource>),
}

impl PropertyValue<'_> {
    /// The view-models that are nested in the value. A virtual list has none, because the
    /// view-models in its items belong to its source.
    pub(crate) fn children(self) -> Result<Vec<Arc<dyn AnyNode>>> {
        match self {
            Self::Plain(value) => Ok(value.children),
            Self::ObservableList(list) => {
                let mut children = Vec::new();
                for index in 0..list.count() {
                    children.extend(list.encode(index)?.children);
                }
                Ok(children)
            }
            Self::VirtualList(_) => Ok(Vec::new()),
        }
    }
}

/// A property's type in TypeScript.
pub struct Shape {
    pub(crate) data: DataType,
    /// A generic type of the client to put around `data`, as in `mvvm.VirtualList<data>`.
    pub(crate) wrapper: Option<&'static str>,
}
