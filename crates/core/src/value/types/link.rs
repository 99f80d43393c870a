//! The type whose cells link to a record. A cell is a [`Reference`] with the record's key as its
//! label.
//!
//! The `links` module has the code that needs the linked table: finding the record for a text, and
//! keeping labels up to date.

use super::definition::{Definition, Family, read_trimmed};
use super::{CellShape, Editor, Presentation};
use crate::value::{Reference, Value};

pub(super) const LINK: Definition = Definition {
    name: "link",
    example: "a record of the linked table",
    misfit_message: Some("No single record matches this, or it has been deleted."),
    presentation: Presentation {
        label: "Link to a record",
        icon: "link-horizontal",
        cell: CellShape::Link,
        editor: Editor::Records,
    },
    family: Family::Link,
    // A label may be empty or start with a space, so the reference is parsed from the whole cell.
    read: |_, cell| read_trimmed(cell, |_| Reference::parse(cell).map(Value::Reference)),
    ..Definition::BASE
};
