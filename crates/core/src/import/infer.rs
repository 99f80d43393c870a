//! Type inference. Every cell of a column is counted, so the last line weighs as much as the first.

use super::row::{Declared, Row};
use super::tally::{Class, Tally};
use super::{ColumnOptions, Import, Warning};
use crate::value::Unit;
use crate::{DateOrder, DecimalMark, FieldType, Format};

const PERCENT_TO_FIT: u64 = 95;
/// A column that stays text is worth a remark if this much of it would have fitted a type.
const PERCENT_TO_REMARK: u64 = 60;

/// What the cells of a file's columns could be.
#[derive(Default)]
pub(super) struct Survey {
    tallies: Vec<Tally>,
    tries_all_types: bool,
}

/// How a column is to be read, and what the file leaves open about that.
pub(super) struct Verdict {
    pub(super) format: Format,
    /// A date that could be read in either order, and a number that could with either mark.
    pub(super) doubtful_date: Option<String>,
    pub(super) doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub(super) short_year_date: Option<String>,
    pub(super) warnings: Vec<Warning>,
}

impl Survey {
    /// `tries_all_types` is needed wherever a column's type may be chosen, and not inferred.
    pub(super) fn new(tries_all_types: bool) -> Self {
        Self { tallies: Vec::new(), tries_all_types }
    }

    pub(super) fn add(&mut self, row: &Row) {
        for _ in self.tallies.len()..row.width() {
            self.tallies.push(Tally::new(self.tries_all_types));
        }
        for (column, (tally, cell)) in self.tallies.iter_mut().zip(&row.cells).enumerate() {
            tally.add(trim(cell), row.declared(column), row.line);
        }
    }

    /// Judges a column, which goes into a field of format `target` if there is one already.
    pub(super) fn judge(
        &self,
        import: &Import,
        column: usize,
        name: &str,
        target: Option<Format>,
    ) -> Verdict {
        let (tally, given) = (
            self.tallies.get(column).cloned().unwrap_or_default(),
            import.options.for_column(name),
        );
        let has_semicolons = import.contents().delimiter() == Some(Some(b';'));
        let is_native = tally.count(|class| class.declared == Declared::Number) > 0;
        let target_mark =
            target.filter(|target| target.kind.is_number()).map(|target| target.decimal_mark);
        let shown_mark = is_native
            .then_some(DecimalMark::Point)
            .or(tally.decimal_mark())
            .or_else(|| self.decimal_mark());
        let shown_order = tally.date_order();
        let mut format = Format {
            kind: FieldType::Text,
            decimal_mark: given
                .decimal_mark
                .filter(|_| !is_native)
                .or(shown_mark)
                .or(target_mark)
                .unwrap_or_else(|| tally.likelier_mark(has_semicolons)),
            date_order: given
                .date_order
                .or(shown_order)
                .or(target.and_then(|target| target.date_order)),
            currency: target.and_then(|target| target.currency).or(match tally.units()[..] {
                [Unit::Currency(currency)] => Some(currency),
                _ => None,
            }),
        };
        let chosen = target.map(|target| target.kind).or(given.kind);
        format.kind = chosen.unwrap_or_else(|| tally.kind(format, PERCENT_TO_FIT));

        let could_be_dates = DateOrder::ALL.into_iter().any(|order| match chosen {
            None => tally.has_share(PERCENT_TO_FIT, |class| class.suggests(dates(order))),
            Some(kind) => {
                kind.is_date() && tally.has_share(PERCENT_TO_FIT, |class| class.fits(dates(order)))
            }
        });
        // In a file that commas separate, 1.234 is too ordinary to ask about, unless it is a price.
        let is_remarkable = |example: &String| {
            example.contains(',')
                || format.currency.is_some()
                || target_mark == Some(DecimalMark::Comma)
                || import
                    .contents()
                    .delimiter()
                    .flatten()
                    .is_some_and(|delimiter| delimiter != b',')
        };
        let mut verdict = Verdict {
            format,
            doubtful_date: tally
                .two_way_date
                .clone()
                .filter(|_| shown_order.is_none() && could_be_dates),
            doubtful_number: tally
                .two_way_number
                .clone()
                .filter(is_remarkable)
                .filter(|_| shown_mark.is_none() && format.kind.is_number()),
            short_year_date: tally.short_year_date.clone().filter(|_| could_be_dates),
            warnings: Vec::new(),
        };
        verdict.warn(&tally, name, ColumnOptions { kind: chosen, ..given });
        verdict
    }

