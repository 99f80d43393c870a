//! What a user has entered but not saved, kept in case the app ends without asking. Drafts are not
//! data: they have no history, and do not sync.

use serde::{Deserialize, Serialize};

use crate::write::{Job, Plan};
use crate::{Database, FieldId, Origin, Reader, RecordId, Result, TableId};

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
    /// As an [`Edit`](crate::Edit) would take it.
    pub text: String,
    /// What the cell held when the user changed it.
    pub seen: String,
}

impl Database {
    /// Replaces all drafts. Like any write, it is queued by the call.
    pub fn keep_drafts(&self, drafts: Vec<Draft>) -> impl Future<Output = Result<()>> + use<> {
        let replace = move |plan: &mut Plan| {
            plan.execute("DELETE FROM _kartei_drafts", []);
            for draft in &drafts {
                plan.execute(
                    "INSERT INTO _kartei_drafts VALUES (?)",
                    [serde_json::to_string(draft)?.into()],
                );
            }
            Ok(())
        };
        let written = self.writer().submit(Origin::Window, Job::Plan(Box::new(replace)));
        async { written.await.map(drop) }
    }
}

impl Reader {
    pub fn drafts(&self) -> Result<Vec<Draft>> {
        let snapshot = self.snapshot()?;
        let mut statement = snapshot.prepare("SELECT draft FROM _kartei_drafts ORDER BY rowid")?;
        let drafts = statement
            .query_and_then([], |row| Ok(serde_json::from_str(&row.get::<_, String>(0)?)?))?;
        drafts.collect()
    }
}
