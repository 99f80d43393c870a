//! Input that the user has entered but not saved, stored in case the app quits without asking.
//! Drafts are not data: they have no history, and do not sync.

use serde::{Deserialize, Serialize};

use crate::action::Origin;
use crate::database::Database;
use crate::error::Result;
use crate::id::{FieldId, RecordId, TableId};
use crate::read::Reader;
use crate::storage::parse_stored;
use crate::write::{Job, Plan};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Draft {
    pub table: TableId,
    /// None for a record that is yet to be added.
    pub record: Option<RecordId>,
    pub cells: Vec<DraftCell>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct DraftCell {
    pub field: FieldId,
    /// The entered text, in the form that an [`Edit`](crate::Edit) expects.
    pub text: String,
    /// What the cell held when the user changed it.
    pub seen: String,
}

/// Replaces all stored drafts. The write is queued at once, even if the future is never awaited.
pub fn keep(database: &Database, drafts: Vec<Draft>) -> impl Future<Output = Result<()>> + use<> {
    let replace = move |plan: &mut Plan| {
        plan.execute("DELETE FROM _kartei_drafts", []);
        for draft in &drafts {
            let json = serde_json::to_string(draft)?;
            plan.execute("INSERT INTO _kartei_drafts VALUES (?)", [json.into()]);
        }
        Ok(())
    };
    let written = database.parts.writer.submit(Origin::Window, Job::Custom(Box::new(replace)));
    async {
        written.await?;
        Ok(())
    }
}

/// Returns the drafts stored by the last call to [`keep`].
pub fn read(reader: &Reader) -> Result<Vec<Draft>> {
    let snapshot = reader.snapshot()?;
    let mut statement = snapshot.prepare("SELECT draft FROM _kartei_drafts ORDER BY rowid")?;
    statement.query_and_then([], |row| parse_stored(&row.get::<_, String>(0)?))?.collect()
}
