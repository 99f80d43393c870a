//! Suggests a narrower type for a column of text: email addresses, web addresses or choices.

use super::PreviewedTable;
use crate::import::ColumnPlan;
use crate::import::infer::{DistinctValues, PERCENT_TO_FIT};
use crate::value::FieldType;

const MAX_CHOICES: usize = 25;
const MAX_CHOICE_CHARACTERS: usize = 40;
/// In a column with fewer cells than this, values may repeat by chance.
const MIN_CELLS_FOR_CHOICES: u64 = 10;
/// How often a choice has to occur, on average.
const MIN_CELLS_PER_CHOICE: u64 = 3;
const WEB_ADDRESS_STARTS: [&str; 3] = ["http://", "https://", "www."];

pub(super) fn suggest(table: &mut PreviewedTable) {
    for plan in table.plans() {
        // Dates in an unknown order are text only until the user has said which order they have.
        let is_text = plan.format.kind == FieldType::Text && plan.doubtful_date.is_none();
        if is_text && table.has_undecided_type(&plan) {
            table.options_mut(&plan).kind = likely_type(table, &plan);
        }
    }
}

fn likely_type(table: &PreviewedTable, plan: &ColumnPlan) -> Option<FieldType> {
    let counts = table.preview.survey.class_counts().get(plan.column)?;
    let distinct = table.distinct_values(plan)?;
    let cell_count = counts.count(|class| class.null_word.is_none());
    let are_nearly_all = |count: u64| count > 0 && count * 100 >= cell_count * PERCENT_TO_FIT;

    if are_nearly_all(counts.count(|class| class.is_email)) {
        Some(FieldType::Email)
    } else if are_nearly_all(counts.count(|class| class.is_url)) && !may_be_file_names(distinct) {
        Some(FieldType::Url)
    } else if could_be_choices(distinct, plan.blanks()) {
        Some(FieldType::Choice)
    } else {
        None
    }
}

/// Whether values that parse as web addresses may really be file names, such as `report.pdf`. True
/// unless some value starts with one of [`WEB_ADDRESS_STARTS`]. If all values are too long to have
/// been counted, they are not file names.
fn may_be_file_names(distinct: &DistinctValues) -> bool {
    let starts_like_an_address =
        |value: &str| WEB_ADDRESS_STARTS.iter().any(|start| value.starts_with(start));
    let has_counted_values = distinct.values(&[]).next().is_some();
    has_counted_values && !distinct.values(&[]).any(starts_like_an_address)
}

/// Whether the column has a few short labels that repeat.
fn could_be_choices(distinct: &DistinctValues, blanks: &[&str]) -> bool {
    let values: Vec<_> = distinct.values(blanks).collect();
    if !distinct.is_complete() || !(2..=MAX_CHOICES).contains(&values.len()) {
        return false;
    }
    let cells_needed = MIN_CELLS_FOR_CHOICES.max(values.len() as u64 * MIN_CELLS_PER_CHOICE);
    let values_repeat = distinct.cell_count(blanks) >= cells_needed;

    let is_label =
        |value: &&str| value.chars().count() <= MAX_CHOICE_CHARACTERS && !value.contains('\n');
    // Values that do not start with a letter are postcodes, times, or numbers with a few misfits.
    let word_count = values.iter().filter(|value| value.starts_with(char::is_alphabetic)).count();
    let are_mostly_words = word_count * 2 > values.len();

    values_repeat && are_mostly_words && values.iter().all(is_label)
}
