//! Reading the JSON that the database holds.

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};

/// Kartei wrote this JSON itself, so the database is damaged if it cannot be read.
pub(crate) fn parse_stored<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(Error::damaged)
}
