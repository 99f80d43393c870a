//! What the system can ask the app to open.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use url::Url;

use crate::routes::PageUrl;

/// Something that the app is launched with, or that the system sends to the running app.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Activation {
    /// A database to open, or a file to import.
    Path(PathBuf),
    /// A `kartei://` URL.
    Link(String),
}

impl Activation {
    /// An argument of a launch from `folder`. File managers may pass a file as a URL.
    pub fn of_argument(argument: &OsStr, folder: &Path) -> Self {
        let text = argument.to_string_lossy();
        if PageUrl::has_scheme(&text) {
            return Self::Link(text.into_owned());
        }
        let file = Url::parse(&text)
            .ok()
            .filter(|_| text.starts_with("file://"))
            .and_then(|url| url.to_file_path().ok());
        Self::Path(file.unwrap_or_else(|| folder.join(argument)))
    }
}
