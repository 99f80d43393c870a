//! The type whose cells show a stored image. A cell is a [`Reference`] with the image's file name.

use super::definition::{Definition, Family, read_trimmed};
use super::{CellShape, Editor, Presentation};
use crate::value::{Reference, Value};

pub(super) const IMAGE: Definition = Definition {
    name: "image",
    example: "an image",
    presentation: Presentation {
        label: "Image",
        icon: "image",
        cell: CellShape::Image,
        editor: Editor::Image,
    },
    family: Family::Image,
    // The spaces of a file name count, so the reference is parsed from the whole cell.
    read: |_, cell| read_trimmed(cell, |_| Reference::parse(cell).map(Value::Reference)),
    resolve_default: None,
    can_be_imported: false,
    ..Definition::BASE
};
