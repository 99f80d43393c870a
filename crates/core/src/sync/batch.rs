//! What an entry in the server's log holds.

use base64::prelude::{BASE64_STANDARD, Engine};
use kartei_protocol::Footprint;
use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use super::unknown_keys::WithUnknownKeys;
use crate::error::{Result, SyncError};
use crate::id::{ConflictId, FieldId, RecordId, TableId, ViewId};
use crate::schema::{SavedView, Table};
use crate::storage::NewImage;

/// The changes of one entry, which are all of one kind.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Batch {
    Definitions(Definitions),
    Records(Records),
    Images(Vec<Image>),
    Conflicts { opened: Vec<WithUnknownKeys<Conflict>>, settled: Vec<ConflictId> },
}

/// The changed tables and views, each with its full definition, or with None if it was deleted.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Definitions {
    pub(super) tables: Vec<(TableId, Option<WithUnknownKeys<Table>>)>,
    pub(super) views: Vec<(ViewId, Option<WithUnknownKeys<SavedView>>)>,
}

/// Changes to the records of one table. Cells are as they are stored, and empty when blank.
#[derive(Serialize, Deserialize)]
pub(super) struct Records {
    pub(super) table: TableId,
    pub(super) fields: Vec<FieldId>,
    /// New records, each with a cell for each of `fields`.
    pub(super) added: Vec<(RecordId, Vec<String>)>,
    /// Edited records, each with its changed cells and their indexes in `fields`.
    pub(super) changed: Vec<(RecordId, Vec<(usize, String)>)>,
    /// The cells in `changed` that come from a conversion rather than an edit. Each pair is an
    /// index in `changed` and an index in `fields`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) converted: Vec<(usize, usize)>,
    pub(super) deleted: Vec<RecordId>,
    pub(super) restored: Vec<RecordId>,
}

/// An image in Base64. Its id is its hash, and so need not be sent.
#[derive(Serialize, Deserialize)]
pub(super) struct Image {
    pub(super) original: String,
    pub(super) preview: String,
}

impl Batch {
    /// Returns what the batch touches. The server uses this to refuse overlapping pushes.
    pub(super) fn footprint(&self) -> Footprint {
        match self {
            Self::Definitions(_) => Footprint::Everything,
            Self::Records(records) => Footprint::Records(records.ids().map(record_hash).collect()),
            Self::Images(_) | Self::Conflicts { .. } => Footprint::Records(Vec::new()),
        }
    }

    /// The number of changes to show to the user. Images and conflicts do not count.
    pub(super) fn change_count(&self) -> usize {
        match self {
            Self::Definitions(definitions) => definitions.change_count(),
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

impl Definitions {
    pub(super) fn change_count(&self) -> usize {
        self.tables.len() + self.views.len()
    }
}

impl Records {
    /// An empty batch for all fields of `table`.
    pub(super) fn new(table: &Table) -> Self {
        Self {
            table: table.id,
            fields: table.field_ids().collect(),
            added: Vec::new(),
            changed: Vec::new(),
            converted: Vec::new(),
            deleted: Vec::new(),
            restored: Vec::new(),
        }
    }

    pub(super) fn only_adds(&self) -> bool {
        self.changed.is_empty() && self.deleted.is_empty() && self.restored.is_empty()
    }

    /// The cells of the added and the changed records.
    pub(super) fn cells(&self) -> impl Iterator<Item = &String> {
        let added = self.added.iter().flat_map(|(_, cells)| cells);
        let changed = self.changed.iter().flat_map(|(_, cells)| cells).map(|(_, cell)| cell);
        added.chain(changed)
    }

    fn ids(&self) -> impl Iterator<Item = RecordId> {
        let added = self.added.iter().map(|(id, _)| id);
        let changed = self.changed.iter().map(|(id, _)| id);
        added.chain(changed).chain(&self.deleted).chain(&self.restored).copied()
    }
}

impl Image {
    pub(super) fn encode(original: &[u8], preview: &[u8]) -> Self {
        Self {
            original: BASE64_STANDARD.encode(original),
            preview: BASE64_STANDARD.encode(preview),
        }
    }

    pub(super) fn encoded_bytes(&self) -> usize {
        self.original.len() + self.preview.len()
    }

    pub(super) fn decode(&self) -> Result<NewImage> {
        let decode = |text| {
            BASE64_STANDARD.decode(text).map_err(|error| SyncError::Unreadable(error.to_string()))
        };
        Ok(NewImage::new(decode(&self.original)?, decode(&self.preview)?))
    }
}

/// The XOR of the four 32-bit words of a record's id. This hash is part of the protocol, so all
/// clients have to compute it in the same way.
fn record_hash(record: RecordId) -> u32 {
    let bits = u128::from_be_bytes(record.to_bytes());
    (bits ^ (bits >> 32) ^ (bits >> 64) ^ (bits >> 96)) as u32
}
