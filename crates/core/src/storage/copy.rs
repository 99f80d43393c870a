//! Copies of a database that is in use.

use std::path::Path;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, OpenFlags};

use super::file;
use crate::error::{Error, Result, StorageFault};
use crate::monitor::Monitor;

const PAGES_PER_STEP: i32 = 256;

/// Makes a new file that holds all of `source`, or else none. A damaged source is an error.
pub(crate) fn copy(
    source: &Connection,
    path: &Path,
    monitor: &Monitor,
    may_go_on: impl Fn() -> Result<()>,
) -> Result<()> {
    file::create_whole(path, |temporary| {
        let mut target = file::open(temporary, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        target.pragma_update(None, "journal_mode", "OFF")?;
        let backup = Backup::new(source, &mut target)?;
        loop {
            monitor.check().and_then(|()| may_go_on())?;
            match backup.step(PAGES_PER_STEP)? {
                StepResult::Done => break,
                StepResult::More => {}
                _ => return Err(StorageFault::Busy.into()),
            }
            let progress = backup.progress();
            monitor.report(
                (progress.pagecount - progress.remaining) as u64,
                progress.pagecount as u64,
            );
        }
        drop(backup);
        match target.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))? {
            verdict if verdict == "ok" => Ok(target.close().map_err(|(_, error)| error)?),
            _ => Err(Error::damaged("some of its pages cannot be read")),
        }
    })
}
