//! Between the text in a link field and the records that it leads to.
//!
//! A link's cell is a label and the record's id, as in `Ada @0190…`, so the link outlasts any edit of
//! that record. The stored label is what was entered. Readers get the record's present key in its place.
//!
//! Other modules need not ask whether a field is a link. They use these two for fields of every type:
//!
//! - `field_cells`: [`FieldCells`] gives the text to store for what is typed or imported, and the text
//!   that readers get for what is stored.
//! - `conversion`: a [`Conversion`] rewrites cells when their field's definition changes.
//!
//! Both rest on:
//!
//! - `targets`: the records that one link field can lead to.
//! - `key_index`: finds a record by its key.
//! - `labels`: finds a record's key by its id.

mod conversion;
mod field_cells;
mod key_index;
mod labels;
mod targets;

pub(crate) use conversion::{Conversion, is_misread};
pub(crate) use field_cells::{FieldCells, refresh_records};
