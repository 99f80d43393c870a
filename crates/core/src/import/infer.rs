//! Type inference: from what a survey has counted and what the user has said, to a column's format.

use super::evidence::{PERCENT_TO_FIT, PERCENT_TO_REMARK, date_format, decimal_format};
use super::null_words::{self, NullWords};
use super::row::Declared;
use super::survey::Survey;
use super::tally::{Class, Tally};
use super::{ColumnOptions, Import, Warning};
use crate::value::{DateOrder, DecimalMark, FieldType, Format, Unit};

/// One column that is to be judged.
pub(super) struct Column<'a> {
    pub(super) import: &'a Import,
    pub(super) survey: &'a Survey,
    pub(super) position: usize,
    pub(super) name: &'a str,
    /// The format of the field that it goes into, if there is one already.
    pub(super) target: Option<Format>,
    /// The type that a database gives it.
    pub(super) declared: Option<FieldType>,
}

/// How a column is to be read, and what the file leaves open about that.
pub(super) struct Inference {
    pub(super) format: Format,
    /// A date that could be read in either order, and a number that could with either mark.
    pub(super) doubtful_date: Option<String>,
    pub(super) doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub(super) short_year_date: Option<String>,
    pub(super) null_words: Option<NullWords>,
    /// Whether a workbook's real numbers need a comma, to go with those that were typed as text.
    pub(super) respells_numbers: bool,
    pub(super) warnings: Vec<Warning>,
}

