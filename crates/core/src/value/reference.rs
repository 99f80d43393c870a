use crate::id::{ImageId, RecordId};

const SEPARATOR: &str = " @";
const ID_LENGTH: usize = 32;

/// A link to a record, or an image. Its cell is `label @id`: text still, so it is stored, undone
/// and retyped like any other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reference<'a> {
    pub label: &'a str,
    id: u128,
}

impl<'a> Reference<'a> {
    pub(crate) fn parse(cell: &'a str) -> Option<Self> {
        let (rest, id) = cell.split_at_checked(cell.len().checked_sub(ID_LENGTH)?)?;
        let label = rest.strip_suffix(SEPARATOR)?;
        let id = u128::from_str_radix(id, 16).ok().filter(|_| !id.starts_with('+'))?;
        Some(Self { label, id })
    }

    /// The cell of a link to `record`.
    pub fn to_record(label: &str, record: RecordId) -> String {
        format!("{label}{SEPARATOR}{record}")
    }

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
