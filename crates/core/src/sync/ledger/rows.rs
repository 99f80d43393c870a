//! Which records the server has.

use fixedbitset::FixedBitSet;
use rusqlite::{Connection, OptionalExtension};

use crate::error::Result;
use crate::history::Rows;
use crate::id::TableId;
use crate::storage::{last_row, parse_stored};
use crate::write::Plan;

/// The records of one table that the server has, as a bit for each of this file's rows.
#[derive(Clone, PartialEq)]
pub(in crate::sync) struct SharedRows {
    /// The rows that the server has, whether or not they are deleted there.
    pub(in crate::sync) known: FixedBitSet,
    /// The known rows that are not deleted on the server.
    pub(in crate::sync) existing: FixedBitSet,
}

impl SharedRows {
    pub(in crate::sync) fn read(connection: &Connection, table: TableId) -> Result<Self> {
        let mut statement = connection
            .prepare_cached("SELECT known, live FROM _kartei_shared_tables WHERE id = ?")?;
        let stored: Option<(String, String)> =
            statement.query_row([table.to_string()], |row| row.try_into()).optional()?;
        let (known, existing) = match stored {
            Some((known, existing)) => (parse_stored(&known)?, parse_stored(&existing)?),
            None => (Rows::default(), Rows::default()),
        };

        let length = last_row(connection, table)? as usize + 1;
        Ok(Self { known: known.to_bits(length), existing: existing.to_bits(length) })
    }

    pub(in crate::sync) fn save(&self, plan: &mut Plan, table: TableId) -> Result<()> {
        let known = serde_json::to_string(&Rows::from_bits(&self.known))?;
        let existing = serde_json::to_string(&Rows::from_bits(&self.existing))?;
        let sql = "UPDATE _kartei_shared_tables SET known = ?, live = ? WHERE id = ?";
        plan.execute(sql, [known.into(), existing.into(), table.to_string().into()]);
        Ok(())
    }
}
