//! All that a window can be asked to open, by the system or by the user.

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
    /// Opens a database, in whichever window it belongs in.
    Database { path: PathBuf, start_page: StartPage },
    /// Follows a `kartei://` URL, which has not been parsed yet.
    Url(String),
    /// Shows a page in the window that gets the request. Without a `page`, a window that shows the
    /// database already stays where it is.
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
    /// Adds a table that a source feeds.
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
    /// Opens a database, and imports any other file. The path comes from a launch or a drop.
    pub(crate) fn from_path(path: PathBuf) -> Self {
        if is_database(&path) {
            Self::Database { path, start_page: StartPage::FirstTable }
        } else {
            Self::Import(vec![ImportSource::file(path)])
        }
    }

    /// Merges imports that follow each other into one, so that they share a preview.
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

    /// Adds the `.kartei` extension if the user has left it out.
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

    /// The page that the request leads to, if that is known before it is carried out.
    pub(crate) fn route(&self) -> Option<AppRoute> {
        let Self::Page { lease, page } = self else { return None };
        let page = page.clone().unwrap_or(DatabaseRoute::Start);
        Some(lease.route(page))
    }

    /// What the window says while it carries out the request, such as "Importing fruit.csv".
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
