//! Resolves the text in a link field to the linked records, and back.
//!
//! A link cell holds a label and the record's id, as in `Ada @0190…`, so the link survives any edit
//! of that record. The stored label is the text that was entered. Readers see the record's current
//! key instead.
//!
//! Other modules need not check whether a field is a link. These two types work for any field:
//!
//! - `field_cells`: [`FieldCells`] converts typed or imported text to stored cells, and stored
//!   cells to the text that readers see.
//! - `conversion`: a [`Conversion`] rewrites cells when their field's definition changes.
//!
//! Both are built on:
//!
//! - `targets`: the records that one link field can link to.
//! - `key_index`: finds a record by its key.
//! - `labels`: finds a record's key by its id.

mod conversion;
mod field_cells;
mod key_index;
mod labels;
mod targets;

pub(crate) use conversion::{Conversion, is_misread};
pub(crate) use field_cells::{FieldCells, refresh_records};
