//! What the preview asks about a file.

use kartei_core::{ColumnPlan, DateOrder, DecimalMark, FieldType, Format, ImportOptions, Warning};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::controls::Item;
use crate::helpers::quoted_list;

/// Something that the file leaves open. Each answer shows what the example then means.
#[derive(Serialize, Type)]
#[serde(tag = "about", rename_all = "camelCase")]
pub(super) enum Doubt {
    Dates {
        question: String,
        column: String,
        answer: Option<DateOrder>,
        answers: Vec<Item<Option<DateOrder>>>,
    },
    Numbers {
        question: String,
        column: String,
        answer: DecimalMark,
        answers: Vec<Item<DecimalMark>>,
    },
    /// Whether the words for a missing value in these columns are blanks.
    Blanks {
        question: String,
        columns: Vec<String>,
        answer: bool,
        answers: Vec<Item<bool>>,
    },
    Shape {
        question: String,
        switch: Switch,
        answer: bool,
        answers: Vec<Item<bool>>,
    },
}

/// A setting that is shown only for a file that raises the question.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) enum Switch {
    SkipsUnits,
    SkipsTotals,
    HasRowNames,
    HasBackslashEscapes,
    IsByColumns,
}

impl Doubt {
    /// Its column, if the file leaves the order of that column's dates open and `order` is possible.
    pub(super) fn column_that_can_have(&self, order: Option<DateOrder>) -> Option<String> {
        match self {
            Self::Dates { column, answers, .. } => {
                let offers = |order| answers.iter().any(|answer| answer.value == order);
                (offers(None) && offers(order)).then(|| column.clone())
            }
            _ => None,
        }
    }
}

/// `warnings` are those about the file as a whole.
pub(super) fn all(
    warnings: &[Warning],
    plans: &[ColumnPlan],
    options: &ImportOptions,
) -> Vec<Doubt> {
    let mut doubts = about_shape(warnings, options);
    let plans: Vec<_> = plans.iter().filter(|plan| !plan.is_left_out).collect();
    for plan in plans.iter().filter(|plan| plan.link.is_none()) {
        doubts.extend(about_dates(plan, options));
        doubts.extend(about_numbers(plan));
    }
    doubts.extend(about_blanks(&plans, true));
    doubts.extend(about_blanks(&plans, false));
    doubts
}

/// Whether one of the doubts says the same.
pub(super) fn is_asked(warning: &Warning) -> bool {
    matches!(
        warning,
        Warning::AmbiguousDates { .. }
            | Warning::AssumedDateOrder { .. }
            | Warning::AmbiguousNumbers { .. }
            | Warning::Blanked { .. }
            | Warning::Units { .. }
            | Warning::UnitsSkipped { .. }
            | Warning::Totals { .. }
            | Warning::TotalsSkipped { .. }
            | Warning::RowNames { .. }
            | Warning::BackslashEscapes(_)
            | Warning::UnclearOrientation { .. }
    )
}

