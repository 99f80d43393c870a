//! Chooses a column's format from the survey's counts and the user's options.

use super::cell_class::CellClass;
use super::class_counts::ClassCounts;
use super::evidence::{PERCENT_TO_FIT, PERCENT_TO_NEARLY_FIT, date_format, decimal_format};
use super::null_words::{self, NullWords};
use super::survey::Survey;
use crate::import::{ColumnOptions, Import, Warning};
use crate::value::{DateOrder, DecimalMark, FieldType, Format, Unit};

/// The inputs for inferring one column's format.
pub(crate) struct Column<'a> {
    pub(crate) import: &'a Import,
    pub(crate) survey: &'a Survey,
    pub(crate) position: usize,
    pub(crate) name: &'a str,
    /// The format of the field that the column goes into, if that field exists already.
    pub(crate) target: Option<Format>,
    /// The type that a database declares for the column.
    pub(crate) declared: Option<FieldType>,
}

/// A column's inferred format, and the ambiguities that remain.
pub(crate) struct Inference {
    pub(crate) format: Format,
    /// An example of the column's dates, if the file does not show their order.
    pub(crate) doubtful_date: Option<String>,
    /// An example of the column's numbers, if the file does not show their decimal mark.
    pub(crate) doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub(crate) short_year_date: Option<String>,
    pub(crate) null_words: Option<NullWords>,
    /// Whether a workbook's numbers need a decimal comma, to match the numbers that were typed as
    /// text.
    pub(crate) respells_numbers: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl Column<'_> {
    pub(crate) fn infer(&self) -> Inference {
        let surveyed = self.survey.class_counts().get(self.position);
        let mut all_cells = surveyed.cloned().unwrap_or_default();

        // If a workbook's column has numbers, numbers in cells formatted as text count as numbers
        // too.
        let mut numbers_in_text = None;
        if all_cells.has_sheet_numbers() {
            numbers_in_text = all_cells.lines(CellClass::is_number_in_text_cell);
            all_cells.accept_numbers_in_text_cells();
        }

        let null_words = self.find_null_words(&all_cells);
        let blanks = match &null_words {
            Some(found) => found.blanks(),
            None => &[],
        };
        let blanked_lines = all_cells.lines(|class| class.is_one_of(blanks));
        let counts = all_cells.without(blanks);

        let mut inference = self.infer_from(&counts);
        inference.null_words = null_words;

        let mut warnings = Vec::new();
        if let Some(lines) = blanked_lines {
            warnings.push(Warning::Blanked { field: self.name.to_owned(), lines });
        }
        if let Some(lines) = numbers_in_text
            && inference.format.kind.is_number()
        {
            warnings.push(Warning::NumbersInText { field: self.name.to_owned(), lines });
        }
        warnings.extend(self.format_warnings(&inference, &counts));
        Inference { warnings, ..inference }
    }

    pub(super) fn options(&self) -> ColumnOptions {
        self.import.options.for_column(self.name)
    }

    /// The existing field's type, or else the user's choice.
    pub(super) fn chosen_kind(&self) -> Option<FieldType> {
        if let Some(target) = self.target {
            return Some(target.kind);
        }
        // Links are made after loading. Until then, the column has the type that its cells suggest.
        self.options().kind.filter(|kind| !kind.is_link())
    }

    /// The words in the column that are likely to stand for a missing value.
    fn find_null_words(&self, counts: &ClassCounts) -> Option<NullWords> {
        let mut words = Vec::new();
        for word in counts.classes().filter_map(|class| class.null_word) {
            if !words.contains(&word.text()) {
                words.push(word.text());
            }
        }
        if words.is_empty() {
            return None;
        }

        let other_cells = counts.without(&words);
        let Inference { format, doubtful_date, .. } = self.infer_from(&other_cells);
        let any_text_fits = CellClass::default().fits(format);
        let other_cells_fit = other_cells.classes().all(|class| class.fits(format));
        let are_only_misfits = doubtful_date.is_some() || (!any_text_fits && other_cells_fit);

        // Among other text, a word such as `None` or `-` may be meant literally.
        if !are_only_misfits {
            words.retain(|word| null_words::is_from_database(word));
        }
        if words.is_empty() {
            return None;
        }
        let are_blank = self.options().blanks_null_words == Some(true);
        Some(NullWords { words, are_only_misfits, are_blank })
    }

    /// Infers the format from `counts`. Leaves `null_words` and `warnings` empty.
    fn infer_from(&self, counts: &ClassCounts) -> Inference {
        let shown_mark = self.shown_mark(counts);
        let format = self.choose_format(counts, shown_mark);
        let mut inference = Inference {
            format,
            doubtful_date: None,
            doubtful_number: None,
            short_year_date: None,
            null_words: None,
            respells_numbers: counts.has_sheet_numbers()
                && format.decimal_mark == DecimalMark::Comma,
            warnings: Vec::new(),
        };
        if self.could_be_dates(counts) {
            inference.doubtful_date = doubtful_date(counts, format);
            inference.short_year_date = counts.ambiguous_examples().short_year_date.clone();
        }
        if format.kind.is_number() && shown_mark.is_none() {
            inference.doubtful_number = self.doubtful_number(counts, format);
        }
        inference
    }

