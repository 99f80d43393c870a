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
    /// Parses a command-line argument. A relative path is resolved against `folder`.
    pub fn of_argument(argument: &OsStr, folder: &Path) -> Self {
        let text = argument.to_string_lossy();
        if PageUrl::has_scheme(&text) {
            return Self::Link(text.into_owned());
        }
        match path_of_file_url(&text) {
            Some(path) => Self::Path(path),
            None => Self::Path(folder.join(argument)),
        }
    }
}

/// File managers may pass a file as a `file://` URL.
fn path_of_file_url(text: &str) -> Option<PathBuf> {
    if !text.starts_with("file://") {
        return None;
    }
    let url = Url::parse(text).ok()?;
    url.to_file_path().ok()
}
