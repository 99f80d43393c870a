//! The state of one field while a table's records are merged.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::record::{CellSource, IncomingCell};
use crate::error::Result;
use crate::id::FieldId;
use crate::links::{Conversion, is_misread};
use crate::schema::{Catalogue, Choice, Field, Table};
use crate::sync::conflict::LosingChange;

/// One SQL column of a table that is being merged.
pub(super) struct Column<'a> {
    pub(super) field: FieldId,
    /// The field as this file has it. None if it is deleted here.
    pub(super) own: Option<&'a Field>,
    /// The field as the server has it. None if the server lacks it.
    pub(super) shared: Option<Field>,
    /// Whether users edit the column. False if a source fills it, or if its field is deleted on
    /// both sides. Such a column never causes a conflict.
    pub(super) is_edited_by_hand: bool,
    /// The losing change to report if an incoming edit conflicts with the schema. Set if the table
    /// or field has a pending deletion here, or the field has a pending change of format.
    pub(super) schema_conflict: Option<LosingChange>,
    /// The records whose edits cause `schema_conflict`, as indexes in `TableMerge::records`. Holds
    /// at most `MAX_CONFLICTS_PER_SCHEMA_CHANGE` of them.
    pub(super) conflicting_records: BTreeSet<usize>,
    /// Converts cells from the server's definition to this file's. None if that is not needed.
    conversion: Option<Conversion<'a>>,
}

impl<'a> Column<'a> {
    pub(super) fn new(
        field: FieldId,
        shared_table: &Table,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let own_table = catalogue.table(shared_table.id).ok();
        let own = own_table.and_then(|table| table.field(field).ok());
        let shared = shared_table.field(field).ok();

        let schema_conflict = match (shared, own) {
            (None, _) => None,
            (Some(_), None) if own_table.is_none() => Some(LosingChange::DeleteTable),
            (Some(_), None) => Some(LosingChange::DeleteField),
            (Some(shared), Some(own)) if own.format == shared.format => None,
            (Some(shared), Some(_)) => Some(LosingChange::Format(shared.format)),
        };
        let conversion = match (shared, own) {
            (Some(shared), Some(own)) => {
                Some(Conversion::between(shared, own, catalogue, connection).without_linking())
            }
            _ => None,
        };
        Self {
            field,
            own,
            shared: shared.cloned(),
            is_edited_by_hand: own.or(shared).is_some_and(|field| !field.is_fed()),
            schema_conflict,
            conflicting_records: BTreeSet::new(),
            conversion: conversion.filter(Conversion::is_needed),
        }
    }

    /// Prepares a cell from the log for merging. Converts it to this file's definition of the
    /// field, unless its entry is known.
    pub(super) fn incoming(&self, cell: String, source: CellSource) -> Result<IncomingCell> {
        let mut converted = None;
        if let Some(conversion) = &self.conversion
            && !source.is_known
        {
            converted = Some(conversion.convert(&cell)?).filter(|converted| *converted != cell);
        }
        Ok(IncomingCell { cell, converted, source })
    }

    /// Returns the choices that `cell` refers to, under the server's definition of the field.
    pub(super) fn choices_in(&self, cell: &str) -> Vec<Choice> {
        let Some(field) = &self.shared else { return Vec::new() };
        if !field.kind().has_choices() {
            return Vec::new();
        }
        field.kind().choices_in(cell).filter_map(|name| field.choice(name)).cloned().collect()
    }

    /// Whether `cell`, a value entered on another device, causes the column's `schema_conflict`.
    pub(super) fn causes_schema_conflict(&self, cell: &str) -> bool {
        if self.schema_conflict.is_none() {
            return false;
        }
        match (&self.shared, self.own) {
            (Some(shared), Some(own)) => is_misread(cell, shared, own),
            _deleted_here => true,
        }
    }

    pub(super) fn is_retyped_here(&self) -> bool {
        matches!(self.schema_conflict, Some(LosingChange::Format(_)))
    }
}
