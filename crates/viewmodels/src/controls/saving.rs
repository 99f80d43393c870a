//! The progress of a database's running write.

use kartei_core::{Database, RunningWrite};
use kartei_mvvm::{Cx, ViewModel, view_model};

/// A database's running write. Every window shows it, because it blocks the edits of all windows.
#[derive(ViewModel)]
pub(crate) struct Saving {
    write: Option<RunningWrite>,
}

#[view_model]
impl Saving {
    pub(crate) fn new(cx: &Cx<Self>, database: &Database) -> Self {
        let mut writes = database.running_write();
        let write = writes.borrow_and_update().clone();
        cx.spawn(async move |cx| {
            while writes.changed().await.is_ok() {
                let write = writes.borrow_and_update().clone();
                cx.update(|saving| saving.write = write)?;
            }
            Ok(())
        });
        Self { write }
    }

    #[computed]
    fn is_running(&self) -> bool {
        self.write.is_some()
    }

    #[computed]
    fn progress(&self) -> Option<f32> {
        self.write.as_ref()?.fraction
    }

    #[command(can_execute = can_cancel)]
    pub(crate) fn cancel(&self) {
        if let Some(write) = &self.write {
            write.cancel();
        }
    }

    fn can_cancel(&self) -> bool {
        self.write.as_ref().is_some_and(RunningWrite::can_be_cancelled)
    }
}