impl Column<'_> {
    pub(super) fn infer(&self) -> Inference {
        let whole = self.survey.tallies().get(self.position).cloned().unwrap_or_default();
        let numbers_in_text = whole.lines(Class::is_number_in_text_cell);
        let whole = whole.with_numbers_in_text_cells();
        let null_words = self.null_words(&whole);
        let blanks = null_words.as_ref().map_or(&[][..], NullWords::blanks);
        let tally = whole.without(blanks);

        let mut inference = self.infer_format(&tally);
        if let Some(lines) = whole.lines(|class| class.is_one_of(blanks)) {
            inference.warnings.push(Warning::Blanked { field: self.name.to_owned(), lines });
        }
        if let Some(lines) = numbers_in_text
            && whole.has_sheet_numbers()
            && inference.format.kind.is_number()
        {
            inference.warnings.push(Warning::NumbersInText { field: self.name.to_owned(), lines });
        }
        inference.null_words = null_words;
        self.warn(&mut inference, &tally);
        inference
    }

    fn column_options(&self) -> ColumnOptions {
        self.import.options.for_column(self.name)
    }

    /// The existing field's type, or the user's choice. A link does not count, since links are made after loading.
    fn chosen_kind(&self) -> Option<FieldType> {
        let given = self.column_options().kind.filter(|&kind| kind != FieldType::Link);
        self.target.map(|target| target.kind).or(given)
    }

    fn null_words(&self, tally: &Tally) -> Option<NullWords> {
        let mut words = Vec::new();
        for word in tally.classes().filter_map(|class| class.null_word) {
            if !words.contains(&word.text()) {
                words.push(word.text());
            }
        }
        if words.is_empty() {
            return None;
        }
        let rest = tally.without(&words);
        let Inference { format, doubtful_date, .. } = self.infer_format(&rest);
        let has_type = !Class::default().fits(format);
        let are_only_misfits =
            doubtful_date.is_some() || (has_type && rest.classes().all(|class| class.fits(format)));
        if !are_only_misfits {
            words.retain(|word| null_words::is_from_database(word));
        }
        let are_blank = self.column_options().blanks_null_words == Some(true);
        (!words.is_empty()).then_some(NullWords { words, are_only_misfits, are_blank })
    }

    /// Leaves the null words and the warnings to the caller.
    fn infer_format(&self, tally: &Tally) -> Inference {
        let has_sheet_numbers = tally.has_sheet_numbers();
        let certain_mark = certain_mark(tally);
        let shown_mark =
            certain_mark.or(tally.decimal_mark()).or_else(|| self.mark_of_other_columns());
        let shown_order = tally.date_order();
        let has_semicolons = self.import.contents().delimiter() == Some(Some(b';'));
        let only_currency = match tally.units()[..] {
            [Unit::Currency(currency)] => Some(currency),
            _ => None,
        };
        let mut format = Format {
            kind: FieldType::Text,
            decimal_mark: certain_mark
                .or(self.column_options().decimal_mark)
                .or(shown_mark)
                .or(self.target_mark())
                .unwrap_or_else(|| tally.likelier_mark(has_semicolons)),
            date_order: self
                .column_options()
                .date_order
                .or(shown_order)
                .or(self.target.and_then(|target| target.date_order)),
            currency: self.target.and_then(|target| target.currency).or(only_currency),
        };
        format.kind = self
            .chosen_kind()
            .or_else(|| self.declared_kind(tally, format))
            .unwrap_or_else(|| tally.kind(format, PERCENT_TO_FIT));
        if has_sheet_numbers && !format.kind.is_number() {
            format.decimal_mark = DecimalMark::Point;
        }

        let could_be_dates = self.could_be_dates(tally);
        let is_remarkable =
            |example: &String| has_sheet_numbers || self.is_worth_asking_about(example, format);
        Inference {
            format,
            doubtful_date: tally
                .two_way_date
                .clone()
                .or_else(|| {
                    tally
                        .short_year_date
                        .clone()
                        .filter(|_| format.date_order.is_none() && tally.prefers_year_first())
                })
                .filter(|_| shown_order.is_none() && could_be_dates),
            doubtful_number: tally
                .two_way_number
                .clone()
                .filter(is_remarkable)
                .filter(|_| shown_mark.is_none() && format.kind.is_number()),
            short_year_date: tally.short_year_date.clone().filter(|_| could_be_dates),
            null_words: None,
            respells_numbers: has_sheet_numbers && format.decimal_mark == DecimalMark::Comma,
            warnings: Vec::new(),
        }
    }

    /// SQLite does not hold a column to its type, so that counts only if most values keep to it.
    fn declared_kind(&self, tally: &Tally, format: Format) -> Option<FieldType> {
        let fitting = |kind| tally.count(|class| class.fits(Format { kind, ..format }));
        let kind = match self.declared? {
            FieldType::Integer if fitting(FieldType::Decimal) > fitting(FieldType::Integer) => {
                FieldType::Decimal
            }
            FieldType::Date if fitting(FieldType::DateTime) > fitting(FieldType::Date) => {
                FieldType::DateTime
            }
            declared => declared,
        };
        (fitting(kind) * 100 >= tally.count(|_| true) * PERCENT_TO_REMARK).then_some(kind)
    }

    fn could_be_dates(&self, tally: &Tally) -> bool {
        DateOrder::ALL.into_iter().any(|order| match self.chosen_kind() {
            None => tally.has_share(PERCENT_TO_FIT, |class| class.suggests(date_format(order))),
            Some(kind) => {
                kind.is_date()
                    && tally.has_share(PERCENT_TO_FIT, |class| class.fits(date_format(order)))
            }
        })
    }

    /// In a file that commas separate, `1.234` is too ordinary to ask about, unless it is a price.
    fn is_worth_asking_about(&self, number: &str, format: Format) -> bool {
        let delimiter = self.import.contents().delimiter().flatten();
        number.contains(',')
            || format.currency.is_some()
            || self.target_mark() == Some(DecimalMark::Comma)
            || delimiter.is_some_and(|delimiter| delimiter != b',')
    }

    fn target_mark(&self) -> Option<DecimalMark> {
        self.target.filter(|target| target.kind.is_number()).map(|target| target.decimal_mark)
    }

    /// The mark that all number columns which show one agree on.
    fn mark_of_other_columns(&self) -> Option<DecimalMark> {
        let mut marks = self.survey.tallies().iter().filter_map(|tally| {
            let mark = tally.decimal_mark()?;
            tally
                .has_share(PERCENT_TO_FIT, |class| class.fits(decimal_format(mark)))
                .then_some(mark)
        });
        marks.next().filter(|&first| marks.all(|mark| mark == first))
    }

    fn warn(&self, inference: &mut Inference, tally: &Tally) {
        let format = inference.format;
        let field = || self.name.to_owned();
        let mut warnings = Vec::from_iter(self.type_warning(inference, tally));
        if let Some(example) = inference
            .doubtful_number
            .clone()
            .filter(|_| self.column_options().decimal_mark.is_none())
        {
            warnings.push(Warning::AmbiguousNumbers {
                field: field(),
                example,
                mark: format.decimal_mark,
            });
        }
        let as_decimal = Format { kind: FieldType::Decimal, ..format };
        let is_quoted_number =
            |class: &Class| class.declared == Declared::String && class.fits(as_decimal);
        let is_inferred = self.chosen_kind().is_none() && !self.import.contents().is_database();
        if is_inferred && format.kind.is_text() && tally.has_share(100, is_quoted_number) {
            warnings.push(Warning::QuotedNumbers { field: field() });
        }
        if format.kind.is_number() && tally.units().contains(&Unit::Percent) {
            warnings.push(Warning::Percentages { field: field() });
        }
        if format.kind.is_date()
            && tally.classes().any(|class| class.has_short_year && class.fits(format))
        {
            warnings.push(match format.date_order {
                Some(DateOrder::YearFirst) => Warning::ShortYearsFirst { field: field() },
                _ => Warning::ShortYears { field: field() },
            });
        }
        inference.warnings.extend(warnings);
    }

    /// Why cells are flagged, or why the column has stayed text.
    fn type_warning(&self, inference: &Inference, tally: &Tally) -> Option<Warning> {
        let format = inference.format;
        let field = self.name.to_owned();
        let misfits = |kind| tally.lines(|class| !class.fits(Format { kind, ..format }));
        if let Some(example) =
            inference.doubtful_date.clone().filter(|_| self.column_options().date_order.is_none())
        {
            return Some(match format.date_order {
                None => Warning::AmbiguousDates { field, example },
                Some(_) => Warning::AssumedDateOrder { field, example },
            });
        }
        if let Some(lines) = misfits(format.kind) {
            return Some(Warning::Misfits { field, lines, expected: format.kind });
        }
        if self.chosen_kind().is_some() {
            return None;
        }
        let expected = match &inference.null_words {
            Some(found) if found.are_only_misfits => {
                tally.without(&found.words).kind(format, PERCENT_TO_FIT)
            }
            _ => tally.kind(format, PERCENT_TO_REMARK),
        };
        Some(Warning::NearlyTyped { field, lines: misfits(expected)?, expected })
    }
}

/// The real numbers of JSON, SQLite and workbooks are spelt with a point. None if the column has
/// none, or if a workbook's numbers that were typed as text decide the mark.
fn certain_mark(tally: &Tally) -> Option<DecimalMark> {
    let has_real_numbers = tally.classes().any(|class| class.declared == Declared::Number);
    let text_has_a_mark = tally.decimal_mark().is_some() || tally.two_way_number.is_some();
    let follows_text = tally.has_sheet_numbers() && text_has_a_mark;
    (has_real_numbers && !follows_text).then_some(DecimalMark::Point)
}
