//! Copying a database while it is in use.

use std::path::Path;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, OpenFlags};

use super::file;
use super::whole_file::create_whole_database;
use crate::error::{Error, Result, StorageFault};
use crate::monitor::Monitor;

const PAGES_PER_STEP: i32 = 256;

/// Copies all of `source` to a new file. On failure no file is created. Fails if the source is
/// damaged.
///
/// `check_still_wanted` is called between steps. If it returns an error, the copy is aborted.
pub(crate) fn copy(
    source: &Connection,
    path: &Path,
    monitor: &Monitor,
    check_still_wanted: impl Fn() -> Result<()>,
) -> Result<()> {
    create_whole_database(path, |temporary| {
        let mut target = file::open(temporary, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // A copy that fails is thrown away, so it needs no journal.
        target.pragma_update(None, "journal_mode", "OFF")?;
        copy_pages(source, &mut target, monitor, check_still_wanted)?;
        check_pages(&target)?;
        target.close().map_err(|(_, error)| error.into())
    })
}

fn copy_pages(
    source: &Connection,
    target: &mut Connection,
    monitor: &Monitor,
    check_still_wanted: impl Fn() -> Result<()>,
) -> Result<()> {
    let backup = Backup::new(source, target)?;
    loop {
        monitor.check()?;
        check_still_wanted()?;
        match backup.step(PAGES_PER_STEP)? {
            StepResult::Done => return Ok(()),
            StepResult::More => {}
            _ => return Err(StorageFault::Busy.into()),
        }
        let progress = backup.progress();
        let copied_pages = progress.pagecount - progress.remaining;
        monitor.report(copied_pages as u64, progress.pagecount as u64);
    }
}

fn check_pages(connection: &Connection) -> Result<()> {
    let verdict: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    if verdict != "ok" {
        return Err(Error::damaged("some of its pages cannot be read"));
    }
    Ok(())
}