/// A question stays once it has been answered, although the answer ends its warning.
fn about_shape(warnings: &[Warning], options: &ImportOptions) -> Vec<Doubt> {
    let ask = |switch, question: String, answer, [no, yes]: [&str; 2]| Doubt::Shape {
        question,
        switch,
        answer,
        answers: vec![Item::new(false, no), Item::new(true, yes)],
    };
    let keep_or_skip = ["Import it as a record", "Leave it out"];
    let mut doubts = Vec::new();
    let mut has_row_names = options.has_row_names;
    let mut has_escapes = options.has_backslash_escapes;
    let mut is_by_columns = options.is_by_columns;
    for warning in warnings {
        match warning {
            Warning::Units { line, text } | Warning::UnitsSkipped { line, text } => {
                let question = format!("Line {line} looks like a row of units: “{text}”");
                doubts.push(ask(Switch::SkipsUnits, question, options.skips_units, keep_or_skip));
            }
            Warning::Totals { line, text } | Warning::TotalsSkipped { line, text } => {
                let question = format!("Line {line} looks like a row of totals: “{text}”");
                doubts.push(ask(Switch::SkipsTotals, question, options.skips_totals, keep_or_skip));
            }
            Warning::RowNames { .. } => has_row_names = Some(true),
            Warning::BackslashEscapes(_) => has_escapes = Some(true),
            Warning::UnclearOrientation { is_by_columns: guess } => is_by_columns = Some(*guess),
            _ => {}
        }
    }
    if let Some(answer) = has_row_names {
        let question = "The header is one name short. Which column has none?".to_owned();
        doubts.push(ask(Switch::HasRowNames, question, answer, ["The last", "The first"]));
    }
    if let Some(answer) = has_escapes {
        let question = r#"What does \" mean within a cell?"#.to_owned();
        doubts.push(ask(
            Switch::HasBackslashEscapes,
            question,
            answer,
            ["A backslash and a quotation mark", "A quotation mark"],
        ));
    }
    if let Some(answer) = is_by_columns {
        let question = "What do the file’s outermost keys name?".to_owned();
        doubts.push(ask(Switch::IsByColumns, question, answer, ["Records", "Columns"]));
    }
    doubts
}

fn about_dates(plan: &ColumnPlan, options: &ImportOptions) -> Option<Doubt> {
    let example = plan.doubtful_date.as_ref().or(plan.short_year_date.as_ref())?;
    let mut answer = plan.format.date_order;
    let mut answers = Vec::new();
    // A field that has an order already reads the dates in that, unless another is chosen.
    let has_order = plan.target.as_ref().is_some_and(|field| field.format.date_order.is_some());
    if plan.doubtful_date.is_some() && !has_order {
        answer = options.columns.get(&plan.name).and_then(|chosen| chosen.date_order);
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
    Some(Doubt::Dates {
        question: what_does_it_mean(example, plan),
        column: plan.name.clone(),
        answer,
        answers,
    })
}

fn about_numbers(plan: &ColumnPlan) -> Option<Doubt> {
    let example = plan.doubtful_number.as_ref()?;
    let reading = |decimal_mark: DecimalMark| {
        let format = Format { decimal_mark, ..Format::of(FieldType::Decimal) };
        let meaning = format.read(example).number().map(|number| match number.scale() {
            0 => number.to_string(),
            _ => format!("{} and a fraction", number.trunc()),
        });
        Item::new(
            decimal_mark,
            format!("{} (decimal {})", meaning.unwrap_or_default(), decimal_mark.name()),
        )
    };
    Some(Doubt::Numbers {
        question: what_does_it_mean(example, plan),
        column: plan.name.clone(),
        answer: plan.format.decimal_mark,
        answers: [DecimalMark::Point, DecimalMark::Comma].map(reading).into(),
    })
}

/// One question for all columns in which the words are misfits, or for all in which they may be text.
fn about_blanks(plans: &[&ColumnPlan], are_misfits: bool) -> Option<Doubt> {
    let mut columns = Vec::new();
    let mut words = Vec::new();
    let mut answer = false;
    for plan in plans {
        let Some(found) =
            plan.null_words.as_ref().filter(|found| found.are_only_misfits == are_misfits)
        else {
            continue;
        };
        columns.push(plan.name.clone());
        answer |= found.are_blank;
        for word in &found.words {
            if !words.contains(word) {
                words.push(*word);
            }
        }
    }
    let verb = if words.len() > 1 { "do" } else { "does" };
    let question =
        format!("What {verb} {} mean in {}?", quoted_list(&words), quoted_list(&columns));
    let answers = vec![Item::new(true, "Blank"), Item::new(false, "Keep as written")];
    (!columns.is_empty()).then_some(Doubt::Blanks { question, columns, answer, answers })
}

fn what_does_it_mean(example: &str, plan: &ColumnPlan) -> String {
    format!("What does {example} mean in “{}”?", plan.name)
}
