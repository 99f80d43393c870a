use std::ops::RangeInclusive;

use kartei_core::{Direction, Field, FieldId, FieldType, Record, Table, View};
use serde::Serialize;
use specta::Type;
use unicode_width::UnicodeWidthStr;

pub(super) const WIDTHS: RangeInclusive<u32> = 56..=1_200;
const FITTED_WIDTHS: RangeInclusive<u32> = 88..=320;
/// In pixels: an average character, a cell's padding, and a header's with its icons.
const CHARACTER: f32 = 7.4;
const CELL_PADDING: f32 = 24.0;
const HEADER_PADDING: f32 = 60.0;

#[derive(Serialize, Type)]
pub(super) struct Column {
    id: FieldId,
    name: String,
    kind: FieldType,
    /// What a value has to be, to explain a flagged one.
    expects: &'static str,
    width: u32,
    sort: Option<Direction>,
    filtered: bool,
}

impl Column {
    pub(super) fn new(field: &Field, view: &View) -> Self {
        Self {
            id: field.id,
            name: field.name.clone(),
            kind: field.format.kind,
            expects: field.format.kind.example(),
            width: view.widths.get(&field.id).copied().unwrap_or_else(|| fitted_width(field, 0)),
            sort: view.query.sort.iter().find(|key| key.field == field.id).map(|key| key.direction),
            filtered: view.query.conditions.iter().any(|condition| condition.field == field.id),
        }
    }
}

/// Gives each field that has no width one that suits `sample`.
pub(super) fn fit_widths(table: &Table, sample: &[Record], view: &mut View) {
    let mut longest = vec![0; table.fields.len()];
    for record in sample {
        longest
            .iter_mut()
            .zip(table.values(record))
            .for_each(|(longest, value)| *longest = value.shown().width().max(*longest));
    }
    for (field, longest) in table.fields.iter().zip(longest) {
        view.widths.entry(field.id).or_insert_with(|| fitted_width(field, longest));
    }
}

fn fitted_width(field: &Field, longest_value: usize) -> u32 {
    let pixels = f32::max(
        field.name.width() as f32 * CHARACTER + HEADER_PADDING,
        longest_value as f32 * CHARACTER + CELL_PADDING,
    );
    (pixels as u32).next_multiple_of(8).clamp(*FITTED_WIDTHS.start(), *FITTED_WIDTHS.end())
}
