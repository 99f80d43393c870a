//! Cells in the user's [notation](crate::Notation).
//!
//! A link is shown and entered like the key of the record that it leads to. If that key is a date, for
//! example, the link is a date in the user's style.

use std::borrow::Cow;

use crate::read::Reader;
use crate::schema::{Catalogue, Field};
use crate::value::{Format, Value};

impl Catalogue {
    /// The format by which text that is entered for `field` is read.
    pub fn entry_format(&self, field: &Field) -> Format {
        match self.link_key(field) {
            Some(key) => key.format,
            None => field.format,
        }
    }

    /// If `field` is a link, the field of the linked table whose values it shows.
    fn link_key(&self, field: &Field) -> Option<&Field> {
        let link = field.link()?;
        self.table(link.table).ok()?.field(link.key).ok()
    }
}

impl Reader {
    /// The value that a cell stands for on screen. A number that does not fit its field is still shown
    /// as a number, because its decimal mark could otherwise be taken for a separator of thousands.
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

    /// Text that the user has entered for `field`, as an [`Edit`](crate::Edit) takes it.
    pub fn read_entered<'a>(&self, field: &Field, entered: &'a str) -> Cow<'a, str> {
        self.notation().read(self.catalogue().entry_format(field), entered)
    }
}
