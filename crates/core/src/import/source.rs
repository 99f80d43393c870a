//! The bytes to import: a file, a temporary file or memory.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{NamedTempFile, TempPath};

use super::report::unreadable;
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;
use crate::storage::is_database;

const READ_BUFFER_BYTES: usize = 1 << 18;

/// Something to import, which can be read more than once.
#[derive(Debug, Clone)]
pub struct ImportSource {
    /// The path of a file. For bytes in memory or a temporary file, only the name to show.
    path: PathBuf,
    location: Location,
    /// Whether this is a live table's document. See [`into_feed`](Self::into_feed).
    is_feed: bool,
}

#[derive(Debug, Clone)]
enum Location {
    /// The file at the source's path.
    File,
    Memory(bytes::Bytes),
    /// A file that was unpacked from an archive, for example. The file is deleted when the last
    /// clone of its source is dropped.
    Temporary(Arc<TempPath>),
}

/// The bytes of an opened source.
pub(super) type SourceReader = BufReader<MonitoredReader>;

/// A reader that reports its progress to a monitor, and fails once the monitor is cancelled.
pub(super) struct MonitoredReader {
    bytes: Box<dyn ReadAndSeek>,
    bytes_read: u64,
    pub(super) size: u64,
    monitor: Monitor,
}

trait ReadAndSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadAndSeek for T {}

impl ImportSource {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), location: Location::File, is_feed: false }
    }

    pub fn in_memory(file_name: &str, content: impl Into<bytes::Bytes>) -> Self {
        Self { path: file_name.into(), location: Location::Memory(content.into()), is_feed: false }
    }

    /// Marks the source as a live table's document, which the user does not preview. Fewer formats
    /// are supported for such a document: a web page, for example, is far more likely to be an
    /// error message than the data.
    pub(super) fn into_feed(self) -> Self {
        Self { is_feed: true, ..self }
    }

    pub(super) fn is_feed(&self) -> bool {
        self.is_feed
    }

    /// Creates a source called `name` that is backed by a temporary file. `fill` writes the file's
    /// content, such as a member of this archive.
    pub(super) fn temporary(
        &self,
        name: String,
        fill: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<Self> {
        let failure =
            |cause| ImportError::Unreadable(format!("there is no place to unpack it ({cause})"));
        let mut file = NamedTempFile::with_prefix("kartei-import-").map_err(failure)?;
        fill(file.as_file_mut())?;
        let location = Location::Temporary(Arc::new(file.into_temp_path()));
        Ok(Self { path: name.into(), location, is_feed: self.is_feed })
    }

    /// Returns a source with the same content on disk, for libraries that need a path. Content in
    /// memory is copied to a temporary file.
    pub(super) fn on_disk(&self) -> Result<Self> {
        let Location::Memory(content) = &self.location else { return Ok(self.clone()) };
        self.temporary(self.file_name(), |file| file.write_all(content).map_err(unreadable))
    }

    /// The path at which the content can be opened, for a source that is [on disk](Self::on_disk).
    pub(super) fn disk_path(&self) -> &Path {
        match &self.location {
            Location::Temporary(path) => path,
            Location::File | Location::Memory(_) => &self.path,
        }
    }

    /// The name of the folder that a file is in.
    pub(super) fn folder_name(&self) -> Option<&str> {
        self.path.parent()?.file_name()?.to_str()
    }

    /// Whether the content ends with a line break. Always false unless the content is in memory.
    pub(super) fn ends_with_line_break(&self) -> bool {
        let Location::Memory(content) = &self.location else { return false };
        matches!(content.last(), Some(b'\n' | b'\r'))
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy().into_owned()
    }

    /// The file's name without its extension, as the name for a table: `orders` for `orders.csv`
    /// and for `orders.csv.gz`.
    pub(super) fn stem(&self) -> &str {
        let mut path = self.path.as_path();
        if self.has_extension(&["gz", "zip"])
            && let Some(unpacked_name) = path.file_stem()
        {
            path = Path::new(unpacked_name);
        }
        let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default().trim();
        if stem.is_empty() { "Table" } else { stem }
    }

    /// Whether the file has one of these extensions, in any case.
    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        let Some(extension) = self.path.extension() else { return false };
        extensions.iter().any(|other| extension.eq_ignore_ascii_case(other))
    }

    pub(super) fn open(&self, monitor: &Monitor) -> Result<SourceReader> {
        let reader = match &self.location {
            Location::Memory(content) => {
                MonitoredReader::new(Cursor::new(content.clone()), content.len() as u64, monitor)
            }
            Location::File => open_file(&self.path, monitor)?,
            Location::Temporary(path) => open_file(path, monitor)?,
        };
        Ok(BufReader::with_capacity(READ_BUFFER_BYTES, reader))
    }

    /// Reads the first `length` bytes, or the whole content if it is shorter.
    pub(super) fn start(&self, length: u64) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        let mut content = self.open(&Monitor::default())?.take(length);
        content.read_to_end(&mut start).map_err(unreadable)?;
        Ok(start)
    }

    /// Adds this file's name to an [`Error::Import`]. If `monitor` has been cancelled, the error
    /// becomes [`Error::Cancelled`], because parsers report a cancelled read as a fault of the
    /// file.
    pub(super) fn name_file_in_error<T>(&self, result: Result<T>, monitor: &Monitor) -> Result<T> {
        let Err(error) = result else { return result };
        monitor.check()?;
        match error {
            Error::Import { cause, .. } => Err(Error::Import { file: self.file_name(), cause }),
            other => Err(other),
        }
    }
}

fn open_file(path: &Path, monitor: &Monitor) -> Result<MonitoredReader> {
    let reading_error = |cause| Error::reading(path, cause);
    let metadata = path.metadata().map_err(reading_error)?;
    if metadata.is_dir() {
        return Err(Error::IsFolder { path: path.to_owned() });
    }
    if !metadata.is_file() {
        return Err(ImportError::NotAFile.into());
    }
    // A Kartei database may be in use, and is therefore never opened here. See `storage::file`.
    if is_database(path) {
        return Err(ImportError::OtherFormat("a Kartei database").into());
    }
    let file = File::open(path).map_err(reading_error)?;
    Ok(MonitoredReader::new(file, metadata.len(), monitor))
}

impl MonitoredReader {
    fn new(bytes: impl ReadAndSeek + 'static, size: u64, monitor: &Monitor) -> Self {
        Self { bytes: Box::new(bytes), bytes_read: 0, size, monitor: monitor.clone() }
    }
}

impl Read for MonitoredReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.monitor.check().map_err(io::Error::other)?;
        // A reader that seeks may read some bytes twice.
        self.monitor.report(self.bytes_read.min(self.size), self.size);
        let length = self.bytes.read(buffer)?;
        self.bytes_read += length as u64;
        Ok(length)
    }
}

impl Seek for MonitoredReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}
