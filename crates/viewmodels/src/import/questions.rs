//! The questions that the preview asks where a file can be read in more than one way.

use kartei_core::{
    ColumnPlan, DateOrder, DecimalMark, FieldType, Format, ImportOptions, PreviewedTable, Warning,
};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::controls::Item;
use crate::helpers::quoted_list;

/// An ambiguity in the file. `answers` are the choices, and `answer` is the current one.
#[derive(Serialize, Type)]
#[serde(tag = "about", rename_all = "camelCase")]
pub(super) enum ImportQuestion {
    /// The order of a column's dates. The answer null keeps them as text.
    Dates {
        question: String,
        column: String,
        answer: Option<DateOrder>,
        answers: Vec<Item<Option<DateOrder>>>,
    },
    /// The decimal mark of a column's numbers.
    Numbers {
        question: String,
        column: String,
        answer: DecimalMark,
        answers: Vec<Item<DecimalMark>>,
    },
    /// Whether null words, such as `NULL`, are stored as blanks in these columns.
    Blanks { question: String, columns: Vec<String>, answer: bool, answers: Vec<Item<bool>> },
    /// A question about the table's structure. The answer turns `switch` on or off.
    Structure { question: String, switch: Switch, answer: bool, answers: Vec<Item<bool>> },
}

/// A yes-or-no setting that is shown only if the file is ambiguous about it. Each variant sets the
/// `ImportOptions` field of the same name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) enum Switch {
    SkipsUnits,
    SkipsTotals,
    HasRowNames,
    HasBackslashEscapes,
    IsByColumns,
}

impl ImportQuestion {
    /// Returns the column's name if this question is about an ambiguous date order and `order` is
    /// one of its answers.
    pub(super) fn date_column_allowing(&self, order: Option<DateOrder>) -> Option<String> {
        let Self::Dates { column, answers, .. } = self else { return None };
        let offers = |order| answers.iter().any(|answer| answer.value == order);
        // "Keep as written" (`None`) is offered only if the order is ambiguous.
        let is_ambiguous = offers(None);
        if is_ambiguous && offers(order) { Some(column.clone()) } else { None }
    }
}

impl Switch {
    /// Builds the question for this switch. `is_on` is the current answer.
    fn ask(self, question: impl Into<String>, is_on: bool) -> ImportQuestion {
        let (off_label, on_label) = match self {
            Self::SkipsUnits | Self::SkipsTotals => ("Import it as a record", "Leave it out"),
            Self::HasRowNames => ("The last", "The first"),
            Self::HasBackslashEscapes => ("A backslash and a quotation mark", "A quotation mark"),
            Self::IsByColumns => ("Records", "Columns"),
        };
        ImportQuestion::Structure {
            question: question.into(),
            switch: self,
            answer: is_on,
            answers: vec![Item::new(false, off_label), Item::new(true, on_label)],
        }
    }
}

/// All questions about a table. `plans` are the plans of its columns.
pub(super) fn for_table(table: &PreviewedTable, plans: &[ColumnPlan]) -> Vec<ImportQuestion> {
    let options = table.import.options();
    let mut questions = structure_questions(table.preview.warnings(), options);

    let kept_plans: Vec<_> = plans.iter().filter(|plan| !plan.is_left_out).collect();
    for plan in kept_plans.iter().filter(|plan| plan.link.is_none()) {
        if let Some(question) = date_order_question(plan, options) {
            questions.push(question);
        }
        if let Some(question) = decimal_mark_question(plan) {
            questions.push(question);
        }
    }

    // A word such as `NULL` is a misfit in a number column, but may be a real value in a text
    // column. So there is one question for each of these two groups of columns.
    let (with_misfits, with_text): (Vec<_>, Vec<_>) = kept_plans
        .into_iter()
        .partition(|plan| plan.null_words.as_ref().is_some_and(|found| found.are_only_misfits));
    for plans in [with_misfits, with_text] {
        if let Some(question) = null_words_question(&plans) {
            questions.push(question);
        }
    }
    questions
}

