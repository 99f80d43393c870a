//! The plan for each column of a file: which field it creates or fills, and how its cells are
//! stored.

use std::borrow::Cow;

use super::ImportPreview;
use crate::error::ImportError;
use crate::import::infer::Column;
use crate::import::row::{DeclaredType, Row};
use crate::import::{ColumnOptions, Import, LinkTarget, NullWords, Warning};
use crate::schema::{Choice, Field, Table};
use crate::value::{FieldType, Format};

/// How one column is imported.
#[derive(Debug, Clone)]
pub struct ColumnPlan {
    /// The position of the column's cell in each row.
    pub(in crate::import) column: usize,
    pub name: String,
    /// How the cells are read. For a link, this applies only until the cells are matched with
    /// records.
    pub format: Format,
    /// The existing field that the column goes into. None if the column makes a new field.
    pub target: Option<Field>,
    /// The new field's link target, if it is a link.
    pub link: Option<LinkTarget>,
    pub is_left_out: bool,
    /// An example of the column's dates, if the file does not show their order.
    pub doubtful_date: Option<String>,
    /// An example of the column's numbers, if the file does not show their decimal mark.
    pub doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub short_year_date: Option<String>,
    pub null_words: Option<NullWords>,
    pub warnings: Vec<Warning>,
    /// The choices of the new field, if its type has any.
    choices: Vec<Choice>,
    /// Whether a workbook's numbers are stored with a decimal comma.
    pub(in crate::import) respells_numbers: bool,
}

impl ColumnPlan {
    /// Returns the new field for this column. The field is a link only if its target table already
    /// exists, because the tables of the same import have no ids yet.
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
    pub(in crate::import) fn blanks(&self) -> &[&'static str] {
        match &self.null_words {
            Some(found) => found.blanks(),
            None => &[],
        }
    }

    /// The column's cell in `row`, as it is to be stored.
    pub(in crate::import) fn cell_in<'a>(&self, row: &'a Row) -> Cow<'a, str> {
        let cell = row.cells.get(self.column).unwrap_or_default();
        if self.blanks().contains(&cell.trim()) {
            "".into()
        } else if self.respells_numbers && row.declared(self.column) == DeclaredType::Number {
            self.format.decimal_mark.spell(cell).into()
        } else {
            cell.into()
        }
    }
}

/// Drops the plans of the columns that are left out. Fails if no plan remains.
pub(crate) fn without_left_out(mut plans: Vec<ColumnPlan>) -> Result<Vec<ColumnPlan>, ImportError> {
    plans.retain(|plan| !plan.is_left_out);
    if plans.is_empty() { Err(ImportError::AllLeftOut) } else { Ok(plans) }
}

impl ImportPreview {
    /// Returns a plan for each column. `import` is the import that was previewed, perhaps with
    /// other types chosen. `into` is the existing table that the records are added to, or `None`
    /// for a new table.
    pub fn plan(&self, import: &Import, into: Option<&Table>) -> Vec<ColumnPlan> {
        // Without a header, columns have no names, so they are matched to fields by position. Only
        // formats that can have a header row set `first_line`.
        let matches_by_position = import.options.no_header && self.summary.first_line.is_some();
        let mut plans = Vec::new();
        for (position, (column, name)) in self.summary.columns().enumerate() {
            let target = match into {
                None => None,
                Some(table) if matches_by_position => table.fields.get(position),
                Some(table) => table.field_named(name).ok(),
            };
            plans.push(self.plan_column(import, column, name, target));
        }
        plans
    }

    fn plan_column(
        &self,
        import: &Import,
        column: usize,
        name: &str,
        target: Option<&Field>,
    ) -> ColumnPlan {
        let declaration = self.summary.declarations.get(column);
        let to_infer = Column {
            import,
            survey: &self.survey,
            position: column,
            name,
            target: target.map(|field| field.format),
            declared: declaration.and_then(|declaration| declaration.kind),
        };
        let inference = to_infer.infer();

        let options = import.options.for_column(name);
        let mut plan = ColumnPlan {
            column,
            name: name.to_owned(),
            format: inference.format,
            target: target.cloned(),
            link: None,
            is_left_out: options.is_left_out,
            doubtful_date: inference.doubtful_date,
            doubtful_number: inference.doubtful_number,
            short_year_date: inference.short_year_date,
            null_words: inference.null_words,
            warnings: inference.warnings,
            choices: Vec::new(),
            respells_numbers: inference.respells_numbers,
        };
        if target.is_some() {
            return plan;
        }

        plan.link = self.link_target(import, column, options);
        if plan.link.is_some() {
            // Warnings about the column's own type say nothing about its links.
            plan.warnings.retain(|warning| matches!(warning, Warning::Blanked { .. }));
        }
        if plan.format.kind.has_choices() {
            self.add_choices(&mut plan);
        }
        plan
    }

    /// Returns the new field's link target: the user's choice, or else the column's foreign key.
    /// Returns `None` if the user chose a type that is not a link.
    fn link_target(
        &self,
        import: &Import,
        column: usize,
        options: ColumnOptions,
    ) -> Option<LinkTarget> {
        match options.kind {
            None => self.foreign_key(import, column),
            Some(kind) if kind.is_link() => {
                options.link.or_else(|| self.foreign_key(import, column))
            }
            Some(_) => None,
        }
    }

    /// Returns the target of the foreign key that a database declares on `column`.
    fn foreign_key(&self, import: &Import, column: usize) -> Option<LinkTarget> {
        let declaration = self.summary.declarations.get(column)?;
        let (other_table, other_column) = declaration.foreign_key.as_ref()?;
        let sheet = import.position_in_same_file(other_table)?;
        Some(LinkTarget::Imported { sheet, column: *other_column })
    }

    /// Makes choices of the column's most frequent values, and warns if other values remain.
    fn add_choices(&self, plan: &mut ColumnPlan) {
        let Some(distinct) = self.survey.distinct_values(plan.column) else { return };
        let kind = plan.format.kind;
        plan.choices = distinct.choices(kind, plan.blanks());

        let is_a_choice = |name: &str| plan.choices.iter().any(|choice| choice.name == name);
        let are_all_values_choices = distinct.is_complete()
            && distinct.values(plan.blanks()).all(|value| kind.choices_in(value).all(is_a_choice));
        if !are_all_values_choices {
            plan.warnings.push(Warning::TooManyChoices { field: plan.name.clone() });
        }
    }
}
