//! What the preview shows of each column, and asks about it.

use kartei_core::{
    ColumnOptions, ColumnPlan, DateOrder, DecimalMark, FieldType, Format, ImportPreview, Notation,
};
use serde::Serialize;
use specta::Type;

use crate::cell::Cell;
use crate::words::Item;

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct ImportColumn {
    name: String,
    kind: FieldType,
    /// The existing field that it goes into, whose type it therefore has.
    field: Option<String>,
    cells: Vec<Option<Cell>>,
}

/// Something that the file leaves open about a column. Each answer shows what the example then means.
#[derive(Serialize, Type)]
#[serde(tag = "about", rename_all = "camelCase")]
pub(super) enum Doubt {
    Dates {
        column: String,
        example: String,
        answer: Option<DateOrder>,
        answers: Vec<Item<Option<DateOrder>>>,
    },
    Numbers {
        column: String,
        example: String,
        answer: DecimalMark,
        answers: Vec<Item<DecimalMark>>,
    },
}

impl ImportColumn {
    pub(super) fn new(plan: &ColumnPlan, preview: &ImportPreview, notation: Notation) -> Self {
        let mut field = plan.target.clone().unwrap_or_else(|| plan.new_field());
        // Links are matched only as they are imported.
        field.format = if field.kind().is_reference() { Format::default() } else { plan.format };
        let cells = preview.sample(plan).map(|cell| match field.format.read(cell) {
            value if value.is_misfit() => {
                Some(Cell::flagged(cell, format!("Must be {}.", notation.example(field.kind()))))
            }
            value => Cell::of(&field, value, notation),
        });
        Self {
            name: plan.name.clone(),
            kind: plan.format.kind,
            field: plan.target.as_ref().map(|field| field.name.clone()),
            cells: cells.collect(),
        }
    }
}

impl Doubt {
    pub(super) fn all(plan: &ColumnPlan, chosen: ColumnOptions) -> impl Iterator<Item = Self> {
        let dates = plan.doubtful_date.as_ref().or(plan.short_year_date.as_ref()).map(|example| {
            let mut answers = Vec::new();
            if plan.doubtful_date.is_some() {
                answers.push(Item::new(None, "Keep as written"));
            }
            for (order, first) in [
                (DateOrder::DayFirst, "day"),
                (DateOrder::MonthFirst, "month"),
                (DateOrder::YearFirst, "year"),
            ] {
                let format = Format { date_order: Some(order), ..Format::of(FieldType::DateTime) };
                if let Some(date) = format.read(example).date() {
                    let label = format!("{} ({first} first)", date.strftime("%-d %B %Y"));
                    answers.push(Item::new(Some(order), label));
                }
            }
            let answer = if plan.doubtful_date.is_some() {
                chosen.date_order
            } else {
                plan.format.date_order
            };
            Self::Dates { column: plan.name.clone(), example: example.clone(), answer, answers }
        });
        let numbers = plan.doubtful_number.clone().map(|example| {
            let reading = |decimal_mark| {
                let number = Format { decimal_mark, ..Format::of(FieldType::Decimal) }
                    .read(&example)
                    .number();
                let meaning = number.map(|number| match number.scale() {
                    0 => number.to_string(),
                    _ => format!("{} and a fraction", number.trunc()),
                });
                Item::new(
                    decimal_mark,
                    format!(
                        "{} (decimal {})",
                        meaning.unwrap_or_default(),
                        DecimalMark::name(decimal_mark)
                    ),
                )
            };
            let answers = [DecimalMark::Point, DecimalMark::Comma].map(reading).into();
            Self::Numbers {
                column: plan.name.clone(),
                example,
                answer: plan.format.decimal_mark,
                answers,
            }
        });
        dates.into_iter().chain(numbers)
    }
}