    /// Chooses the type, decimal mark, date order and currency. In each `or` chain, the most
    /// reliable source comes first.
    fn choose_format(&self, counts: &ClassCounts, shown_mark: Option<DecimalMark>) -> Format {
        let options = self.options();
        let decimal_mark = counts
            .mark_from_file_format()
            .or(options.decimal_mark)
            .or(shown_mark)
            .or(self.target_mark())
            .unwrap_or_else(|| counts.guess_mark(self.import.contents().delimiter()));

        let target_order = self.target.and_then(|target| target.date_order);
        let date_order = options.date_order.or(counts.date_order()).or(target_order);

        let only_currency = match counts.units()[..] {
            [Unit::Currency(currency)] => Some(currency),
            _ => None,
        };
        let currency = self.target.and_then(|target| target.currency).or(only_currency);

        let mut format = Format { kind: FieldType::Text, decimal_mark, date_order, currency };
        format.kind = self
            .chosen_kind()
            .or_else(|| self.declared_kind(counts, format))
            .unwrap_or_else(|| counts.kind(format, PERCENT_TO_FIT));

        // A workbook's numbers keep their decimal point unless the field is a number field.
        if counts.has_sheet_numbers() && !format.kind.is_number() {
            format.decimal_mark = DecimalMark::Point;
        }
        format
    }

    /// Returns the type that a database declares, widened if the cells require it. SQLite does not
    /// enforce column types, so the declared type is used only if most cells fit it.
    fn declared_kind(&self, counts: &ClassCounts, format: Format) -> Option<FieldType> {
        let kind = match self.declared? {
            FieldType::Integer => counts.narrowest(FieldType::Integer, FieldType::Decimal, format),
            FieldType::Date => counts.narrowest(FieldType::Date, FieldType::DateTime, format),
            declared => declared,
        };
        let fitting = counts.count_fitting(Format { kind, ..format });
        let most_cells_fit = fitting * 100 >= counts.total() * PERCENT_TO_NEARLY_FIT;
        most_cells_fit.then_some(kind)
    }

    /// Whether the column would be a date column with at least one of the date orders.
    fn could_be_dates(&self, counts: &ClassCounts) -> bool {
        let chosen_kind = self.chosen_kind();
        DateOrder::ALL.into_iter().map(date_format).any(|format| match chosen_kind {
            None => counts.has_share(PERCENT_TO_FIT, |class| class.suggests(format)),
            Some(kind) => {
                kind.is_date() && counts.has_share(PERCENT_TO_FIT, |class| class.fits(format))
            }
        })
    }

    /// Returns a number that could be read with either decimal mark, if the user should be asked
    /// about it. In a comma-separated file, `1.234` is too common to ask about, unless it is a
    /// price.
    fn doubtful_number(&self, counts: &ClassCounts, format: Format) -> Option<String> {
        let example = counts.ambiguous_examples().number.as_ref()?;
        let delimiter = self.import.contents().delimiter();
        let is_worth_asking = counts.has_sheet_numbers()
            || example.contains(',')
            || format.currency.is_some()
            || self.target_mark() == Some(DecimalMark::Comma)
            || delimiter.is_some_and(|delimiter| delimiter != b',');
        if is_worth_asking { Some(example.clone()) } else { None }
    }

    /// The decimal mark of the existing field, if it is a number field.
    fn target_mark(&self) -> Option<DecimalMark> {
        let target = self.target?;
        target.kind.is_number().then_some(target.decimal_mark)
    }

    /// Returns the decimal mark that the file itself indicates: by its format, by this column's
    /// cells, or by the other columns.
    fn shown_mark(&self, counts: &ClassCounts) -> Option<DecimalMark> {
        let in_this_column = counts.mark_from_file_format().or(counts.decimal_mark());
        in_this_column.or_else(|| self.mark_of_all_columns())
    }

    /// Returns the decimal mark of the table's number columns, unless they disagree. Columns
    /// without a clear mark are ignored.
    fn mark_of_all_columns(&self) -> Option<DecimalMark> {
        let mut agreed = None;
        for counts in self.survey.class_counts() {
            let Some(mark) = counts.decimal_mark() else { continue };
            if !counts.has_share(PERCENT_TO_FIT, |class| class.fits(decimal_format(mark))) {
                continue;
            }
            if agreed.is_some_and(|other| other != mark) {
                return None;
            }
            agreed = Some(mark);
        }
        agreed
    }
}

/// A date to ask the user about, if the cells do not show their order.
fn doubtful_date(counts: &ClassCounts, format: Format) -> Option<String> {
    if counts.date_order().is_some() {
        return None;
    }
    let examples = counts.ambiguous_examples();
    if examples.date.is_some() {
        return examples.date.clone();
    }
    let year_may_be_first = format.date_order.is_none() && counts.prefers_year_first();
    if year_may_be_first { examples.short_year_date.clone() } else { None }
}
