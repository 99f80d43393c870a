use std::collections::BTreeSet;

use rusqlite::Connection;

use super::twin::IncomingCell;
use crate::error::Result;
use crate::id::FieldId;
use crate::links::{Conversion, is_misread};
use crate::schema::{Catalogue, Choice, Field, Table};
use crate::sync::conflict::Other;

/// One SQL column of a table that is being merged.
pub(super) struct Column<'a> {
    pub(super) field: FieldId,
    /// The field as this file has it, and as the server has it. None where it is deleted.
    pub(super) own: Option<&'a Field>,
    pub(super) shared: Option<Field>,
    /// Whether people write to it. What a source fills, or what is deleted on both sides, is worth no conflict.
    pub(super) is_edited_by_hand: bool,
    /// What has happened to the field here that the other devices do not know of.
    pub(super) schema_conflict: Option<Other>,
    /// The first twins whose incoming edits have met that.
    pub(super) conflicting_twins: BTreeSet<usize>,
    /// From the server's definition to this file's, if they need different cells.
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
        let schema_conflict = shared.and_then(|shared| match (own_table, own) {
            (None, _) => Some(Other::DeleteTable),
            (_, None) => Some(Other::DeleteField),
            (_, Some(own)) => (own.format != shared.format).then_some(Other::Format(shared.format)),
        });
        let conversion = shared.zip(own).map(|(shared, own)| {
            Conversion::between(shared, own, catalogue, connection).without_linking()
        });
        Self {
            field,
            own,
            shared: shared.cloned(),
            is_edited_by_hand: own.or(shared).is_some_and(|field| !field.is_fed()),
            schema_conflict,
            conflicting_twins: BTreeSet::new(),
            conversion: conversion.filter(Conversion::is_needed),
        }
    }

    pub(super) fn incoming(
        &self,
        cell: String,
        is_conversion: bool,
        is_known: bool,
    ) -> Result<IncomingCell> {
        let converted = match &self.conversion {
            Some(conversion) if !is_known => Some(conversion.convert(&cell)?),
            _ => None,
        };
        Ok(IncomingCell {
            converted: converted.filter(|converted| *converted != cell),
            cell,
            is_conversion,
            is_known,
        })
    }

    /// The choices that a cell from the server names.
    pub(super) fn choices_in(&self, cell: &str) -> Vec<Choice> {
        let Some(field) = self.shared.as_ref().filter(|field| field.kind().has_choices()) else {
            return Vec::new();
        };
        field.kind().choices_in(cell).filter_map(|name| field.choice(name)).cloned().collect()
    }

    /// Whether a value that was entered elsewhere is at odds with what has happened to the field here.
    pub(super) fn is_at_odds_with(&self, cell: &str) -> bool {
        match (&self.shared, self.own) {
            _ if self.schema_conflict.is_none() => false,
            (Some(shared), Some(own)) => is_misread(cell, shared, own),
            _ => true,
        }
    }
}
