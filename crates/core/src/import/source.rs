use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;

use crate::{Error, ImportError, Result, is_database};

/// Something to import, which can be read more than once.
#[derive(Debug, Clone)]
pub struct ImportSource {
    path: PathBuf,
    built_in: Option<&'static [u8]>,
}

impl ImportSource {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), built_in: None }
    }

    pub fn built_in(file_name: &str, content: &'static [u8]) -> Self {
        Self { path: file_name.into(), built_in: Some(content) }
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy().into_owned()
    }

    pub(super) fn stem(&self) -> &str {
        let stem = self.path.file_stem().and_then(|stem| stem.to_str()).map(str::trim);
        stem.filter(|stem| !stem.is_empty()).unwrap_or("Table")
    }

    /// The content and its length.
    pub(super) fn open(&self) -> Result<(Box<dyn Read + Send>, u64)> {
        if let Some(content) = self.built_in {
            return Ok((Box::new(Cursor::new(content)), content.len() as u64));
        }
        let metadata = self.path.metadata().map_err(|cause| self.unreadable(cause))?;
        if metadata.is_dir() {
            return Err(Error::IsFolder { path: self.path.clone() });
        }
        if !metadata.is_file() {
            return Err(self.refuse(ImportError::NotAFile));
        }
        // Refused unopened: it may be a database that is in use; see `storage::file`.
        if is_database(&self.path) {
            return Err(self.refuse(ImportError::OtherFormat("a Kartei database")));
        }
        Ok((
            Box::new(File::open(&self.path).map_err(|cause| self.unreadable(cause))?),
            metadata.len(),
        ))
    }

    pub(super) fn refuse(&self, cause: ImportError) -> Error {
        Error::Import { file: self.file_name(), cause }
    }

    pub(super) fn unreadable(&self, cause: io::Error) -> Error {
        match cause.downcast::<ImportError>() {
            Ok(cause) => self.refuse(cause),
            Err(cause) => Error::reading(&self.path, cause),
        }
    }
}
