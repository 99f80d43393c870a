//! Remembering which addresses the user has agreed to contact.

use std::fs;
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// The addresses that this user lets Kartei contact.
///
/// Consents are stored outside databases, so that a database from someone else cannot include any.
/// Each consent is an empty file, so two programs writing at once cannot corrupt it. The file name
/// is the hash of a *key*: a text that says exactly what the user has agreed to.
#[derive(Clone)]
pub struct Consents {
    folder: PathBuf,
}

impl Consents {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// The consents that the app and the command line share.
    pub fn of_user() -> Result<Self> {
        let data_folder = dirs::data_local_dir().ok_or(Error::NoHome)?;
        Ok(Self::new(data_folder.join("app.kartei.Kartei").join("consents")))
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.path_of(key).exists()
    }

    pub(crate) fn give(&self, key: &str) -> Result<()> {
        let failed = |cause| Error::File { path: self.folder.clone(), cause };
        fs::create_dir_all(&self.folder).map_err(failed)?;
        fs::write(self.path_of(key), []).map_err(failed)
    }

    fn path_of(&self, key: &str) -> PathBuf {
        self.folder.join(hex::encode(Sha256::digest(key)))
    }
}