    /// The mark that all number columns which show one agree on.
    fn decimal_mark(&self) -> Option<DecimalMark> {
        let mut marks = self.tallies.iter().filter_map(|tally| {
            let mark = tally.decimal_mark()?;
            tally.has_share(PERCENT_TO_FIT, |class| class.fits(decimal(mark))).then_some(mark)
        });
        marks.next().filter(|&first| marks.all(|mark| mark == first))
    }
}

impl Verdict {
    fn warn(&mut self, tally: &Tally, name: &str, given: ColumnOptions) {
        let (format, field) = (self.format, || name.to_owned());
        let misfits = |format: Format| tally.lines(|class| !class.fits(format));
        let nearly = Format { kind: tally.kind(format, PERCENT_TO_REMARK), ..format };
        if let Some(example) = self.doubtful_date.clone().filter(|_| given.date_order.is_none()) {
            self.warnings.push(match format.date_order {
                None => Warning::AmbiguousDates { field: field(), example },
                Some(_) => Warning::AssumedDateOrder { field: field(), example },
            });
        } else if let Some(lines) = misfits(format) {
            self.warnings.push(Warning::Misfits { field: field(), lines, expected: format.kind });
        } else if let Some(lines) = misfits(nearly).filter(|_| given.kind.is_none()) {
            self.warnings.push(Warning::NearlyTyped {
                field: field(),
                lines,
                expected: nearly.kind,
            });
        }
        if let Some(example) = self.doubtful_number.clone().filter(|_| given.decimal_mark.is_none())
        {
            self.warnings.push(Warning::AmbiguousNumbers {
                field: field(),
                example,
                mark: format.decimal_mark,
            });
        }
        let as_decimal = Format { kind: FieldType::Decimal, ..format };
        let is_quoted_number =
            |class: &Class| class.declared == Declared::String && class.fits(as_decimal);
        if given.kind.is_none() && format.kind.is_text() && tally.has_share(100, is_quoted_number) {
            self.warnings.push(Warning::QuotedNumbers { field: field() });
        }
        if format.kind.is_number() && tally.units().contains(&Unit::Percent) {
            self.warnings.push(Warning::Percentages { field: field() });
        }
        if format.kind.is_date()
            && tally.count(|class| class.has_short_year && class.fits(format)) > 0
        {
            self.warnings.push(match format.date_order {
                Some(DateOrder::YearFirst) => Warning::ShortYearsFirst { field: field() },
                _ => Warning::ShortYears { field: field() },
            });
        }
    }
}

impl Tally {
    fn decimal_mark(&self) -> Option<DecimalMark> {
        self.better_of([DecimalMark::Point, DecimalMark::Comma], decimal)
    }

    /// The order that more cells fit than any other. A year of two digits usually comes last, so
    /// that order wins a tie with the year first, unless the spelling gives no such hint.
    fn date_order(&self) -> Option<DateOrder> {
        let [day_first, month_first, year_first] =
            DateOrder::ALL.map(|order| self.count(|class| class.fits(dates(order))));
        let year_last = day_first.max(month_first);
        let hides_order = self.classes().any(|class| class.hides_date_order);
        if year_first > year_last {
            Some(DateOrder::YearFirst)
        } else if year_first == year_last && hides_order {
            None
        } else {
            self.better_of([DateOrder::DayFirst, DateOrder::MonthFirst], dates)
        }
    }

