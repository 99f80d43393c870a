//! The value of a link or of an image: a label with an id.

use crate::id::{ImageId, RecordId};

const SEPARATOR: &str = " @";
/// An id is written in this many hex digits.
const ID_LENGTH: usize = 32;

/// A link to a record, or an image. Its cell is `label @id`. That is still text, so it is stored,
/// undone and retyped like any other cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reference<'a> {
    pub label: &'a str,
    id: u128,
}

impl<'a> Reference<'a> {
    pub(crate) fn parse(cell: &'a str) -> Option<Self> {
        let id_start = cell.len().checked_sub(ID_LENGTH)?;
        let (before_id, digits) = cell.split_at_checked(id_start)?;
        let label = before_id.strip_suffix(SEPARATOR)?;
        // `from_str_radix` would accept a sign.
        if digits.starts_with('+') {
            return None;
        }
        let id = u128::from_str_radix(digits, 16).ok()?;
        Some(Self { label, id })
    }

    /// The cell of a link to `record`.
    pub fn to_record(label: &str, record: RecordId) -> String {
        format!("{label}{SEPARATOR}{record}")
    }

    /// The cell that shows `image` under a file name.
    pub(crate) fn to_image(name: &str, image: ImageId) -> String {
        format!("{name}{SEPARATOR}{image}")
    }

    pub fn record(self) -> RecordId {
        RecordId::from_bits(self.id)
    }

    pub fn image(self) -> ImageId {
        ImageId::from_bits(self.id)
    }
}
