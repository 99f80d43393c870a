//! Makes backups for as long as a database is open.

use std::time::Duration;

use jiff::Timestamp;
use kartei_core::{Backups, Database, Monitor};
use kartei_mvvm::{Error, Result};

/// The first check waits this long, so that a backup does not slow down the opening.
const FIRST_CHECK_DELAY: Duration = Duration::from_secs(3);
const CHECK_INTERVAL: Duration = Duration::from_secs(60);

/// Makes a backup whenever one is due, until the database is closed. It stops at the first failure,
/// so that the user sees the error once and not every minute.
pub(crate) async fn back_up_regularly(backups: Backups, database: Database) -> Result<()> {
    tokio::time::sleep(FIRST_CHECK_DELAY).await;
    loop {
        match backups.make_if_due(&database, Timestamp::now(), Monitor::default()).await {
            Ok(()) => tokio::time::sleep(CHECK_INTERVAL).await,
            Err(kartei_core::Error::Closed) => return Ok(()),
            Err(cause) => {
                return Err(Error::message(format!(
                    "No backups are made until this database is opened again. {cause}"
                )));
            }
        }
    }
}