    /// The convention that more cells fit.
    fn better_of<T: Copy>(&self, conventions: [T; 2], format: impl Fn(T) -> Format) -> Option<T> {
        let [first, second] =
            conventions.map(|convention| self.count(|class| class.fits(format(convention))));
        (first != second).then_some(conventions[usize::from(second > first)])
    }

    /// For numbers such as `1,234` or `€1.500`, where nothing in the file shows the mark.
    fn likelier_mark(&self, has_semicolons: bool) -> DecimalMark {
        let Some(example) = &self.two_way_number else { return DecimalMark::Point };
        let has_comma = example.contains(',');
        let is_comma_likelier = match self.units()[..] {
            [Unit::Currency(currency)] if currency.usually_has_decimal_point() => false,
            // Prices seldom have three decimal places, so the point of `€1.500` groups thousands.
            [Unit::Currency(_)] if !has_comma => true,
            // Where semicolons separate cells, it is usually because commas are in the numbers.
            _ => has_comma && has_semicolons,
        };
        if is_comma_likelier { DecimalMark::Comma } else { DecimalMark::Point }
    }

    fn kind(&self, format: Format, percent: u64) -> FieldType {
        let as_kind = |kind| Format { kind, ..format };
        let narrowest = |narrow, wide| {
            let needs_wide = self
                .classes()
                .any(|class| class.fits(as_kind(wide)) && !class.fits(as_kind(narrow)));
            if needs_wide { wide } else { narrow }
        };
        let number = narrowest(FieldType::Integer, FieldType::Decimal);
        let candidates = [
            (number, self.could_be_numbers(as_kind(number))),
            (narrowest(FieldType::Date, FieldType::DateTime), true),
            (
                FieldType::Boolean,
                self.classes().any(|class| class.fits(as_kind(FieldType::Boolean)) && !class.is_no),
            ),
        ];
        let chosen = candidates.into_iter().find(|&(kind, is_possible)| {
            is_possible && self.has_share(percent, |class| class.suggests(as_kind(kind)))
        });
        chosen.map_or(FieldType::Text, |(kind, _)| kind)
    }

    /// One code among numbers shows that all of them are codes: most postcodes look like integers.
    /// Nor do dollars add up with euros, or `5%` with `7`; and `(1)`, `(2)` alone are footnotes.
    fn could_be_numbers(&self, format: Format) -> bool {
        let numbers = || self.classes().filter(|class| class.fits(format));
        let has_bare = numbers().any(|class| class.unit.is_none() && !class.is_zero);
        let units_agree = match self.units()[..] {
            [] | [Unit::Currency(_)] => true,
            [Unit::Percent] => !has_bare,
            _ => false,
        };
        let are_marks = format.kind == FieldType::Integer
            && numbers().all(|class| class.is_oddly_negative && class.unit.is_none());
        let are_phone_numbers = numbers().any(|class| class.is_dialable)
            && !numbers().any(|class| {
                class.is_negative || (class.has_fraction(format) && !class.is_dialable)
            });
        units_agree
            && !are_marks
            && !are_phone_numbers
            && !self.classes().any(|class| class.is_code)
    }

    fn units(&self) -> Vec<Unit> {
        let mut units = Vec::new();
        for unit in self.classes().filter_map(|class| class.unit) {
            units.extend(Some(unit).filter(|unit| !units.contains(unit)));
        }
        units
    }

    fn has_share(&self, percent: u64, test: impl Fn(&Class) -> bool) -> bool {
        let count = self.count(test);
        count > 0 && count * 100 >= self.count(|_| true) * percent
    }
}

fn dates(order: DateOrder) -> Format {
    Format { date_order: Some(order), ..Format::of(FieldType::DateTime) }
}

fn decimal(decimal_mark: DecimalMark) -> Format {
    Format { decimal_mark, ..Format::of(FieldType::Decimal) }
}

/// Most cells have nothing to trim, which their ends show without being decoded.
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}
