//! The ids of databases, tables, fields, records and the rest.
//!
//! All but [`RowId`] have 128 bits and mean the same on every device. Most are random. Some are
//! *derived* from a name, so that devices which create the same thing independently give it the
//! same id.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use specta::Type;
use uuid::Uuid;

/// Defines an id type that wraps a UUID, so that two devices never generate the same id by chance.
/// The id is formatted as 32 hex digits, which are safe within SQL identifiers.
macro_rules! uuid_id {
    ($name:ident) => {
        #[derive(
            Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, Type,
        )]
        #[serde(transparent)]
        pub struct $name(#[specta(type = String)] HexUuid);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.uuid().simple().fmt(f)
            }
        }

        impl $name {
            pub(crate) fn parse(text: &str) -> Result<Self, uuid::Error> {
                Ok(Self(HexUuid(text.parse()?)))
            }

            fn uuid(self) -> Uuid {
                let Self(HexUuid(uuid)) = self;
                uuid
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
// An image's id is the `hash` of its bytes.
uuid_id!(ImageId);

/// Implements `new`, which generates a random id. Later ids sort after earlier ones.
macro_rules! impl_new {
    ($($name:ident),*) => {$(
        impl $name {
            pub(crate) fn new() -> Self {
                Self(HexUuid(Uuid::now_v7()))
            }
        }
    )*};
}

impl_new!(TableId, FieldId, ViewId, ChoiceId, ConflictId);

/// Implements `derived`, which computes an id from a name.
macro_rules! impl_derived {
    ($($name:ident),*) => {$(
        impl $name {
            /// The same table and name give the same id on every device.
            pub(crate) fn derived(table: TableId, name: &str) -> Self {
                let bits = hash(&[table.uuid().as_bytes(), name.as_bytes()]);
                Self(HexUuid(Uuid::from_u128(bits)))
            }
        }
    )*};
}

impl_derived!(ConflictId, FieldId, RecordId);

/// Returns the first 128 bits of the SHA-256 of the concatenated `parts`.
pub(crate) fn hash(parts: &[&[u8]]) -> u128 {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part);
    }
    let mut first_bytes = [0; 16];
    first_bytes.copy_from_slice(&hasher.finalize()[..16]);
    u128::from_be_bytes(first_bytes)
}

/// The first 32 bits of a record id. They mark a record that was added by an import that matches
/// records by key.
const IMPORT_KEY_PREFIX: u128 = 0xffff_6b65;

impl RecordId {
    /// Like `derived`, but starts the id with a prefix that `is_from_import_key` checks for.
    pub(crate) fn from_import_key(table: TableId, name: &str) -> Self {
        let hash = Self::derived(table, name).uuid().as_u128();
        Self::from_bits((IMPORT_KEY_PREFIX << 96) | (hash >> 32))
    }

    /// Whether the id came from `from_import_key`. Several devices may have added such a record
    /// independently.
    pub(crate) fn is_from_import_key(self) -> bool {
        self.uuid().as_u128() >> 96 == IMPORT_KEY_PREFIX
    }

    pub(crate) fn from_bits(bits: u128) -> Self {
        Self(HexUuid(Uuid::from_u128(bits)))
    }

    pub(crate) fn to_bytes(self) -> [u8; 16] {
        self.uuid().into_bytes()
    }
}

impl ImageId {
    pub(crate) fn from_bits(bits: u128) -> Self {
        Self(HexUuid(Uuid::from_u128(bits)))
    }
}

/// A UUID that is serialised without hyphens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
struct HexUuid(#[serde(with = "uuid::serde::simple")] Uuid);

/// A record's number within its table in this file. Numbers rise in the order that records were
/// added and are never reused.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, Type,
)]
#[serde(transparent)]
pub struct RowId(pub(crate) u32);

impl RowId {
    /// The row as an index into a column or a bit set.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// Returns the rows whose bits are set, in ascending order.
    pub(crate) fn all_in(set: &fixedbitset::FixedBitSet) -> impl Iterator<Item = Self> {
        set.ones().map(|row| Self(row as u32))
    }
}

/// Generates ids for new records by counting up from one random UUID. This is nearly free per
/// record, and collides no more often than the UUID does.
pub(crate) struct RecordIds {
    last: u128,
}

impl RecordIds {
    pub(crate) fn new() -> Self {
        Self { last: Uuid::now_v7().as_u128() }
    }

    pub(crate) fn next(&mut self) -> RecordId {
        self.last += 1;
        RecordId::from_bits(self.last)
    }
}
