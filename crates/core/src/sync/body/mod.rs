//! Encodes a [`Batch`] as the body of an entry, and decodes it. Each body gets the lowest version
//! that can hold it.
//!
//! A client of version 1 drops the keys that it does not know, and pushes tables whole. It would
//! thus erase a newer setting on every device. So whatever version 1 cannot hold is wrapped in a
//! key that such a client fails to parse, which stops the client at that entry:
//!
//! ```text
//! {"definitions": …}                    version 1
//! {"version-2": {"definitions": …}}     version 2
//! ```
//!
//! The version follows from the content, so a new setting, variant or type needs no change here.
//! `docs/protocol.md` says when a further version is needed.
//!
//! - `version_1` describes all that version 1 can hold. It never changes.
//! - `shape` has the types in which that description is written.

mod shape;
mod version_1;

use std::collections::BTreeMap;

use kartei_protocol::Footprint;
use serde_json::value::{RawValue, to_raw_value};

use super::batch::Batch;
use crate::error::{Error, Result, SyncError};
use crate::schema::Catalogue;

/// The highest version that this client reads and writes.
const LATEST_VERSION: u32 = 2;
/// A body above version 1 has a single key: this prefix, followed by the version number.
const VERSION_KEY_PREFIX: &str = "version-";

/// A batch in the form in which it is pushed.
pub(super) struct Body {
    pub(super) json: Box<RawValue>,
    pub(super) footprint: Footprint,
}

/// Encodes `batch`. `catalogue` has the definitions that `batch` was made from.
pub(super) fn write(batch: &Batch, catalogue: &Catalogue) -> Result<Body> {
    let json = to_raw_value(batch)?;
    if version_1::can_hold(batch, &json, catalogue) {
        return Ok(Body { json, footprint: batch.footprint() });
    }

    let wrapped = BTreeMap::from([(format!("{VERSION_KEY_PREFIX}{LATEST_VERSION}"), json)]);
    // The server refuses a push that overlaps an entry that the sender has not read. This footprint
    // overlaps every push, so a client that cannot read the entry can never push.
    Ok(Body { json: to_raw_value(&wrapped)?, footprint: Footprint::Everything })
}

/// Decodes a body. Fails with [`SyncError::Unreadable`] if its version is too high, or if this
/// client cannot parse its content.
pub(super) fn read(body: &RawValue) -> Result<Batch> {
    // Try version 1 first, since most bodies have it. Any other version fails at its first key.
    let error = match serde_json::from_str(body.get()) {
        Ok(batch) => return Ok(batch),
        Err(error) => error,
    };
    let Some((version, content)) = unwrap_version(body) else {
        return Err(unreadable(error));
    };
    if version > LATEST_VERSION {
        return Err(SyncError::Unreadable(format!("it has version {version}")).into());
    }
    serde_json::from_str(content.get()).map_err(unreadable)
}

/// Returns the version and content of a body above version 1, or None for any other JSON.
fn unwrap_version(body: &RawValue) -> Option<(u32, &RawValue)> {
    let mut keys: BTreeMap<String, &RawValue> = serde_json::from_str(body.get()).ok()?;
    if keys.len() != 1 {
        return None;
    }
    let (key, content) = keys.pop_first()?;
    let version = key.strip_prefix(VERSION_KEY_PREFIX)?.parse().ok()?;
    Some((version, content))
}

fn unreadable(error: serde_json::Error) -> Error {
    SyncError::Unreadable(error.to_string()).into()
}
