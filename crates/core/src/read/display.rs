//! Cells in the user's [notation](crate::Notation).
//!
//! A link is shown and entered like the key of the linked record. If that key is a date, for
//! example, the link is a date in the user's style.

use std::borrow::Cow;

use crate::read::Reader;
use crate::schema::{Catalogue, Field};
use crate::value::{Format, Value};

impl Catalogue {
    /// Returns the format used to parse text entered for `field`. A link uses its key field's
    /// format.
    pub fn entry_format(&self, field: &Field) -> Format {
        match self.link_key(field) {
            Some(key) => key.format,
            None => field.format,
        }
    }

    /// Returns the key field of the linked table, or `None` if `field` is not a link or its target
    /// is gone.
    fn link_key(&self, field: &Field) -> Option<&Field> {
        let link = field.link()?;
        self.table(link.table).ok()?.field(link.key).ok()
    }
}

impl Reader {
    /// Returns the value to display for a cell. A number that does not fit its field is still shown
    /// as a number, because its decimal mark could otherwise be mistaken for a thousands separator.
    pub fn value_to_show<'a>(&self, field: &Field, cell: &'a str) -> Value<'a> {
        let value = field.format.read_leniently(cell);
        if let Value::Reference(link) = value
            && let Some(key) = self.catalogue().link_key(field)
            && key.kind().is_quantity()
        {
            return Format::of(key.kind()).read_leniently(link.label);
        }
        value
    }

    /// A cell as the user sees it.
    pub fn show<'a>(&self, field: &Field, cell: &'a str) -> Cow<'a, str> {
        self.notation().show(self.value_to_show(field, cell))
    }

    /// A cell as it appears in a text box, to be edited and entered again.
    pub fn show_for_editing<'a>(&self, field: &Field, cell: &'a str) -> Cow<'a, str> {
        self.notation().show_for_editing(self.value_to_show(field, cell))
    }

    /// Converts text that the user entered for `field` to the standard spelling, which an
    /// [`Edit`](crate::Edit) expects.
    pub fn read_entered<'a>(&self, field: &Field, entered: &'a str) -> Cow<'a, str> {
        self.notation().read(self.catalogue().entry_format(field), entered)
    }
}
