//! Typed access to one observable field, and how its values are compared.

use std::fmt;

use serde::Serialize;

/// An observable field of view-model `T`, holding a `V`.
///
/// `#[observable] email: String` defines the constant `T::EMAIL`.
pub struct Field<T, V> {
    pub(crate) name: &'static str,
    pub(crate) get: fn(&T) -> &V,
    pub(crate) get_mut: fn(&mut T) -> &mut V,
}

impl<T, V> Field<T, V> {
    #[doc(hidden)]
    pub const fn new(name: &'static str, get: fn(&T) -> &V, get_mut: fn(&mut T) -> &mut V) -> Self {
        Self { name, get, get_mut }
    }
}

impl<T, V> Copy for Field<T, V> {}
impl<T, V> Clone for Field<T, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, V> PartialEq for Field<T, V> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<T, V> fmt::Debug for Field<T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Compares like `==`, except that a NaN anywhere within a value equals itself. Otherwise a field
/// that holds a NaN would count as changed after every update.
pub(crate) fn is_same_value<V: PartialEq + Serialize>(a: &V, b: &V) -> bool {
    if a == b {
        return true;
    }
    // Only a value that contains a NaN differs from itself.
    let contains_nan = |value: &V| V::ne(value, value);
    let to_json = |value: &V| serde_json::to_string(value).ok();
    contains_nan(a) && contains_nan(b) && to_json(a) == to_json(b)
}
