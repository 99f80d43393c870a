//! What the preview shows of a sheet and its columns.

use kartei_core::{
    ColumnPlan, Field, FieldId, FieldType, Format, ImportPreview, KeyColumn, Notation,
    PreviewedTable, Value,
};
use serde::Serialize;
use specta::Type;

use super::doubts::{self, Doubt};
use super::remarks::remarks;
use crate::controls::Cell;
use crate::helpers::quoted_list;

/// All that is shown of one sheet.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) columns: Vec<ImportColumn>,
    pub(super) doubts: Vec<Doubt>,
    pub(super) remarks: Vec<String>,
    /// The existing fields that its columns go into.
    pub(super) matched_fields: Vec<FieldId>,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct ImportColumn {
    name: String,
    kind: FieldType,
    /// The existing field that it goes into, whose type it therefore has.
    field: Option<String>,
    /// For a link, where it leads: a position in the dialog's keys.
    key: Option<u32>,
    is_left_out: bool,
    cells: Vec<Option<Cell>>,
}

impl Sample {
    pub(super) fn new(table: &PreviewedTable, keys: &[KeyColumn], notation: Notation) -> Self {
        let plans = table.plans();
        let kept = || plans.iter().filter(|plan| !plan.is_left_out);
        let about_files = table.import.unread().iter().chain(table.preview.warnings());
        let warnings = about_files.chain(kept().flat_map(|plan| &plan.warnings));
        let mut all_remarks: Vec<_> =
            kept().filter_map(|plan| unmatched_values(plan, table.preview, keys)).collect();
        all_remarks.extend(remarks(warnings.filter(|warning| !doubts::is_asked(warning))));
        Self {
            columns: plans
                .iter()
                .map(|plan| ImportColumn::new(plan, table.preview, keys, notation))
                .collect(),
            doubts: doubts::all(table.preview.warnings(), &plans, table.import.options()),
            remarks: all_remarks,
            matched_fields: kept().filter_map(|plan| Some(plan.target.as_ref()?.id)).collect(),
        }
    }
}

impl ImportColumn {
    fn new(
        plan: &ColumnPlan,
        preview: &ImportPreview,
        keys: &[KeyColumn],
        notation: Notation,
    ) -> Self {
        let key = key_position(plan, keys);
        let mut field = plan.target.clone().unwrap_or_else(|| plan.new_field());
        // An existing field's links are matched only as they are imported.
        let is_reference = plan.format.kind.is_reference();
        field.format = if is_reference { Format::default() } else { plan.format };
        let cells = preview.sample_to_store(plan).map(|cell| match key {
            Some(key) => link_cell(&cell, &keys[key]),
            None => value_cell(&cell, &field, notation),
        });
        Self {
            name: plan.name.clone(),
            kind: if key.is_some() { FieldType::Link } else { plan.format.kind },
            field: plan.target.as_ref().map(|field| field.name.clone()),
            key: key.map(|key| key as u32),
            is_left_out: plan.is_left_out,
            cells: cells.collect(),
        }
    }
}

/// None unless the column becomes a link.
pub(super) fn key_position(plan: &ColumnPlan, keys: &[KeyColumn]) -> Option<usize> {
    let target = plan.link?;
    keys.iter().position(|key| key.target == target)
}

fn unmatched_values(
    plan: &ColumnPlan,
    preview: &ImportPreview,
    keys: &[KeyColumn],
) -> Option<String> {
    let key = &keys[key_position(plan, keys)?];
    let missing = preview.values_not_in(key, plan);
    if missing.is_empty() {
        return None;
    }
    let (table, values, column) = (&key.table, quoted_list(&missing), &plan.name);
    Some(format!(
        "No record of “{table}” has {values}. Such values of “{column}” are kept and flagged."
    ))
}

fn link_cell(cell: &str, key: &KeyColumn) -> Option<Cell> {
    if cell.trim().is_empty() {
        None
    } else if key.has(cell) {
        Some(Cell::Link { link: cell.to_owned() })
    } else {
        Some(Cell::flagged(cell, format!("No record of “{}” has this.", key.table)))
    }
}

fn value_cell(cell: &str, field: &Field, notation: Notation) -> Option<Cell> {
    // A choice may be written in any case.
    let stored = if field.kind().has_choices() { field.accept(cell) } else { cell.into() };
    let value = field.format.read(&stored);
    if value == Value::Blank || field.fits(value) {
        return Cell::of(field, value, notation);
    }
    let problem = if field.kind().is_text() {
        "Has a character that could not be read. Another encoding may mend that.".to_owned()
    } else {
        format!("Must be {}.", notation.example(field.kind()))
    };
    Some(Cell::flagged(cell, problem))
}
