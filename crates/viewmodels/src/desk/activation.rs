//! What the system can ask the app to open.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use kartei_core::DatabaseId;
use kartei_mvvm::{Error, Result, Route};
use url::Url;

use crate::routes::DatabaseRoute;

const SCHEME: &str = "kartei:";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Activation {
    Path(PathBuf),
    Link(String),
}

/// A `kartei://` link. It names a database by its id, never by a path, so it cannot make Kartei open a file.
pub(crate) struct Address {
    pub(crate) database: DatabaseId,
    pub(crate) page: DatabaseRoute,
}

impl Activation {
    /// An argument of a launch from `folder`. File managers may pass a file as a URL.
    pub fn of_argument(argument: &OsStr, folder: &Path) -> Self {
        let text = argument.to_string_lossy();
        if text.get(..SCHEME.len()).is_some_and(|start| start.eq_ignore_ascii_case(SCHEME)) {
            return Self::Link(text.into_owned());
        }
        let file = Url::parse(&text)
            .ok()
            .filter(|_| text.starts_with("file://"))
            .and_then(|url| url.to_file_path().ok());
        Self::Path(file.unwrap_or_else(|| folder.join(argument)))
    }
}

impl Address {
    pub(crate) fn parse(link: &str) -> Result<Self> {
        let parsed = Url::parse(link.trim()).ok().and_then(|url| {
            let page = match DatabaseRoute::from_url(url.path()).ok()? {
                DatabaseRoute::Record { table, record } => {
                    DatabaseRoute::Table { table, record: Some(record) }
                }
                page => page,
            };
            Some(Self { database: url.host_str()?.parse().ok()?, page })
        });
        parsed.ok_or_else(|| {
            Error::message("That link is incomplete, or was not made by Kartei. Copy it again.")
        })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{SCHEME}//{}{}", self.database, self.page.to_url())
    }
}
