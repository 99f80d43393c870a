//! What becomes of each column of a file.

use std::borrow::Cow;

use super::row::{Declared, Row};
use super::{LinkTarget, NullWords, Warning};
use crate::error::ImportError;
use crate::schema::{Choice, Field};
use crate::value::{FieldType, Format};

/// What becomes of one column.
#[derive(Debug, Clone)]
pub struct ColumnPlan {
    pub(super) column: usize,
    pub name: String,
    /// How its cells are read. For a link, how they are until they are matched.
    pub format: Format,
    /// The field that it goes into, unless it makes a new one.
    pub target: Option<Field>,
    /// Where its new field leads, if that is a link.
    pub link: Option<LinkTarget>,
    pub is_left_out: bool,
    /// A date that could be read in either order, and a number that could with either mark.
    pub doubtful_date: Option<String>,
    pub doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub short_year_date: Option<String>,
    pub null_words: Option<NullWords>,
    pub warnings: Vec<Warning>,
    pub(super) choices: Vec<Choice>,
    /// Whether a workbook's real numbers get a decimal comma.
    pub(super) respells_numbers: bool,
}

impl ColumnPlan {
    /// It is a link only if that leads to a table which exists already.
    pub fn new_field(&self) -> Field {
        let mut field = Field { format: self.format, ..Field::new(&self.name, self.format.kind) };
        field.settings.choices.clone_from(&self.choices);
        if let Some(LinkTarget::Existing(link)) = self.link {
            field.format.kind = FieldType::Link;
            field.settings.link = Some(link);
        }
        field
    }

    /// The words that are stored as blanks.
    pub(super) fn blanks(&self) -> &[&'static str] {
        self.null_words.as_ref().map_or(&[], NullWords::blanks)
    }

    /// Its cell in `row`, with blanks made and numbers respelt.
    pub(super) fn cell_in<'a>(&self, row: &'a Row) -> Cow<'a, str> {
        let cell = row.cells.get(self.column).unwrap_or_default();
        if self.blanks().contains(&cell.trim()) {
            "".into()
        } else if self.respells_numbers && row.declared(self.column) == Declared::Number {
            self.format.decimal_mark.spell(cell).into()
        } else {
            cell.into()
        }
    }
}

/// The plans of the columns that make or fill a field.
pub(super) fn kept(mut plans: Vec<ColumnPlan>) -> Result<Vec<ColumnPlan>, ImportError> {
    plans.retain(|plan| !plan.is_left_out);
    if plans.is_empty() { Err(ImportError::AllLeftOut) } else { Ok(plans) }
}
