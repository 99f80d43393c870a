//! All that a window can be asked to open, by the system or by the user.

use std::path::PathBuf;

use kartei_core::{Backup, EXTENSION, ImportSource, Remote, Template, is_database};

use super::activation::Activation;
use crate::database::DatabaseLease;
use crate::live::SourceChoice;
use crate::routes::{AppRoute, DatabaseRoute};

pub(crate) enum OpenRequest {
    NewDatabase(PathBuf),
    Database {
        path: PathBuf,
        at_last_table: bool,
    },
    /// A `kartei://` URL, as it came.
    Url(String),
    /// In this very window.
    Page {
        lease: DatabaseLease,
        page: Option<DatabaseRoute>,
    },
    /// Several files share one preview, so that their tables can be linked.
    Import(Vec<ImportSource>),
    /// Needs no preview.
    Sample,
    Template(Template),
    Restore(Backup),
    /// Its token is at hand.
    Join(Remote),
    Live(Box<SourceChoice>),
}

impl From<Activation> for OpenRequest {
    fn from(activation: Activation) -> Self {
        match activation {
            Activation::Path(path) => Self::of_path(path),
            Activation::Link(url) => Self::Url(url),
        }
    }
}

impl OpenRequest {
    /// A path from the command line or a drop.
    pub(crate) fn of_path(path: PathBuf) -> Self {
        if is_database(&path) {
            Self::Database { path, at_last_table: false }
        } else {
            Self::Import(vec![ImportSource::file(path)])
        }
    }

    /// Makes one import of the imports that follow each other, so that they share a preview.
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

    pub(crate) fn new_database(mut path: PathBuf) -> Self {
        if !is_database(&path) {
            path.add_extension(EXTENSION);
        }
        Self::NewDatabase(path)
    }

    pub(crate) fn leads_to_a_page(&self) -> bool {
        matches!(self, Self::Database { .. } | Self::Url(_) | Self::Page { .. })
    }

    /// Where it leads, if that is known beforehand.
    pub(crate) fn route(&self) -> Option<AppRoute> {
        let Self::Page { lease, page } = self else { return None };
        Some(lease.route(page.clone().unwrap_or(DatabaseRoute::Start)))
    }

    pub(crate) fn activity(&self) -> String {
        match self {
            Self::NewDatabase(path) | Self::Database { path, .. } => {
                format!("Opening {}", path.file_name().unwrap_or_default().display())
            }
            Self::Url(_) | Self::Page { .. } => "Opening a page".to_owned(),
            Self::Restore(backup) => format!("Restoring {}", backup.name),
            Self::Join(remote) => format!("Joining {}", remote.name()),
            Self::Live(choice) => format!("Adding {}", choice.name),
            Self::Sample => "Adding the sample".to_owned(),
            Self::Template(template) => format!("Adding {}", template.name()),
            Self::Import(sources) => match &sources[..] {
                [only] => format!("Importing {}", only.file_name()),
                several => format!("Importing {} files", several.len()),
            },
        }
    }
}
