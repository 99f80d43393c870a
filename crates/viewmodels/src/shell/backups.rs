//! The dialog that lists the backups, makes one, and picks one to restore.

use jiff::Timestamp;
use kartei_core::{Backup, Backups, Database, FieldType, Format, Notation};
use kartei_mvvm::{Closer, Cx, Dialog, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::helpers::monitor;

/// Lists the backups of all databases, since the one that is needed may no longer open.
#[derive(ViewModel)]
pub(crate) struct BackupsDialog {
    list: Vec<Backup>,
    backups: Backups,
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
            size: self.megabytes(backup.bytes),
        });
        entries.collect()
    }

    #[computed]
    fn folder(&self) -> String {
        self.backups.folder().display().to_string()
    }

    #[command(can_execute = has_database)]
    async fn back_up(cx: Cx<Self>) -> Result<()> {
        let (backups, Some(database)) =
            cx.read(|own| (own.backups.clone(), own.database.clone()))?
        else {
            return Ok(());
        };
        backups.make(&database, Timestamp::now(), monitor(&cx)).await?;
        let list = backups.list()?;
        Ok(cx.update(|own| own.list = list)?)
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

    fn megabytes(&self, bytes: u64) -> String {
        let standard = format!("{:.1}", bytes as f64 / 1e6);
        format!("{} MB", self.notation.respell(Format::of(FieldType::Decimal), &standard))
    }

    fn has_database(&self) -> bool {
        self.database.is_some()
    }
}

impl Dialog for BackupsDialog {
    type Result = Backup;
}
