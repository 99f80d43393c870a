use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use specta::Type;
use uuid::Uuid;

/// UUIDs, so that two devices never make the same one. Written as 32 hex digits, they are safe
/// within SQL identifiers.
macro_rules! uuid_id {
    ($name:ident) => {
        #[derive(
            Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, Type,
        )]
        #[serde(transparent)]
        pub struct $name(#[specta(type = String)] Hex);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.0.simple().fmt(f)
            }
        }

        impl $name {
            pub(crate) fn parse(text: &str) -> Result<Self, uuid::Error> {
                Ok(Self(Hex(text.parse()?)))
            }
        }
    };
}

uuid_id!(DatabaseId);
uuid_id!(TableId);
uuid_id!(FieldId);
uuid_id!(ViewId);
uuid_id!(ChoiceId);
uuid_id!(RecordId);
uuid_id!(ConflictId);
// The start of the image's SHA-256.
uuid_id!(ImageId);

macro_rules! made_afresh {
    ($($name:ident),*) => {$(
        impl $name {
            pub(crate) fn new() -> Self {
                Self(Hex(Uuid::now_v7()))
            }
        }
    )*};
}

made_afresh!(TableId, FieldId, ViewId, ChoiceId, ConflictId);

macro_rules! derived_from_a_name {
    ($($name:ident),*) => {$(
        impl $name {
            /// For what several devices come up with on their own, and have to give the same id.
            pub(crate) fn derived(table: TableId, name: &str) -> Self {
                Self(Hex(Uuid::from_u128(hash(&[table.0.0.as_bytes(), name.as_bytes()]))))
            }
        }
    )*};
}

derived_from_a_name!(ConflictId, FieldId, RecordId);

/// The start of a SHA-256.
pub(crate) fn hash(parts: &[&[u8]]) -> u128 {
    let digest = parts.iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    digest.iter().take(16).fold(0, |bits, &byte| bits << 8 | u128::from(byte))
}

/// The first 32 bits of the id of a record that an update by key has added.
const IMPORT_KEY_PREFIX: u128 = 0xffff_6b65;

impl RecordId {
    /// Like `derived`, but such an id can be told from others.
    pub(crate) fn from_import_key(table: TableId, name: &str) -> Self {
        let hash = Self::derived(table, name).0.0.as_u128();
        Self::from_bits(IMPORT_KEY_PREFIX << 96 | hash >> 32)
    }

    /// Whether several devices may each have added the record on their own.
    pub(crate) fn is_from_import_key(self) -> bool {
        self.0.0.as_u128() >> 96 == IMPORT_KEY_PREFIX
    }

    pub(crate) fn from_bits(bits: u128) -> Self {
        Self(Hex(Uuid::from_u128(bits)))
    }

    pub(crate) fn to_bytes(self) -> [u8; 16] {
        self.0.0.into_bytes()
    }
}

impl ImageId {
    pub(crate) fn from_bits(bits: u128) -> Self {
        Self(Hex(Uuid::from_u128(bits)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
struct Hex(#[serde(with = "uuid::serde::simple")] Uuid);

/// A record's number within its table in this file. Numbers rise in the order that records were
/// added and are never reused.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, Type,
)]
#[serde(transparent)]
pub struct RowId(pub(crate) u32);

impl RowId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The rows whose bits are set.
    pub(crate) fn all_in(set: &fixedbitset::FixedBitSet) -> impl Iterator<Item = Self> {
        set.ones().map(|row| Self(row as u32))
    }
}

/// Ids that identify records across devices: one random UUID, counted up. That costs nothing per
/// record, and collides no more often than the UUID does.
pub(crate) struct RecordIds(u128);

impl RecordIds {
    pub(crate) fn new() -> Self {
        Self(Uuid::now_v7().as_u128())
    }

    pub(crate) fn next(&mut self) -> RecordId {
        self.0 += 1;
        RecordId::from_bits(self.0)
    }
}