/// Whether a question already covers this warning, so that it needs no remark.
pub(super) fn has_question(warning: &Warning) -> bool {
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

/// Returns the questions about the table's structure. Answering may remove the warning that raised
/// a question. So a question is also listed when its option is set, which lets the user change the
/// answer.
fn structure_questions(warnings: &[Warning], options: &ImportOptions) -> Vec<ImportQuestion> {
    let mut questions = Vec::new();
    let mut has_row_names = options.has_row_names;
    let mut has_escapes = options.has_backslash_escapes;
    let mut is_by_columns = options.is_by_columns;
    for warning in warnings {
        match warning {
            Warning::Units { line, text } | Warning::UnitsSkipped { line, text } => {
                let question = format!("Line {line} looks like a row of units: “{text}”");
                questions.push(Switch::SkipsUnits.ask(question, options.skips_units));
            }
            Warning::Totals { line, text } | Warning::TotalsSkipped { line, text } => {
                let question = format!("Line {line} looks like a row of totals: “{text}”");
                questions.push(Switch::SkipsTotals.ask(question, options.skips_totals));
            }
            Warning::RowNames { .. } => has_row_names = Some(true),
            Warning::BackslashEscapes(_) => has_escapes = Some(true),
            Warning::UnclearOrientation { is_by_columns: guess } => is_by_columns = Some(*guess),
            _ => {}
        }
    }

    if let Some(answer) = has_row_names {
        let question = "The header is one name short. Which column has none?";
        questions.push(Switch::HasRowNames.ask(question, answer));
    }
    if let Some(answer) = has_escapes {
        let question = r#"What does \" mean within a cell?"#;
        questions.push(Switch::HasBackslashEscapes.ask(question, answer));
    }
    if let Some(answer) = is_by_columns {
        let question = "What do the file’s outermost keys name?";
        questions.push(Switch::IsByColumns.ask(question, answer));
    }
    questions
}

/// Returns the question about a column's date order, if it is in doubt. Each answer shows an
/// example date as it would be read in that order.
fn date_order_question(plan: &ColumnPlan, options: &ImportOptions) -> Option<ImportQuestion> {
    let example = plan.doubtful_date.as_ref().or(plan.short_year_date.as_ref())?;
    let mut answer = plan.format.date_order;
    let mut answers = Vec::new();

    // An existing field with a date order reads the cells as dates, so they cannot stay text.
    let field_has_order =
        plan.target.as_ref().is_some_and(|field| field.format.date_order.is_some());
    if plan.doubtful_date.is_some() && !field_has_order {
        answer = options.columns.get(&plan.name).and_then(|chosen| chosen.date_order);
        answers.push(Item::new(None, "Keep as written"));
    }

    for order in [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst] {
        let format = Format { date_order: Some(order), ..Format::of(FieldType::DateTime) };
        let Some(date) = format.read(example).date() else { continue };
        let first_part = match order {
            DateOrder::DayFirst => "day",
            DateOrder::MonthFirst => "month",
            DateOrder::YearFirst => "year",
        };
        let label = format!("{} ({first_part} first)", date.strftime("%-d %B %Y"));
        answers.push(Item::new(Some(order), label));
    }

    Some(ImportQuestion::Dates {
        question: question_text(example, plan),
        column: plan.name.clone(),
        answer,
        answers,
    })
}

fn decimal_mark_question(plan: &ColumnPlan) -> Option<ImportQuestion> {
    let example = plan.doubtful_number.as_ref()?;
    Some(ImportQuestion::Numbers {
        question: question_text(example, plan),
        column: plan.name.clone(),
        answer: plan.format.decimal_mark,
        answers: vec![
            decimal_mark_answer(example, DecimalMark::Point),
            decimal_mark_answer(example, DecimalMark::Comma),
        ],
    })
}

/// Returns the answer for `decimal_mark`, such as `1 and a fraction (decimal comma)`. The label
/// avoids a decimal mark, which would be as ambiguous as `example` itself.
fn decimal_mark_answer(example: &str, decimal_mark: DecimalMark) -> Item<DecimalMark> {
    let format = Format { decimal_mark, ..Format::of(FieldType::Decimal) };
    let meaning = match format.read(example).number() {
        Some(number) if number.scale() == 0 => number.to_string(),
        Some(number) => format!("{} and a fraction", number.trunc()),
        None => String::new(),
    };
    Item::new(decimal_mark, format!("{meaning} (decimal {})", decimal_mark.name()))
}

/// Returns a single question that covers every column in `plans` with null words.
fn null_words_question(plans: &[&ColumnPlan]) -> Option<ImportQuestion> {
    let mut columns = Vec::new();
    let mut words = Vec::new();
    let mut are_some_blank = false;
    for plan in plans {
        let Some(found) = &plan.null_words else { continue };
        columns.push(plan.name.clone());
        are_some_blank |= found.are_blank;
        for word in &found.words {
            if !words.contains(word) {
                words.push(*word);
            }
        }
    }
    if columns.is_empty() {
        return None;
    }

    let verb = if words.len() > 1 { "do" } else { "does" };
    Some(ImportQuestion::Blanks {
        question: format!("What {verb} {} mean in {}?", quoted_list(&words), quoted_list(&columns)),
        columns,
        answer: are_some_blank,
        answers: vec![Item::new(true, "Blank"), Item::new(false, "Keep as written")],
    })
}

fn question_text(example: &str, plan: &ColumnPlan) -> String {
    format!("What does {example} mean in “{}”?", plan.name)
}
