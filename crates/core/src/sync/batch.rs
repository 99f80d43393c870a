//! The body of an entry in the server's log.

use base64::prelude::{BASE64_STANDARD, Engine};
use kartei_protocol::Footprint;
use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use crate::error::{Result, SyncError};
use crate::id::{ConflictId, FieldId, RecordId, TableId, ViewId};
use crate::schema::{SavedView, Table};
use crate::storage::NewImage;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Batch {
    Definitions(Definitions),
    Records(Records),
    Images(Vec<Image>),
    Conflicts { opened: Vec<Conflict>, settled: Vec<ConflictId> },
}

/// Those that have changed, each whole. None is a deletion.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Definitions {
    pub(super) tables: Vec<(TableId, Option<Table>)>,
    pub(super) views: Vec<(ViewId, Option<SavedView>)>,
}

/// Cells are as they are stored, and empty when blank.
#[derive(Serialize, Deserialize)]
pub(super) struct Records {
    pub(super) table: TableId,
    pub(super) fields: Vec<FieldId>,
    /// With a cell for each of `fields`.
    pub(super) added: Vec<(RecordId, Vec<String>)>,
    /// With the cells that have changed, by their places in `fields`.
    pub(super) changed: Vec<(RecordId, Vec<(usize, String)>)>,
    /// The cells of `changed` that are only conversions: each by its record's index there, and its place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) converted: Vec<(usize, usize)>,
    pub(super) deleted: Vec<RecordId>,
    pub(super) restored: Vec<RecordId>,
}

/// In Base64. Its id is its hash.
#[derive(Serialize, Deserialize)]
pub(super) struct Image {
    original: String,
    preview: String,
}

impl Batch {
    pub(super) fn footprint(&self) -> Footprint {
        match self {
            Self::Definitions(_) => Footprint::Everything,
            Self::Records(Records { added, changed, deleted, restored, .. }) => {
                let with_cells =
                    added.iter().map(|(id, _)| id).chain(changed.iter().map(|(id, _)| id));
                Footprint::Records(
                    with_cells.chain(deleted).chain(restored).map(|&id| hash(id)).collect(),
                )
            }
            Self::Images(_) | Self::Conflicts { .. } => Footprint::Records(Vec::new()),
        }
    }

    /// How many changes a person would count.
    pub(super) fn changes(&self) -> usize {
        match self {
            Self::Definitions(Definitions { tables, views }) => tables.len() + views.len(),
            Self::Records(records) => {
                records.added.len()
                    + records.changed.len()
                    + records.deleted.len()
                    + records.restored.len()
            }
            Self::Images(_) | Self::Conflicts { .. } => 0,
        }
    }
}

impl Image {
    pub(super) fn new(original: &[u8], preview: &[u8]) -> Self {
        Self {
            original: BASE64_STANDARD.encode(original),
            preview: BASE64_STANDARD.encode(preview),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.original.len() + self.preview.len()
    }

    pub(super) fn decode(&self) -> Result<NewImage> {
        let decode = |text| {
            BASE64_STANDARD.decode(text).map_err(|error| SyncError::Unreadable(error.to_string()))
        };
        Ok(NewImage::new(decode(&self.original)?, decode(&self.preview)?))
    }
}

/// Part of the protocol: every client has to work it out alike.
fn hash(record: RecordId) -> u32 {
    let bits = u128::from_be_bytes(record.to_bytes());
    (bits ^ bits >> 32 ^ bits >> 64 ^ bits >> 96) as u32
}
