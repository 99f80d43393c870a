//! What the preview shows of one sheet: its columns with their first cells, its questions and its
//! remarks.

use kartei_core::{
    ColumnPlan, Field, FieldId, FieldType, Format, ImportPreview, KeyColumn, Notation,
    PreviewedTable, Value,
};
use serde::Serialize;
use specta::Type;

use super::questions::{self, ImportQuestion};
use super::remarks::remarks_for;
use crate::controls::Cell;
use crate::helpers::quoted_list;

/// The preview's content for one sheet.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) columns: Vec<ImportColumn>,
    pub(super) questions: Vec<ImportQuestion>,
    pub(super) remarks: Vec<String>,
    /// The existing fields that the sheet's columns go into.
    pub(super) matched_fields: Vec<FieldId>,
}

/// One column of the preview, as it would be imported.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct ImportColumn {
    name: String,
    kind: FieldType,
    /// The name of the existing field that the column goes into, if any. The column then has that
    /// field's type.
    field: Option<String>,
    /// For a link column, the index of its target in the dialog's keys.
    key: Option<u32>,
    is_left_out: bool,
    /// The cells of the first records. A blank cell is null.
    cells: Vec<Option<Cell>>,
}

impl Sample {
    /// `keys` are the possible link targets.
    pub(super) fn new(table: &PreviewedTable, keys: &[KeyColumn], notation: Notation) -> Self {
        let plans = table.plans();
        let kept_plans: Vec<_> = plans.iter().filter(|plan| !plan.is_left_out).collect();
        let columns =
            plans.iter().map(|plan| ImportColumn::new(plan, table.preview, keys, notation));
        let matched_fields = kept_plans.iter().filter_map(|plan| plan.target.as_ref());
        Self {
            columns: columns.collect(),
            questions: questions::for_table(table, &plans),
            remarks: remarks(table, &kept_plans, keys),
            matched_fields: matched_fields.map(|field| field.id).collect(),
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
        let field = field_to_show(plan);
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

/// Returns the index in `keys` of the column's link target, or `None` if it is not a link column.
pub(super) fn key_position(plan: &ColumnPlan, keys: &[KeyColumn]) -> Option<usize> {
    let target = plan.link?;
    keys.iter().position(|key| key.target == target)
}

/// Returns the new or existing field for the column, with its format replaced by the file's format.
fn field_to_show(plan: &ColumnPlan) -> Field {
    let mut field = plan.target.clone().unwrap_or_else(|| plan.new_field());
    // Cells for an existing link or image field are resolved only during the import, so the preview
    // shows them as text.
    field.format = if plan.format.kind.is_reference() { Format::default() } else { plan.format };
    field
}

/// Returns remarks on link values that match no record, followed by the warnings that no question
/// covers.
fn remarks(table: &PreviewedTable, plans: &[&ColumnPlan], keys: &[KeyColumn]) -> Vec<String> {
    let mut remarks: Vec<_> = plans
        .iter()
        .filter_map(|plan| remark_on_unmatched_values(plan, table.preview, keys))
        .collect();

    let mut warnings = table.import.unread().to_vec();
    warnings.extend_from_slice(table.preview.warnings());
    for plan in plans {
        warnings.extend_from_slice(&plan.warnings);
    }
    warnings.retain(|warning| !questions::has_question(warning));
    remarks.extend(remarks_for(&warnings));
    remarks
}

fn remark_on_unmatched_values(
    plan: &ColumnPlan,
    preview: &ImportPreview,
    keys: &[KeyColumn],
) -> Option<String> {
    let key = &keys[key_position(plan, keys)?];
    let missing = preview.values_not_in(key, plan);
    if missing.is_empty() {
        return None;
    }
    Some(format!(
        "No record of “{}” has {}. Such values of “{}” are kept and flagged.",
        key.table,
        quoted_list(&missing),
        plan.name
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
    // Choices match case-insensitively.
    let stored = if field.kind().has_choices() { field.accept(cell) } else { cell.into() };
    let value = field.format.read(&stored);
    if value == Value::Blank || field.fits(value) {
        return Cell::of(field, value, notation);
    }
    // The only cells that do not fit a text field are those with bytes that could not be decoded.
    let problem = if field.kind().is_text() {
        "Has a character that could not be read. Another encoding may mend that.".to_owned()
    } else {
        format!("Must be {}.", notation.example(field.kind()))
    };
    Some(Cell::flagged(cell, problem))
}
