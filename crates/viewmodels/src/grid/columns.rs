use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kartei_core::{Aggregate, Direction, Field, FieldId, FieldType, View};
use kartei_mvvm::Result;
use serde::Serialize;
use specta::Type;
use unicode_width::UnicodeWidthStr;

use crate::query::QueryResult;

pub(crate) const WIDTHS: RangeInclusive<u32> = 56..=1_200;
const FITTED_WIDTHS: RangeInclusive<u32> = 96..=320;
/// For a column that has no values to go by.
const EMPTY_CHARACTERS: usize = 20;
const RECORDS_TO_MEASURE: usize = 200;
/// In pixels: an average character, a cell's padding, and a header's with its icons.
const CHARACTER: f32 = 7.4;
const CELL_PADDING: f32 = 24.0;
const HEADER_PADDING: f32 = 72.0;

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct Column {
    id: FieldId,
    name: String,
    kind: FieldType,
    /// The currency of its numbers.
    unit: Option<&'static str>,
    width: u32,
    sort: Option<Direction>,
    /// Its place among several sort keys, from 1.
    sort_rank: Option<u32>,
    is_filtered: bool,
    is_grouped: bool,
    is_read_only: bool,
    /// The totals that it can have, the one that it has, and that one's value.
    aggregates: Vec<Aggregate>,
    aggregate: Option<Aggregate>,
    total: String,
}

/// Which columns make up an entry of the list, or a card.
#[derive(Serialize, Type)]
pub(super) struct CardPlan {
    title: u32,
    image: Option<u32>,
    details: Vec<u32>,
}

impl Column {
    pub(super) fn new(field: &Field, view: &View, query_result: &QueryResult) -> Self {
        let query = &view.query;
        let sort = query.sort.iter().zip(1..).find(|(key, _)| key.field == field.id);
        let (aggregate, total) = query_result.total(&query_result.selection.totals, field).unzip();
        Self {
            id: field.id,
            name: field.name.clone(),
            kind: field.kind(),
            unit: unit(field),
            width: view.widths.get(&field.id).copied().unwrap_or_else(|| fitted_width(field, 0)),
            sort: sort.map(|(key, _)| key.direction),
            sort_rank: sort.map(|(_, rank)| rank).filter(|_| query.sort.len() > 1),
            is_filtered: query.conditions.iter().any(|condition| condition.field == field.id),
            is_read_only: field.is_fed(),
            is_grouped: query.group.is_some_and(|key| key.field == field.id),
            aggregates: Aggregate::ALL
                .into_iter()
                .filter(|aggregate| aggregate.suits(field.kind()))
                .collect(),
            aggregate,
            total: total.unwrap_or_default(),
        }
    }
}

impl CardPlan {
    pub(super) fn new(columns: &[Column]) -> Self {
        let (images, mut others): (Vec<u32>, Vec<u32>) = (0..columns.len() as u32)
            .partition(|&index| columns[index as usize].kind == FieldType::Image);
        let title = if others.is_empty() { 0 } else { others.remove(0) };
        others.truncate(4);
        Self { title, image: images.first().copied(), details: others }
    }
}

/// Gives each field that has no width one that suits a sample of its values.
pub(crate) fn fit_widths(
    query_result: &QueryResult,
    widths: &mut BTreeMap<FieldId, u32>,
) -> Result<()> {
    let (unfitted, rows) = (
        query_result.table.only(|field| !widths.contains_key(&field.id)),
        &query_result.selection.rows,
    );
    if unfitted.fields.is_empty() {
        return Ok(());
    }
    let sample: Vec<_> = rows
        .iter()
        .rev()
        .step_by(rows.len().div_ceil(RECORDS_TO_MEASURE).max(1))
        .copied()
        .collect();
    let sample = query_result.reader.records(&unfitted, &sample)?;
    for (index, field) in unfitted.fields.iter().enumerate() {
        let lengths =
            sample.iter().map(|record| query_result.reader.show(field, record.cell(index)).width());
        let longest = lengths.max().filter(|&longest| longest > 0).unwrap_or(EMPTY_CHARACTERS);
        widths.insert(field.id, fitted_width(field, longest));
    }
    Ok(())
}

fn fitted_width(field: &Field, longest_value: usize) -> u32 {
    let characters = match field.kind() {
        FieldType::Image | FieldType::Boolean => 0,
        FieldType::Choice | FieldType::Link => longest_value + 2,
        FieldType::MultipleChoice => longest_value + 4,
        _ => longest_value,
    };
    let pixels = f32::max(
        (field.name.width() + unit(field).map_or(0, |unit| unit.width() + 1)) as f32 * CHARACTER
            + HEADER_PADDING,
        characters as f32 * CHARACTER + CELL_PADDING,
    );
    (pixels as u32).next_multiple_of(8).clamp(*FITTED_WIDTHS.start(), *FITTED_WIDTHS.end())
}

fn unit(field: &Field) -> Option<&'static str> {
    field.format.currency.filter(|_| field.kind().is_number()).map(|currency| currency.sign())
}
