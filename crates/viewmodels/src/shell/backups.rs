//! The dialog that lists the backups, makes one, and picks one to restore.

use jiff::Timestamp;
use kartei_core::{Backup, Backups, Database, FieldType, Format, Notation};
use kartei_mvvm::{Closer, Cx, Dialog, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::helpers::monitor;

/// Lists the backups of all databases, because a damaged database cannot be opened to get at its
/// own backups. The result is the backup to restore.
#[derive(ViewModel)]
pub(crate) struct BackupsDialog {
    list: Vec<Backup>,
    backups: Backups,
    /// The window's open database, if any. The `back_up` command backs it up.
    database: Option<Database>,
    notation: Notation,
    closer: Closer<Backup>,
}

#[derive(Serialize, Type)]
struct BackupEntry {
    name: String,
    time: String,
    size: String,
}

#[view_model]
impl BackupsDialog {
    pub(super) fn new(
        list: Vec<Backup>,
        backups: Backups,
        database: Option<Database>,
        notation: Notation,
        closer: Closer<Backup>,
    ) -> Self {
        Self { list, backups, database, notation, closer }
    }

    #[computed]
    fn entries(&self) -> Vec<BackupEntry> {
        let entries = self.list.iter().map(|backup| BackupEntry {
            name: backup.name.clone(),
            time: self.notation.show_time(backup.made),
            size: self.size_label(backup.bytes),
        });
        entries.collect()
    }

    #[computed]
    fn folder(&self) -> String {
        self.backups.folder().display().to_string()
    }

    #[command(can_execute = has_database)]
    async fn back_up(cx: Cx<Self>) -> Result<()> {
        let Some(database) = cx.read(|dialog| dialog.database.clone())? else { return Ok(()) };
        let backups = cx.read(|dialog| dialog.backups.clone())?;
        backups.make(&database, Timestamp::now(), monitor(&cx)).await?;

        let list = backups.list()?;
        cx.update(|dialog| dialog.list = list)?;
        Ok(())
    }

    #[command]
    fn restore(&mut self, index: u32) {
        if let Some(backup) = self.list.get(index as usize) {
            self.closer.close(backup.clone());
        }
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }

    /// A size in the user's notation, such as `1,5 MB`.
    fn size_label(&self, bytes: u64) -> String {
        let megabytes = format!("{:.1}", bytes as f64 / 1e6);
        let shown = self.notation.respell(Format::of(FieldType::Decimal), &megabytes);
        format!("{shown} MB")
    }

    fn has_database(&self) -> bool {
        self.database.is_some()
    }
}

impl Dialog for BackupsDialog {
    type Result = Backup;
}
