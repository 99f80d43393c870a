//! Cells in the user's [notation](crate::Notation). A link is shown and entered as its record's key is.

use std::borrow::Cow;

use crate::read::Reader;
use crate::schema::{Catalogue, Field};
use crate::value::{Format, Value};

impl Catalogue {
    /// The format by which text that is entered for `field` is read.
    pub fn entry_format(&self, field: &Field) -> Format {
        self.key_of(field).map_or(field.format, |key| key.format)
    }

    fn key_of(&self, field: &Field) -> Option<&Field> {
        let link = field.link()?;
        self.table(link.table).ok()?.field(link.key).ok()
    }
}

impl Reader {
    /// What a cell stands for on screen. A number is one even where it does not fit its field, or
    /// its decimal mark could be taken for a separator of thousands.
    pub fn value_to_show<'a>(&self, field: &Field, cell: &'a str) -> Value<'a> {
        let value = field.format.read_leniently(cell);
        match (value, self.catalogue().key_of(field)) {
            (Value::Reference(link), Some(key)) if key.kind().is_quantity() => {
                Format::of(key.kind()).read_leniently(link.label)
            }
            _ => value,
        }
    }

    pub fn show<'a>(&self, field: &Field, cell: &'a str) -> Cow<'a, str> {
        self.notation().show(self.value_to_show(field, cell))
    }

    pub fn show_for_editing<'a>(&self, field: &Field, cell: &'a str) -> Cow<'a, str> {
        self.notation().show_for_editing(self.value_to_show(field, cell))
    }

    /// Text that the user has entered for `field`, as an [`Edit`](crate::Edit) takes it.
    pub fn read_entered<'a>(&self, field: &Field, entered: &'a str) -> Cow<'a, str> {
        self.notation().read(self.catalogue().entry_format(field), entered)
    }
}
