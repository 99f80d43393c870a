//! The traits that say which rules a field's type can have.

use std::any::Any;

/// A value that can be left out: white space, `None`, an empty list, or an unticked box.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is never blank, so it cannot be `required`",
    note = "make the field an `Option`"
)]
pub trait Blank {
    /// Whether the value has been left out.
    fn is_blank(&self) -> bool;
}

impl Blank for String {
    fn is_blank(&self) -> bool {
        self.trim().is_empty()
    }
}

impl Blank for bool {
    fn is_blank(&self) -> bool {
        !self
    }
}

impl<V: Any> Blank for Option<V> {
    /// A blank text within `Some` counts as blank, because an input that is cleared gives
    /// `Some("")`. No other value within `Some` is blank, not even `false`.
    fn is_blank(&self) -> bool {
        let Some(value) = self else {
            return true;
        };
        let text = (value as &dyn Any).downcast_ref::<String>();
        text.is_some_and(String::is_blank)
    }
}

impl<V> Blank for Vec<V> {
    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

/// A value that the rules for text apply to.
#[diagnostic::on_unimplemented(message = "this rule is for text, which `{Self}` is not")]
pub trait Text {
    /// The value's text, which is empty if the value is missing.
    fn text(&self) -> &str;
}

impl Text for String {
    fn text(&self) -> &str {
        self
    }
}

impl Text for Option<String> {
    fn text(&self) -> &str {
        self.as_deref().unwrap_or_default()
    }
}

/// A value that [`Rule::range`](super::Rule::range) can compare with bounds of type `N`: an `N` or
/// an `Option<N>`.
pub trait Bounded<N> {
    /// The value, if there is one.
    fn bounded(&self) -> Option<&N>;
}

impl<N> Bounded<N> for N {
    fn bounded(&self) -> Option<&N> {
        Some(self)
    }
}

impl<N> Bounded<N> for Option<N> {
    fn bounded(&self) -> Option<&N> {
        self.as_ref()
    }
}
