//! The `kartei://` URL that names a page outside the running app.

use std::fmt;

use kartei_core::DatabaseId;
use kartei_mvvm::{Error, Result, Route};
use url::Url;

use super::pages::DatabaseRoute;

const SCHEME: &str = "kartei:";

/// A `kartei://` URL. It names a database by its id, never by a path, so it cannot make Kartei open
/// a file that the user has not opened before.
pub(crate) struct PageUrl {
    pub(crate) database: DatabaseId,
    pub(crate) page: DatabaseRoute,
}

impl PageUrl {
    /// Whether `text` starts with `kartei:`, ignoring case.
    pub(crate) fn has_scheme(text: &str) -> bool {
        let Some(start) = text.get(..SCHEME.len()) else { return false };
        start.eq_ignore_ascii_case(SCHEME)
    }

    pub(crate) fn parse(text: &str) -> Result<Self> {
        Self::try_parse(text).ok_or_else(|| {
            Error::message("That link is incomplete, or was not made by Kartei. Copy it again.")
        })
    }

    fn try_parse(text: &str) -> Option<Self> {
        let url = Url::parse(text.trim()).ok()?;
        let database = url.host_str()?.parse().ok()?;
        let page = match DatabaseRoute::from_url(url.path()).ok()? {
            // A URL opens a record beside its table, not in a window of its own.
            DatabaseRoute::Record { table, record } => {
                DatabaseRoute::Table { table, record: Some(record) }
            }
            page => page,
        };
        Some(Self { database, page })
    }
}

impl fmt::Display for PageUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{SCHEME}//{}{}", self.database, self.page.to_url())
    }
}
