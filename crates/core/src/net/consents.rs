use std::fs;
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// The addresses that this user lets Kartei contact. They are kept apart from databases, so that one
/// from someone else cannot bring its own. Each is an empty file, which two programs cannot garble.
#[derive(Clone)]
pub struct Consents(PathBuf);

impl Consents {
    pub fn new(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// Where the app and the command line both keep them.
    pub fn of_user() -> Result<Self> {
        let data = dirs::data_local_dir().ok_or(Error::NoHome)?;
        Ok(Self(data.join("app.kartei.Kartei").join("consents")))
    }

    pub(crate) fn has(&self, subject: &str) -> bool {
        self.path(subject).exists()
    }

    pub(crate) fn give(&self, subject: &str) -> Result<()> {
        let given = fs::create_dir_all(&self.0).and_then(|()| fs::write(self.path(subject), []));
        given.map_err(|cause| Error::File { path: self.0.clone(), cause })
    }

    fn path(&self, subject: &str) -> PathBuf {
        self.0.join(hex::encode(Sha256::digest(subject)))
    }
}
