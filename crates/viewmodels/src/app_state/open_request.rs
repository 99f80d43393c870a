//! A request to a window to open something, from the system or the user.

use std::path::PathBuf;

use kartei_core::{Backup, EXTENSION, ImportSource, Remote, Template, is_database};

use super::activation::Activation;
use crate::database::DatabaseLease;
use crate::live::SourceChoice;
use crate::routes::{AppRoute, DatabaseRoute};

/// Something for a window to open, import or create. `shell/requests.rs` carries it out.
pub(crate) enum OpenRequest {
    /// Creates an empty database at this path.
    NewDatabase(PathBuf),
    /// Opens a database, in the window that already shows it if there is one.
    Database { path: PathBuf, start_page: StartPage },
    /// Follows a `kartei://` URL, which has not been parsed yet.
    Url(String),
    /// Shows a page in the window that receives the request. If `page` is `None` and the window
    /// already shows the database, it stays on its current page.
    Page { lease: DatabaseLease, page: Option<DatabaseRoute> },
    /// Imports files. They share one preview, so that their tables can be linked.
    Import(Vec<ImportSource>),
    /// Imports the built-in sample, without a preview.
    Sample,
    /// Adds the tables of a template.
    Template(Template),
    /// Restores a backup as a new file, and opens that file.
    Restore(Backup),
    /// Joins a shared database. The token for the remote has been entered and checked.
    Join(Remote),
    /// Adds a live table.
    LiveTable(Box<SourceChoice>),
}

/// The page on which a database opens.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StartPage {
    FirstTable,
    /// The table or view that was shown when the database was last open.
    LastShown,
}

impl From<Activation> for OpenRequest {
    fn from(activation: Activation) -> Self {
        match activation {
            Activation::Path(path) => Self::from_path(path),
            Activation::Link(url) => Self::Url(url),
        }
    }
}

impl OpenRequest {
    /// Returns the request for a path from a launch or a drop: a database is opened, and any other
    /// file is imported.
    pub(crate) fn from_path(path: PathBuf) -> Self {
        if is_database(&path) {
            Self::Database { path, start_page: StartPage::FirstTable }
        } else {
            Self::Import(vec![ImportSource::file(path)])
        }
    }

    /// Merges consecutive imports into one, so that they share a preview.
    pub(crate) fn join_adjacent_imports(open_requests: Vec<Self>) -> Vec<Self> {
        let mut joined = Vec::new();
        for open_request in open_requests {
            match (joined.last_mut(), open_request) {
                (Some(Self::Import(earlier)), Self::Import(sources)) => earlier.extend(sources),
                (_, open_request) => joined.push(open_request),
            }
        }
        joined
    }

    /// Returns the request to create a database. Adds the `.kartei` extension if `path` lacks it.
    pub(crate) fn new_database(mut path: PathBuf) -> Self {
        if !is_database(&path) {
            path.add_extension(EXTENSION);
        }
        Self::NewDatabase(path)
    }

    /// Whether the request only opens a page. That is quick, and asks the user nothing.
    pub(crate) fn only_opens_page(&self) -> bool {
        matches!(self, Self::Database { .. } | Self::Url(_) | Self::Page { .. })
    }

    /// The route that the request will open, if it is known in advance.
    pub(crate) fn route(&self) -> Option<AppRoute> {
        let Self::Page { lease, page } = self else { return None };
        let page = page.clone().unwrap_or(DatabaseRoute::Start);
        Some(lease.route(page))
    }

    /// The text shown while the request runs, such as "Importing fruit.csv".
    pub(crate) fn progress_label(&self) -> String {
        match self {
            Self::NewDatabase(path) | Self::Database { path, .. } => {
                format!("Opening {}", path.file_name().unwrap_or_default().display())
            }
            Self::Url(_) | Self::Page { .. } => "Opening a page".to_owned(),
            Self::Restore(backup) => format!("Restoring {}", backup.name),
            Self::Join(remote) => format!("Joining {}", remote.name()),
            Self::LiveTable(choice) => format!("Adding {}", choice.name),
            Self::Sample => "Adding the sample".to_owned(),
            Self::Template(template) => format!("Adding {}", template.name()),
            Self::Import(sources) => match &sources[..] {
                [only] => format!("Importing {}", only.file_name()),
                several => format!("Importing {} files", several.len()),
            },
        }
    }
}
