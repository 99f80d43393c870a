use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{NamedTempFile, TempPath};

use super::report::unreadable;
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;
use crate::storage::is_database;

/// Something to import, which can be read more than once.
#[derive(Debug, Clone)]
pub struct ImportSource {
    /// Where a file is. For anything else, only what it is called.
    path: PathBuf,
    place: Place,
    is_feed: bool,
}

#[derive(Debug, Clone)]
enum Place {
    File,
    Memory(bytes::Bytes),
    /// Such as a file from an archive. It is deleted with the last source that has it.
    Temporary(Arc<TempPath>),
}

pub(super) type Content = BufReader<Watched>;

/// Bytes whose reading shows as progress, and ends when that is cancelled.
pub(super) struct Watched {
    bytes: Box<dyn Bytes>,
    read: u64,
    pub(super) size: u64,
    monitor: Monitor,
}

trait Bytes: Read + Seek + Send {}

impl<T: Read + Seek + Send> Bytes for T {}

impl ImportSource {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), place: Place::File, is_feed: false }
    }

    pub fn in_memory(file_name: &str, content: impl Into<bytes::Bytes>) -> Self {
        Self { path: file_name.into(), place: Place::Memory(content.into()), is_feed: false }
    }

    /// Marks it as a live table's document, of which nobody sees a preview. Fewer formats are
    /// accepted then: a web page, for one, is far likelier an error message than the data.
    pub(super) fn into_feed(self) -> Self {
        Self { is_feed: true, ..self }
    }

    pub(super) fn is_feed(&self) -> bool {
        self.is_feed
    }

    /// A file that `fill` writes, with something that it has got out of this one.
    pub(super) fn temporary(
        &self,
        name: String,
        fill: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<Self> {
        let failure =
            |cause| ImportError::Unreadable(format!("there is no place to unpack it ({cause})"));
        let mut file = NamedTempFile::with_prefix("kartei-import-").map_err(failure)?;
        fill(file.as_file_mut())?;
        let place = Place::Temporary(Arc::new(file.into_temp_path()));
        Ok(Self { path: name.into(), place, is_feed: self.is_feed })
    }

    /// The same content in a file, for a library that has to open it by itself.
    pub(super) fn on_disk(&self) -> Result<Self> {
        let Place::Memory(content) = &self.place else { return Ok(self.clone()) };
        self.temporary(self.file_name(), |file| file.write_all(content).map_err(unreadable))
    }

    /// Where one that is [on disk](Self::on_disk) is.
    pub(super) fn disk_path(&self) -> &Path {
        match &self.place {
            Place::Temporary(path) => path,
            Place::File | Place::Memory(_) => &self.path,
        }
    }

    /// The name of the folder that a file is in.
    pub(super) fn folder_name(&self) -> Option<&str> {
        self.path.parent()?.file_name()?.to_str()
    }

    /// Whether what is in memory ends with a line break.
    pub(super) fn ends_a_line(&self) -> bool {
        matches!(&self.place, Place::Memory(content) if matches!(content.last(), Some(b'\n' | b'\r')))
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy().into_owned()
    }

    pub(super) fn stem(&self) -> &str {
        let name = if self.has_extension(&["gz", "zip"]) {
            self.path.file_stem().map(Path::new)
        } else {
            None
        };
        let stem =
            name.unwrap_or(&self.path).file_stem().and_then(|stem| stem.to_str()).map(str::trim);
        stem.filter(|stem| !stem.is_empty()).unwrap_or("Table")
    }

    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        self.path
            .extension()
            .is_some_and(|own| extensions.iter().any(|other| own.eq_ignore_ascii_case(other)))
    }

    pub(super) fn open(&self, monitor: &Monitor) -> Result<Content> {
        let (bytes, size): (Box<dyn Bytes>, _) = match &self.place {
            Place::Memory(content) => {
                (Box::new(Cursor::new(content.clone())), content.len() as u64)
            }
            Place::File => open_file(&self.path)?,
            Place::Temporary(path) => open_file(path)?,
        };
        Ok(BufReader::with_capacity(
            1 << 18,
            Watched { bytes, read: 0, size, monitor: monitor.clone() },
        ))
    }

    /// Up to `length` of the first bytes.
    pub(super) fn start(&self, length: u64) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        let mut content = self.open(&Monitor::default())?.take(length);
        content.read_to_end(&mut start).map_err(unreadable)?;
        Ok(start)
    }

    /// Names this file in an error about its content. ReadConnections report a cancellation as one such.
    pub(super) fn blame<T>(&self, result: Result<T>, monitor: &Monitor) -> Result<T> {
        result.or_else(|error| {
            monitor.check()?;
            Err(match error {
                Error::Import { cause, .. } => Error::Import { file: self.file_name(), cause },
                other => other,
            })
        })
    }
}

fn open_file(path: &Path) -> Result<(Box<dyn Bytes>, u64)> {
    let unreadable = |cause| Error::reading(path, cause);
    let metadata = path.metadata().map_err(unreadable)?;
    if metadata.is_dir() {
        Err(Error::IsFolder { path: path.to_owned() })
    } else if !metadata.is_file() {
        Err(ImportError::NotAFile.into())
    } else if is_database(path) {
        // Refused unopened: it may be a database that is in use; see `storage::file`.
        Err(ImportError::OtherFormat("a Kartei database").into())
    } else {
        Ok((Box::new(File::open(path).map_err(unreadable)?), metadata.len()))
    }
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.monitor.check().map_err(io::Error::other)?;
        self.monitor.report(self.read.min(self.size), self.size);
        self.bytes.read(buffer).inspect(|&length| self.read += length as u64)
    }
}

impl Seek for Watched {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}
