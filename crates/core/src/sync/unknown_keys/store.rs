//! Keeps the unknown keys of tables and views in `_kartei_unknown_keys`.
//!
//! They belong to this file's data and not to the ledger, because they have to survive an undone
//! deletion, a server restore, and a move to another server.

use std::collections::HashMap;
use std::fmt::Display;

use rusqlite::Connection;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{UnknownKeys, WithUnknownKeys};
use crate::action::Action;
use crate::error::{Result, SyncError};
use crate::history::Change;
use crate::sync::batch::Definitions;
use crate::sync::conflict::{Conflict, LosingChange};
use crate::sync::ledger::read_json_rows;
use crate::write::Plan;

/// The unknown keys of all tables and views, by their ids. In most files there are none.
pub(in crate::sync) struct KeptKeys(HashMap<String, UnknownKeys>);

impl KeptKeys {
    pub(in crate::sync) fn read(connection: &Connection) -> Result<Self> {
        let sql = "SELECT json_array(id, json(keys)) FROM _kartei_unknown_keys";
        let rows: Vec<(String, UnknownKeys)> = read_json_rows(connection, sql)?;
        Ok(Self(rows.into_iter().collect()))
    }

    /// Pairs a table or view with its stored unknown keys, ready to be pushed.
    pub(in crate::sync) fn attach_to<T: Serialize>(
        &self,
        id: impl Display,
        definition: T,
    ) -> Result<WithUnknownKeys<T>> {
        self.of(id).attach_to(definition)
    }

    /// Copies the unknown keys of the winning field or view to the losing one. Otherwise a device
    /// that knows those keys would erase them when its user chooses the losing side.
    pub(in crate::sync) fn attach_to_conflict(&self, conflict: &mut WithUnknownKeys<Conflict>) {
        let is_from_newer_client = !conflict.unknown.is_empty();
        if is_from_newer_client {
            return;
        }
        conflict.unknown = match &conflict.known.losing {
            LosingChange::Field(field) => {
                self.of(conflict.known.table).of_field(field.id).nested_at("/other/field")
            }
            LosingChange::View(view) => self.of(view.id).nested_at("/other/view"),
            _ => return,
        };
    }

    /// Stores the unknown keys of definitions that another device has pushed. This device never
    /// changes such keys, so the incoming ones always win.
    pub(in crate::sync) fn receive(&self, plan: &mut Plan, incoming: &Definitions) -> Result<()> {
        for (id, table) in &incoming.tables {
            if let Some(table) = table {
                self.update(plan, id, table)?;
            }
        }
        for (id, view) in &incoming.views {
            if let Some(view) = view {
                self.update(plan, id, view)?;
            }
        }
        Ok(())
    }

    /// Moves stored keys into the definitions if this version knows them. An earlier version stored
    /// them as unknown. Without this step, they would look as if they had been removed here.
    ///
    /// Returns whether there were any. A plan does not see its own writes, so merging and pushing
    /// then have to wait for the next plan.
    pub(in crate::sync) fn adopt_known_keys(&self, plan: &mut Plan) -> Result<bool> {
        if self.0.is_empty() {
            return Ok(false);
        }
        let reader = plan.reader();
        let mut has_adopted = false;
        for table in &reader.catalogue().tables {
            if let Some(adopted) = self.reparse(table.id, &**table)? {
                self.update(plan, table.id, &adopted)?;
                plan.define(Some(table), adopted.known);
                has_adopted = true;
            }
        }
        for view in &reader.catalogue().views {
            if let Some(adopted) = self.reparse(view.id, view)? {
                self.update(plan, view.id, &adopted)?;
                plan.change(Change::view(view.table, Some(view.clone()), Some(adopted.known)));
                has_adopted = true;
            }
        }
        if has_adopted {
            plan.announce(Action::Sync);
        }
        Ok(has_adopted)
    }

    /// Serialises a definition with its stored keys, and parses it again. Returns None if all of
    /// those keys are still unknown.
    fn reparse<T: Serialize + DeserializeOwned>(
        &self,
        id: impl Display,
        definition: &T,
    ) -> Result<Option<WithUnknownKeys<T>>> {
        let before = self.attach_to(id, definition)?;
        if before.unknown.is_empty() {
            return Ok(None);
        }
        let after: WithUnknownKeys<T> = serde_json::from_str(&serde_json::to_string(&before)?)
            .map_err(|error| SyncError::Unreadable(error.to_string()))?;
        Ok(if after.unknown == before.unknown { None } else { Some(after) })
    }

    fn update<T: Serialize>(
        &self,
        plan: &mut Plan,
        id: impl Display,
        newer: &WithUnknownKeys<T>,
    ) -> Result<()> {
        let mut keys = self.of(&id);
        if keys.is_empty() && newer.unknown.is_empty() {
            return Ok(());
        }
        keys.update(newer)?;
        if keys.is_empty() {
            plan.execute("DELETE FROM _kartei_unknown_keys WHERE id = ?", [id.to_string().into()]);
        } else {
            let values = [id.to_string().into(), serde_json::to_string(&keys)?.into()];
            plan.execute("REPLACE INTO _kartei_unknown_keys VALUES (?, ?)", values);
        }
        Ok(())
    }

    fn of(&self, id: impl Display) -> UnknownKeys {
        self.0.get(&id.to_string()).cloned().unwrap_or_default()
    }
}
