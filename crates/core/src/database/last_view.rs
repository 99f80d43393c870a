//! The last used view state of each table and saved view. It is not data: it has no history, and
//! does not sync.

use super::Database;
use crate::action::Origin;
use crate::error::Result;
use crate::id::{TableId, ViewId};
use crate::schema::View;
use crate::storage::catalogue;
use crate::write::{Job, Plan};

/// Returns the last view state of a table, or of one of its saved views. Never waits for a write.
pub fn read(database: &Database, table: TableId, saved: Option<ViewId>) -> Result<View> {
    let key = storage_key(table, saved);
    if let Some(view) = database.parts.last_views.lock().get(&key) {
        return Ok(view.clone());
    }
    if let Some(view) = catalogue::view_state(&*database.reader().snapshot()?, &key)? {
        return Ok(view);
    }
    match saved {
        Some(saved) => Ok(database.catalogue().view(saved)?.view.clone()),
        None => Ok(View::default()),
    }
}

/// Saves the view state. A read-only database keeps it only in memory, until it is closed.
pub fn save(
    database: &Database,
    table: TableId,
    saved: Option<ViewId>,
    view: View,
) -> impl Future<Output = Result<()>> + use<> {
    let key = storage_key(table, saved);
    database.parts.last_views.lock().insert(key.clone(), view.clone());

    let mut written = None;
    if database.read_only().is_none() {
        let save_state = |plan: &mut Plan| {
            plan.save_view_state(key, view);
            Ok(())
        };
        written =
            Some(database.parts.writer.submit(Origin::Window, Job::Custom(Box::new(save_state))));
    }
    async {
        if let Some(written) = written {
            written.await?;
        }
        Ok(())
    }
}

fn storage_key(table: TableId, saved: Option<ViewId>) -> String {
    match saved {
        Some(view) => view.to_string(),
        None => table.to_string(),
    }
}
