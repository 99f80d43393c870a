//! Backup copies of databases, stored in a separate folder.
//!
//! Each database has its own subfolder. A backup is an ordinary database file, named after its time
//! and its revision: `Orders 1a2b3c4d/2026-01-31T09.30.00Z 512.kartei`.

use std::cmp::Reverse;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parking_lot::Mutex;
use sha2::{Digest, Sha256};
use tokio::task::spawn_blocking;

use crate::database::Database;
use crate::error::{Error, Result};
use crate::history::latest_revision;
use crate::monitor::Monitor;
use crate::storage::{EXTENSION, copy, create_whole_database, file, is_unfinished};

/// The minimum time between two automatic backups of a database.
const INTERVAL: SignedDuration = SignedDuration::from_hours(1);
/// The number of most recent backups that are always kept for a database.
const KEPT_LATEST: usize = 3;
/// Older backups are thinned out to the last one of each day, for this many days.
const KEPT_DAYS: usize = 5;
const TIME_IN_NAME: &str = "%Y-%m-%dT%H.%M.%SZ";

/// The folder with the backups of all databases. Clones share it.
#[derive(Clone)]
pub struct Backups {
    folder: PathBuf,
    /// Held while a backup is made, so that only one is made at a time.
    backup_lock: Arc<Mutex<()>>,
}

/// One copy of a database.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Backup {
    /// The name of the database's file, without the extension.
    pub name: String,
    pub made: Timestamp,
    pub bytes: u64,
    revision: i64,
    path: PathBuf,
}

impl Backups {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, backup_lock: Arc::default() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The backups of all databases, the latest first.
    pub fn list(&self) -> Result<Vec<Backup>> {
        let mut backups = Vec::new();
        for path in paths_in(&self.folder)? {
            if path.is_dir() {
                backups.extend(backups_in(&path)?);
            }
        }
        sort_latest_first(&mut backups);
        Ok(backups)
    }

    /// Makes a backup if the database has changed since the latest backup. This also rescues an
    /// open database whose file has been deleted.
    pub async fn make(&self, database: &Database, now: Timestamp, monitor: Monitor) -> Result<()> {
        self.make_if_older_than(SignedDuration::ZERO, database, now, monitor).await
    }

    /// Makes a backup if the database has changed and the latest backup is at least an hour old.
    pub async fn make_if_due(
        &self,
        database: &Database,
        now: Timestamp,
        monitor: Monitor,
    ) -> Result<()> {
        self.make_if_older_than(INTERVAL, database, now, monitor).await
    }

    async fn make_if_older_than(
        &self,
        min_age: SignedDuration,
        database: &Database,
        now: Timestamp,
        monitor: Monitor,
    ) -> Result<()> {
        let folder = self.folder_of(database);
        let backup_lock = self.backup_lock.clone();
        let work = database.read(move |reader| {
            let _guard = backup_lock.lock();
            let snapshot = reader.snapshot()?;
            let revision = latest_revision(&snapshot)?;
            if !is_backup_needed(&folder, revision, now, min_age)? {
                return Ok(());
            }

            fs::create_dir_all(&folder).map_err(|cause| Error::writing(&folder, cause))?;
            let time = now.strftime(TIME_IN_NAME);
            let path = folder.join(format!("{time} {revision}.{EXTENSION}"));
            copy(&snapshot, &path, &monitor, || snapshot.lease.check())?;

            remove_old_backups(&folder, &path)?;
            remove_unfinished_backups(&folder)
        });
        work.await
    }

    /// Returns the folder for a database's backups. Its name includes a hash of the id and the
    /// path, because copies of a file share the id but change separately.
    fn folder_of(&self, database: &Database) -> PathBuf {
        let path = database.path();
        let digest = Sha256::new()
            .chain_update(database.id().to_string())
            .chain_update(path.as_os_str().as_encoded_bytes())
            .finalize();
        let name = path.file_stem().unwrap_or_default().display();
        self.folder.join(format!("{name} {}", hex::encode(&digest[..4])))
    }
}

