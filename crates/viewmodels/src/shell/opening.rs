//! What the user can ask Kartei to open, and where new databases go.

use std::path::{Path, PathBuf};

use kartei_core::{Backup, EXTENSION, ImportSource, Remote, Template, free_name, is_database};
use kartei_mvvm::{Error, Result};

use crate::Activation;
use crate::desk::Lease;
use crate::live::SourceChoice;
use crate::routes::{AppRoute, DatabaseRoute};

pub(crate) enum Opening {
    NewDatabase(PathBuf),
    Database {
        path: PathBuf,
        at_last_table: bool,
    },
    /// A `kartei://` link, as it came.
    Link(String),
    /// In this very window.
    Page {
        lease: Lease,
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

impl From<Activation> for Opening {
    fn from(activation: Activation) -> Self {
        match activation {
            Activation::Path(path) => Self::of_path(path),
            Activation::Link(link) => Self::Link(link),
        }
    }
}

impl Opening {
    /// A path from the command line or a drop.
    pub(crate) fn of_path(path: PathBuf) -> Self {
        if is_database(&path) {
            Self::Database { path, at_last_table: false }
        } else {
            Self::Import(vec![ImportSource::file(path)])
        }
    }

    /// The same, with the imports that follow each other made one.
    pub(super) fn with_imports_joined(openings: Vec<Self>) -> Vec<Self> {
        let mut joined = Vec::new();
        for opening in openings {
            match (joined.last_mut(), opening) {
                (Some(Self::Import(earlier)), Self::Import(sources)) => earlier.extend(sources),
                (_, opening) => joined.push(opening),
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

    pub(super) fn leads_to_a_page(&self) -> bool {
        matches!(self, Self::Database { .. } | Self::Link(_) | Self::Page { .. })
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
            Self::Link(_) | Self::Page { .. } => "Opening a page".to_owned(),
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

/// `name.kartei` in `folder`, or the first of `name 2.kartei`, `name 3.kartei`… that is free.
pub(crate) fn free_path(folder: &Path, name: &str) -> PathBuf {
    let path = |name: &str| folder.join(format!("{name}.{EXTENSION}"));
    path(&free_name(name, |name| path(name).exists()))
}

/// Like [`free_path`], in a folder that is made if need be.
pub(crate) fn place_in(folder: &Path, name: &str) -> Result<PathBuf> {
    std::fs::create_dir_all(folder).map(|()| free_path(folder, name)).map_err(|cause| {
        let (folder, cause) = (folder.display(), cause.kind());
        Error::message(format!("Cannot create the folder “{folder}”: {cause}. Choose “New database” to keep your data elsewhere, and import into that."))
    })
}

pub(crate) fn sample() -> ImportSource {
    ImportSource::in_memory("Plant nursery.csv", include_str!("../../assets/plant-nursery.csv"))
}
