//! Copies of databases, kept apart from them. Each is an ordinary database, named by its time and revision.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parking_lot::Mutex;
use sha2::{Digest, Sha256};
use tokio::task::spawn_blocking;

use crate::database::Database;
use crate::error::{Error, Result};
use crate::history::latest_revision;
use crate::monitor::Monitor;
use crate::storage::{EXTENSION, copy, file};

const INTERVAL: SignedDuration = SignedDuration::from_hours(1);
/// The latest few are kept, and the last of each of some days before those.
const KEPT_LATEST: usize = 3;
const KEPT_DAYS: usize = 5;
const TIME_IN_NAME: &str = "%Y-%m-%dT%H.%M.%SZ";

/// A folder, with one in it for each database. Clones share it.
#[derive(Clone)]
pub struct Backups {
    folder: PathBuf,
    turn: Arc<Mutex<()>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Backup {
    /// The name of its database's file, without the extension.
    pub name: String,
    pub made: Timestamp,
    pub bytes: u64,
    revision: i64,
    path: PathBuf,
}

impl Backups {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, turn: Arc::default() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Those of all databases, the latest first.
    pub fn list(&self) -> Result<Vec<Backup>> {
        let lists = entries(&self.folder)?
            .into_iter()
            .filter(|path| path.is_dir())
            .map(|folder| backups_in(&folder));
        let mut all = lists.collect::<Result<Vec<_>>>()?.concat();
        all.sort_by_key(|backup| std::cmp::Reverse((backup.made, backup.revision)));
        Ok(all)
    }

    /// Makes one unless the latest is current. This also rescues an open database whose file has been deleted.
    pub async fn make(&self, database: &Database, now: Timestamp, monitor: Monitor) -> Result<()> {
        self.make_unless_younger(database, now, SignedDuration::ZERO, monitor).await
    }

    /// Makes one if the database has changed since the latest, and that is an hour old.
    pub async fn make_if_due(
        &self,
        database: &Database,
        now: Timestamp,
        monitor: Monitor,
    ) -> Result<()> {
        self.make_unless_younger(database, now, INTERVAL, monitor).await
    }

    async fn make_unless_younger(
        &self,
        database: &Database,
        now: Timestamp,
        age: SignedDuration,
        monitor: Monitor,
    ) -> Result<()> {
        let (folder, turn) = (self.folder_of(database), self.turn.clone());
        let making = database.read(move |reader| {
            let (_turn, snapshot) = (turn.lock(), reader.snapshot()?);
            let (revision, earlier) = (latest_revision(&snapshot)?, backups_in(&folder)?);
            let will_do = |last: &Backup| {
                last.revision == revision || now.duration_since(last.made).abs() < age
            };
            if revision == 0 || earlier.first().is_some_and(will_do) {
                return Ok(());
            }
            fs::create_dir_all(&folder).map_err(|cause| Error::writing(&folder, cause))?;
            let path =
                folder.join(format!("{} {revision}.{EXTENSION}", now.strftime(TIME_IN_NAME)));
            copy(&snapshot, &path, &monitor, || snapshot.lease.check())?;
            thin_out(&folder, &path)
        });
        making.await
    }

    /// Copies of a file have one id but their own lives, so the path counts too.
    fn folder_of(&self, database: &Database) -> PathBuf {
        let path = database.path();
        let digest = Sha256::new()
            .chain_update(database.id().to_string())
            .chain_update(path.as_os_str().as_encoded_bytes())
            .finalize();
        let mark = u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]);
        self.folder.join(format!("{} {mark:08x}", path.file_stem().unwrap_or_default().display()))
    }
}

impl Backup {
    /// Makes a new database of it. Nothing is overwritten.
    pub async fn restore(&self, path: &Path) -> Result<()> {
        let (source, path) = (self.path.clone(), path.to_owned());
        let copy = move |temporary: &Path| {
            fs::copy(&source, temporary).map(drop).map_err(|cause| Error::reading(&source, cause))
        };
        spawn_blocking(move || file::create_whole(&path, copy)).await?
    }

    fn at(path: PathBuf) -> Option<Self> {
        let (time, revision) = path
            .file_name()?
            .to_str()?
            .strip_suffix(EXTENSION)?
            .strip_suffix('.')?
            .split_once(' ')?;
        Some(Self {
            name: path.parent()?.file_name()?.to_str()?.rsplit_once(' ')?.0.to_owned(),
            made: TimeZone::UTC.to_timestamp(DateTime::strptime(TIME_IN_NAME, time).ok()?).ok()?,
            bytes: path.metadata().ok()?.len(),
            revision: revision.parse().ok()?,
            path,
        })
    }
}

/// The latest first.
fn backups_in(folder: &Path) -> Result<Vec<Backup>> {
    let mut backups: Vec<_> = entries(folder)?.into_iter().filter_map(Backup::at).collect();
    backups.sort_by_key(|backup| std::cmp::Reverse((backup.made, backup.revision)));
    Ok(backups)
}

/// `newest` stays even if the clock has been set back. What a killed backup has left goes.
fn thin_out(folder: &Path, newest: &Path) -> Result<()> {
    let all = backups_in(folder)?;
    let (latest, older) = all.split_at(all.len().min(KEPT_LATEST));
    let day = |backup: &Backup| TimeZone::UTC.to_datetime(backup.made).date();
    let daily = older.chunk_by(|a, b| day(a) == day(b)).map(|of_day| &of_day[0]).take(KEPT_DAYS);
    let kept: Vec<_> = latest.iter().chain(daily).collect();
    let surplus = all
        .iter()
        .filter(|backup| !kept.contains(backup) && backup.path != newest)
        .map(|backup| backup.path.clone());
    let unfinished = entries(folder)?.into_iter().filter(|path| file::is_unfinished(path));
    surplus.chain(unfinished).try_for_each(|path| file::remove(&path))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    match fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
    {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        listed => listed.map_err(|cause| Error::reading(folder, cause)),
    }
}