impl Backup {
    /// Makes a new database at `path` from the backup. Nothing is overwritten.
    pub async fn restore(&self, path: &Path) -> Result<()> {
        let source = self.path.clone();
        let target = path.to_owned();
        let restoring = spawn_blocking(move || {
            create_whole_database(&target, |temporary| {
                fs::copy(&source, temporary).map_err(|cause| Error::reading(&source, cause))?;
                Ok(())
            })
        });
        restoring.await?
    }

    /// Parses a backup's path. Returns `None` unless the file and its folder are named like a
    /// backup's.
    fn from_path(path: PathBuf) -> Option<Self> {
        let folder_name = path.parent()?.file_name()?.to_str()?;
        let (database_name, _digest) = folder_name.rsplit_once(' ')?;

        let file_name = path.file_name()?.to_str()?;
        let stem = file_name.strip_suffix(EXTENSION)?.strip_suffix('.')?;
        let (time, revision) = stem.split_once(' ')?;
        let time = DateTime::strptime(TIME_IN_NAME, time).ok()?;

        Some(Self {
            name: database_name.to_owned(),
            made: TimeZone::UTC.to_timestamp(time).ok()?,
            bytes: path.metadata().ok()?.len(),
            revision: revision.parse().ok()?,
            path,
        })
    }

    fn day(&self) -> Date {
        TimeZone::UTC.to_datetime(self.made).date()
    }
}

fn is_backup_needed(
    folder: &Path,
    revision: i64,
    now: Timestamp,
    min_age: SignedDuration,
) -> Result<bool> {
    let backups = backups_in(folder)?;
    // A database that has never been written to has nothing to lose.
    if revision == 0 {
        return Ok(false);
    }
    let Some(latest) = backups.first() else { return Ok(true) };
    // The age is negative if the clock has been set back.
    let age = now.duration_since(latest.made).abs();
    Ok(latest.revision != revision && age >= min_age)
}

/// Deletes the backups that [`KEPT_LATEST`] and [`KEPT_DAYS`] do not cover. `just_made` is never
/// deleted: if the clock has been set back, it does not sort as the latest.
fn remove_old_backups(folder: &Path, just_made: &Path) -> Result<()> {
    let backups = backups_in(folder)?;
    let older = backups.get(KEPT_LATEST..).unwrap_or_default();
    for (day_index, same_day) in older.chunk_by(|a, b| a.day() == b.day()).enumerate() {
        let kept_count = if day_index < KEPT_DAYS { 1 } else { 0 };
        for backup in &same_day[kept_count..] {
            if backup.path != just_made {
                file::remove(&backup.path)?;
            }
        }
    }
    Ok(())
}

/// Removes the temporary files left behind by a process that was killed during a backup.
fn remove_unfinished_backups(folder: &Path) -> Result<()> {
    for path in paths_in(folder)? {
        if is_unfinished(&path) {
            file::remove(&path)?;
        }
    }
    Ok(())
}

/// The backups in one database's folder, the latest first.
fn backups_in(folder: &Path) -> Result<Vec<Backup>> {
    let mut backups: Vec<_> = paths_in(folder)?.into_iter().filter_map(Backup::from_path).collect();
    sort_latest_first(&mut backups);
    Ok(backups)
}

fn sort_latest_first(backups: &mut [Backup]) {
    backups.sort_by_key(|backup| Reverse((backup.made, backup.revision)));
}

/// Lists the entries of a folder. A folder that does not exist counts as empty.
fn paths_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| Error::reading(folder, cause);
    let entries = match fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        Err(cause) => return Err(unreadable(cause)),
    };
    let mut paths = Vec::new();
    for entry in entries {
        paths.push(entry.map_err(unreadable)?.path());
    }
    Ok(paths)
}
