//! The contents of each column's header and footer, and the initial width of a column.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kartei_core::{Aggregate, CellShape, Direction, Field, FieldId, FieldType, RowId, View};
use kartei_mvvm::Result;
use serde::Serialize;
use specta::Type;
use unicode_width::UnicodeWidthStr;

use crate::query::{QueryResult, ShownTotal};

/// The range of widths, in pixels, that the user can resize a column to.
pub(crate) const WIDTHS: RangeInclusive<u32> = 56..=1_200;
/// The range of widths, in pixels, for a column that is fitted to its values.
const FITTED_WIDTHS: RangeInclusive<u32> = 96..=320;
/// A fitted width is a multiple of this many pixels.
const WIDTH_STEP: u32 = 8;
/// How many characters a column without values has room for.
const CHARACTERS_IF_EMPTY: usize = 20;
const RECORDS_TO_MEASURE: usize = 200;

/// The width of an average character, in pixels.
const CHARACTER_WIDTH: f32 = 7.4;
const CELL_PADDING: f32 = 24.0;
/// A header's padding includes the room for its icons.
const HEADER_PADDING: f32 = 72.0;

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct Column {
    id: FieldId,
    name: String,
    kind: FieldType,
    /// The currency sign of the column's numbers.
    unit: Option<&'static str>,
    width: u32,
    sort: Option<Direction>,
    /// The column's position among the sort keys, from 1. Null unless there are several keys.
    sort_rank: Option<u32>,
    is_filtered: bool,
    is_grouped: bool,
    is_read_only: bool,
    /// The kinds of total that the column can have.
    aggregates: Vec<Aggregate>,
    /// The kind of total that the column has.
    aggregate: Option<Aggregate>,
    /// The total's value. It is empty if the column has no total.
    total: String,
}

impl Column {
    pub(super) fn new(field: &Field, view: &View, query_result: &QueryResult) -> Self {
        let query = &view.query;
        let sort_index = query.sort.iter().position(|key| key.field == field.id);
        let has_several_sort_keys = query.sort.len() > 1;
        let sort_rank = match sort_index {
            Some(index) if has_several_sort_keys => Some(index as u32 + 1),
            _ => None,
        };

        let width = match view.widths.get(&field.id) {
            Some(&width) => width,
            None => fitted_width(field, 0),
        };
        let aggregates = Aggregate::ALL.into_iter().filter(|kind| kind.suits(field.kind()));
        let total: Option<ShownTotal> = query_result.total(&query_result.selection.totals, field);

        Self {
            id: field.id,
            name: field.name.clone(),
            kind: field.kind(),
            unit: currency_sign(field),
            width,
            sort: sort_index.map(|index| query.sort[index].direction),
            sort_rank,
            is_filtered: query.conditions.iter().any(|condition| condition.field == field.id),
            is_grouped: query.group.is_some_and(|key| key.field == field.id),
            is_read_only: field.is_fed(),
            aggregates: aggregates.collect(),
            aggregate: total.as_ref().map(|total| total.aggregate),
            total: total.map(|total| total.text).unwrap_or_default(),
        }
    }
}

/// Adds a width for each field that is missing from `widths`, based on a sample of its values.
pub(crate) fn fit_widths(
    query_result: &QueryResult,
    widths: &mut BTreeMap<FieldId, u32>,
) -> Result<()> {
    let QueryResult { reader, table, selection, .. } = query_result;
    let unfitted = table.only(|field| !widths.contains_key(&field.id));
    if unfitted.fields.is_empty() {
        return Ok(());
    }

    let sample = reader.records(&unfitted, &spread_sample(&selection.rows))?;
    for (index, field) in unfitted.fields.iter().enumerate() {
        let lengths = sample.iter().map(|record| reader.show(field, record.cell(index)).width());
        let longest = match lengths.max() {
            None | Some(0) => CHARACTERS_IF_EMPTY,
            Some(longest) => longest,
        };
        widths.insert(field.id, fitted_width(field, longest));
    }
    Ok(())
}

/// Returns evenly spaced rows. They include the last row, which often has the largest numbers.
fn spread_sample(rows: &[RowId]) -> Vec<RowId> {
    let step = rows.len().div_ceil(RECORDS_TO_MEASURE).max(1);
    rows.iter().rev().step_by(step).copied().collect()
}

/// A width with room for the header, and for a value of `longest_value` characters.
fn fitted_width(field: &Field, longest_value: usize) -> u32 {
    // Choices and links are drawn as chips, which have padding of their own.
    let cell_characters = match field.kind().presentation().cell {
        shape if !shape.shows_text() => 0,
        CellShape::Choices if field.kind().is_list() => longest_value + 4,
        CellShape::Choices | CellShape::Link => longest_value + 2,
        _ => longest_value,
    };
    let sign_characters = currency_sign(field).map_or(0, |sign| sign.width() + 1);
    let header_characters = field.name.width() + sign_characters;

    let cell_width = cell_characters as f32 * CHARACTER_WIDTH + CELL_PADDING;
    let header_width = header_characters as f32 * CHARACTER_WIDTH + HEADER_PADDING;
    let width = (cell_width.max(header_width) as u32).next_multiple_of(WIDTH_STEP);
    width.clamp(*FITTED_WIDTHS.start(), *FITTED_WIDTHS.end())
}

fn currency_sign(field: &Field) -> Option<&'static str> {
    if !field.kind().is_number() {
        return None;
    }
    Some(field.format.currency?.sign())
}
