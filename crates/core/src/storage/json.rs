//! Reading the JSON that the database holds.

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};

/// Parses JSON from the database. Kartei wrote it, so a parse error is reported as damage.
pub(crate) fn parse_stored<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(Error::damaged)
}
